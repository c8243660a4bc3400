"""This module draws the figures that papers show."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import FixedLocator, FuncFormatter, NullLocator, PercentFormatter

from gkls2py.campaign.groups import ScalableProblem
from gkls2py.campaign.history import TARGETS
from gkls2py.campaign.reporting.convergence import target_budgets
from gkls2py.campaign.reporting.tally import Cell, Tally
from gkls2py.campaign.rules import Rule
from gkls2py.plots import above_lowest, as_label, line_style
from gkls2py.support.arrays import Array

# These are in inches. Fixed margins save matplotlib's search for a layout, which takes longer than the drawing.
WIDTH = 5.6
AXES_HEIGHT = 2.85
LEFT, RIGHT, TOP, BOTTOM = 0.8, 0.22, 0.35, 0.6
LEGEND_LINE = 0.2


def _axes(title: str, xlabel: str, ylabel: str) -> tuple[Figure, Any]:
    figure = Figure()
    ax = figure.add_subplot(xlabel=xlabel, ylabel=ylabel)
    ax.set_title(as_label(title), y=1.0)  # With a position given, matplotlib need not measure the ticks to find one.
    ax.grid(color="0.9", linewidth=0.6)
    ax.spines[["top", "right"]].set_visible(False)
    return figure, ax


def _finish(figure: Figure, ax: Any) -> Figure:
    """Put the legend under the axes, and make the figure as high as that needs."""
    labels = ax.get_legend_handles_labels()[1]
    # About 76 characters fit a line, and an entry's sample of its curve takes the room of 8.
    columns = max(1, min(4, 76 // (8 + max(map(len, labels), default=0))))
    below = BOTTOM + LEGEND_LINE * math.ceil(len(labels) / columns) + 0.1
    height = below + AXES_HEIGHT + TOP
    figure.set_size_inches(WIDTH, height)
    figure.subplots_adjust(LEFT / WIDTH, below / height, 1 - RIGHT / WIDTH, 1 - TOP / height)
    figure.legend(loc="lower center", ncols=columns, frameon=False, fontsize=9, handlelength=2.8)
    return figure


def _share_within(values: Array, limits: Array) -> Array:
    return np.searchsorted(np.sort(values), limits, side="right") / len(values)


def _shares_against(ax: Any, first: float, last: float, base: int = 10) -> None:
    """Give the axes a share from 0 to 100%, against a logarithmic scale with at most eight plain numbers on it."""
    ax.set_xscale("log", base=base)
    ax.set_xlim(first, last)
    ticks = [tick for tick in base ** np.arange(32.0) if first <= tick <= last]
    if len(ticks) < 3 and base == 10:
        ticks = [tick for tick in np.outer(10 ** np.arange(10.0), (1, 2, 5)).ravel() if first <= tick <= last]
    ax.xaxis.set_major_locator(FixedLocator(ticks[:: 1 + len(ticks) // 9]))
    ax.xaxis.set_minor_locator(NullLocator())
    ax.xaxis.set_major_formatter(FuncFormatter(lambda tick, _: f"{tick:,.0f}" if tick < 1e7 else f"{tick:.0e}"))
    ax.set_ylim(-0.01, 1.02)
    ax.yaxis.set_major_locator(FixedLocator([0, 0.25, 0.5, 0.75, 1]))
    ax.yaxis.set_major_formatter(PercentFormatter(1, decimals=0))


def _style(tally: Tally, method: str) -> dict[str, Any]:
    """Return a method's colour and dashes, which are the same in every figure."""
    return line_style(list(tally.methods).index(method))


def _label(tally: Tally, method: str, cell: Cell) -> str:
    """Return a curve's label. Runs that were cut off count as not solved, so it then calls the curve a lower bound."""
    cut_off = cell.cut_off.total()
    return as_label(tally.title_of(method) + (f" (at least: {cut_off} cut off)" if cut_off else ""))


def _characteristics(tally: Tally, group: str) -> Figure | None:
    """Draw a class's operational characteristics: the share of functions solved within K trials, against K."""
    cells = {method: cell for method, cell in tally.in_class(group).items() if cell.made.all()}
    if not cells:
        return None
    figure, ax = _axes(f"Operational characteristics, {group}", "trials K", "solved within K trials")
    finished = {method: np.where(np.isnan(cell.trials), np.inf, cell.trials) for method, cell in cells.items()}
    every = np.concatenate([trials.ravel() for trials in finished.values()])
    last = max(2, min(every.max() * 1.3, tally.plan.options.budget))
    for method, trials in finished.items():
        limits = np.unique([1, *trials[np.isfinite(trials)], last])
        shares = np.array([_share_within(repeat, limits) for repeat in trials])
        style = _style(tally, method)
        if len(trials) > 1:  # This band is the operational zone.
            ax.fill_between(limits, shares.min(0), shares.max(0), step="post", color=style["color"], alpha=0.2, lw=0)
        ax.step(limits, shares.mean(0), where="post", label=_label(tally, method, cells[method]), **style)
    _shares_against(ax, min(max(1, every.min() / 1.5), last / 2), last)
    return _finish(figure, ax)


