"""What papers plot."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from gkls2py.campaign.groups import ScalableProblem
from gkls2py.campaign.history import TARGETS
from gkls2py.campaign.reporting.convergence import Convergence
from gkls2py.campaign.reporting.summary import costs, shown_name
from gkls2py.campaign.reporting.tally import Tally
from gkls2py.campaign.rules import Rule
from gkls2py.plots import above_lowest, line_style, plain
from gkls2py.support.arrays import Array


def _axes(title: str, xlabel: str, ylabel: str) -> tuple[Figure, Any]:
    figure = Figure(figsize=(5.6, 3.9), layout="constrained")
    ax = figure.add_subplot(xlabel=xlabel, ylabel=ylabel, title=plain(title))
    ax.grid(color="0.9", linewidth=0.6)
    ax.spines[["top", "right"]].set_visible(False)
    return figure, ax


def _finish(figure: Figure, ax: Any) -> Figure:
    labels = ax.get_legend_handles_labels()[1]
    columns = max(1, min(4, 76 // (8 + max(map(len, labels), default=0))))
    figure.set_figheight(3.6 + 0.22 * -(-len(labels) // columns))
    figure.legend(loc="outside lower center", ncols=columns, frameon=False, fontsize=9, handlelength=2.8)
    return figure


def _share_within(values: Array, limits: Array) -> Array:
    return np.searchsorted(np.sort(values), limits, side="right") / len(values)


def _shares_axis(ax: Any) -> None:
    ax.set_ylim(-0.01, 1.02)
    ax.yaxis.set_major_formatter(PercentFormatter(1))


def _characteristics(tally: Tally, group: str) -> Figure | None:
    """A run that was cut off counts as not solved, so its method's curve is a lower bound, and says so."""
    cells = {method: cell for method, cell in tally.in_class(group).items() if cell.made.all()}
    if not cells:
        return None
    figure, ax = _axes(f"Operational characteristics, {group}", "trials $K$", "solved within $K$ trials")
    finished = {method: np.where(np.isnan(cell.trials), np.inf, cell.trials) for method, cell in cells.items()}
    every = np.concatenate([trials.ravel() for trials in finished.values()])
    last = min(every.max() * 1.3, tally.plan.options.budget)
    for index, method in enumerate(tally.plan.methods):
        if (trials := finished.get(method)) is None:
            continue
        label = shown_name(method, tally.plan)
        if cut_off := cells[method].cut_off.total():
            label += f" (at least: {cut_off} cut off)"
        limits = np.unique([1, *trials[np.isfinite(trials)], last])
        shares = np.array([_share_within(repeat, limits) for repeat in trials])
        style = line_style(index)
        if len(trials) > 1:  # the operational zone
            ax.fill_between(limits, shares.min(0), shares.max(0), step="post", color=style["color"], alpha=0.2, lw=0)
        ax.step(limits, shares.mean(0), where="post", label=plain(label), **style)
    ax.set_xscale("log")
    ax.set_xlim(min(max(1, every.min() / 1.5), last / 2), last)
    _shares_axis(ax)
    return _finish(figure, ax)


def _targets(tally: Tally, convergence: Convergence, group: str) -> Figure | None:
    if not (shares := convergence.shares(group)):
        return None
    figure, ax = _axes(f"Targets reached, {group}", "trials $K$", "targets reached within $K$ trials")
    for method, share in shares.items():
        style = line_style(list(tally.plan.methods).index(method))
        ax.step(convergence.trials, share, where="post", label=plain(method), **style)
    ax.set_xscale("log")
    ax.set_xlim(1, max(2, tally.plan.options.budget))
    _shares_axis(ax)
    if Rule.parse(tally.plan.options.rule) != Rule("error", TARGETS[-1]):
        caveat = "Lower bounds: a run stops at its first hit."
        ax.text(0.02, 0.97, caveat, transform=ax.transAxes, va="top", fontsize=8, color="0.35")
    return _finish(figure, ax)


def _profile(tally: Tally, by_class: dict[str, dict[str, Array]]) -> Figure | None:
    """Over the classes that the largest set of methods has finished. A function that no repeat solved has no cost."""
    methods = max((list(finished) for finished in by_class.values()), key=len, default=[])
    classes = [group for group, finished in by_class.items() if set(methods) <= finished.keys()]
    if len(methods) < 2:
        return None

    def spent(trials: Array) -> Array:
        return np.where(np.isinf(trials).all(axis=0), np.inf, costs(trials, tally.plan.options.budget))

    table = np.array([np.concatenate([spent(by_class[group][method]) for group in classes]) for method in methods])
    ratios = table / np.where(np.isinf(table.min(axis=0)), 1, table.min(axis=0))
    last = max(2, 1.3 * ratios[np.isfinite(ratios)].max(initial=1))
    scope = classes[0] if len(classes) == 1 else f"{len(classes)} classes"
    figure, ax = _axes(f"Performance profiles, {scope}", r"$\tau$", r"solved within $\tau$ times the fewest trials")
    for method, row in zip(methods, ratios, strict=True):
        limits = np.unique([1, *row[np.isfinite(row)], last])
        style = line_style(list(tally.plan.methods).index(method))
        ax.step(limits, _share_within(row, limits), where="post", label=plain(method), **style)
    ax.set_xscale("log", base=2)
    ax.set_xlim(1, last)
    ax.xaxis.set_major_formatter("{x:g}")
    _shares_axis(ax)
    return _finish(figure, ax)


def _value_against_time(tally: Tally, group: str, problem: ScalableProblem) -> Figure | None:
    runs = {method: tally.scalable.get((group, method)) for method in tally.plan.methods}
    curves = {method: np.array(run.history).T for method, run in runs.items() if run and run.history}
    if not curves:
        return None
    heights, label = above_lowest([values for _, values in curves.values()], None)
    figure, ax = _axes(f"{problem.problem}, n = {problem.n}".replace("_", " "), "seconds", label)
    for (method, (seconds, _)), height in zip(curves.items(), heights, strict=True):
        ax.plot(seconds[1:], height[1:], label=plain(method), **line_style(list(tally.plan.methods).index(method)))
    if any(np.isfinite(height[1:]).any() for height in heights):
        ax.set(xscale="log", yscale="log")
    return _finish(figure, ax)


def all_figures(tally: Tally, convergence: Convergence) -> Iterator[tuple[str, Figure | None]]:
    """Each with the name of its files, and None if there is nothing to draw. A method looks the same in all."""
    for label, group in tally.plan.groups.items():
        if isinstance(group, ScalableProblem):
            yield f"value {label}", _value_against_time(tally, label, group)
        else:
            yield f"characteristic {label}", _characteristics(tally, label)
            yield f"targets {label}", _targets(tally, convergence, label)
    by_class = {group: finished for group in tally.plan.groups if (finished := tally.decided(group))}
    yield "profile", _profile(tally, by_class)