def _targets(tally: Tally, group: str) -> Figure | None:
    """Draw the share of all pairs of a run and a target error that were reached within K trials."""
    cells = {
        m: cell for m, cell in tally.in_class(group).items() if cell.made.all() and not cell.convergence.lacks_history
    }
    if not cells:
        return None
    options = tally.plan.options
    figure, ax = _axes(f"Targets reached, {group}", "trials K", "targets reached within K trials")
    for method, cell in cells.items():
        label = _label(tally, method, cell)
        ax.step(
            target_budgets(options.budget),
            cell.convergence.shares(),
            where="post",
            label=label,
            **_style(tally, method),
        )
    _shares_against(ax, 1, max(2, options.budget))
    if Rule.parse(options.rule) != Rule("error", TARGETS[-1]) and not options.until_stop:
        caveat = "Lower bounds: a run stops at its first hit."
        ax.text(0.02, 0.97, caveat, transform=ax.transAxes, va="top", fontsize=8, color="0.35")
    return _finish(figure, ax)


def _profile(tally: Tally) -> Figure | None:
    """Draw the performance profiles, over the classes that the largest set of methods has finished.

    A function counts for a method with the share of its repeats that solved it, so a curve ends at the share solved. A
    cost with failures is only a lower bound, so it sets the best cost only where every method has failures.
    """
    by_class = {group: tally.decided(group) for group in tally.plan.groups}
    methods = max((list(cells) for cells in by_class.values()), key=len, default=[])
    classes = [group for group, cells in by_class.items() if set(methods) <= cells.keys()]
    if len(methods) < 2:
        return None
    budget = tally.plan.options.budget
    rows = [[by_class[group][method] for group in classes] for method in methods]
    costs = np.array([np.concatenate([cell.costs(budget) for cell in row]) for row in rows])
    solved = np.array([np.concatenate([np.isfinite(cell.trials).mean(axis=0) for cell in row]) for row in rows])
    best = np.where(solved == 1, costs, np.inf).min(axis=0)
    ratios = np.maximum(1, costs / np.where(np.isinf(best), costs.min(axis=0), best))
    last = max(2, 1.3 * ratios[solved > 0].max(initial=1))
    scope = classes[0] if len(classes) == 1 else f"{len(classes)} classes"
    figure, ax = _axes(f"Performance profiles, {scope}", "τ", "solved within τ times the fewest trials")
    for method, ratio, weights in zip(methods, ratios, solved, strict=True):
        limits = np.unique([1, *ratio[weights > 0], last])
        shares = (ratio <= limits[:, None]) @ weights / len(weights)
        ax.step(limits, shares, where="post", label=as_label(tally.title_of(method)), **_style(tally, method))
    _shares_against(ax, 1, last, base=2)
    return _finish(figure, ax)


def _value_against_time(tally: Tally, group: str, problem: ScalableProblem) -> Figure | None:
    """Draw each method's value against its seconds on one scalable problem."""
    runs = {method: tally.scalable.get((group, method)) for method in tally.methods}
    curves = {method: np.array(run.history).T for method, run in runs.items() if run and run.history}
    if not curves:
        return None
    heights, label = above_lowest([values for _, values in curves.values()], None)
    figure, ax = _axes(f"{problem.problem}, n = {problem.n}".replace("_", " "), "seconds", label)
    for (method, (seconds, _)), height in zip(curves.items(), heights, strict=True):
        ax.plot(seconds[1:], height[1:], label=as_label(method), **_style(tally, method))
    if any(np.isfinite(height[1:]).any() for height in heights):
        ax.set(xscale="log", yscale="log")
    return _finish(figure, ax)


def all_figures(tally: Tally) -> Iterator[tuple[str, Figure | None]]:
    """Give each figure with the name of its files. It is None if there is nothing to draw."""
    for label, group in tally.plan.groups.items():
        if isinstance(group, ScalableProblem):
            yield f"value {label}", _value_against_time(tally, label, group)
        else:
            yield f"characteristic {label}", _characteristics(tally, label)
            yield f"targets {label}", _targets(tally, label)
    yield "profile", _profile(tally)
