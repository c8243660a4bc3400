"""What papers plot."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from gkls2py.arrays import Array
from gkls2py.campaign.reporting.tables import costs
from gkls2py.campaign.results import Results
from gkls2py.plots import above_lowest, line_style, plain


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


def _characteristics(results: Results, group: str, finished: dict[str, Array]) -> Figure:
    figure, ax = _axes(f"Operational characteristics, {group}", "trials $K$", "solved within $K$ trials")
    every = np.concatenate([trials.ravel() for trials in finished.values()])
    last = min(every.max() * 1.3, results.options["budget"])
    for index, method in enumerate(results.methods):
        if (trials := finished.get(method)) is None:
            continue
        limits = np.unique([1, *trials[np.isfinite(trials)], last])
        shares, style = np.array([_share_within(repeat, limits) for repeat in trials]), line_style(index)
        if len(trials) > 1:  # the operational zone
            ax.fill_between(limits, shares.min(0), shares.max(0), step="post", color=style["color"], alpha=0.2, lw=0)
        ax.step(limits, shares.mean(0), where="post", label=plain(method), **style)
    ax.set_xscale("log")
    ax.set_xlim(min(max(1, every.min() / 1.5), last / 2), last)
    _shares_axis(ax)
    return _finish(figure, ax)


def _profile(results: Results, by_class: dict[str, dict[str, Array]]) -> Figure | None:
    """Over the classes that the largest set of methods has finished. A function that no repeat solved has no cost."""
    methods = max((list(finished) for finished in by_class.values()), key=len, default=[])
    classes = [group for group, finished in by_class.items() if set(methods) <= finished.keys()]
    if len(methods) < 2:
        return None

    def spent(trials: Array) -> Array:
        return np.where(np.isinf(trials).all(axis=0), np.inf, costs(trials, results.options["budget"]))

    table = np.array([np.concatenate([spent(by_class[group][method]) for group in classes]) for method in methods])
    ratios = table / np.where(np.isinf(table.min(axis=0)), 1, table.min(axis=0))
    last = max(2, 1.3 * ratios[np.isfinite(ratios)].max(initial=1))
    scope = classes[0] if len(classes) == 1 else f"{len(classes)} classes"
    figure, ax = _axes(f"Performance profiles, {scope}", r"$\tau$", r"solved within $\tau$ times the fewest trials")
    for method, row in zip(methods, ratios, strict=True):
        limits = np.unique([1, *row[np.isfinite(row)], last])
        style = line_style(list(results.methods).index(method))
        ax.step(limits, _share_within(row, limits), where="post", label=plain(method), **style)
    ax.set_xscale("log", base=2)
    ax.set_xlim(1, last)
    ax.xaxis.set_major_formatter("{x:g}")
    _shares_axis(ax)
    return _finish(figure, ax)


def _value_against_time(results: Results, group: str) -> Figure | None:
    histories = {method: results._scalable.get((group, method), {}).get("history") for method in results.methods}
    curves = {method: np.array(history).T for method, history in histories.items() if history}
    if not curves:
        return None
    heights, label = above_lowest([values for _, values in curves.values()], None)
    figure, ax = _axes("{problem}, n = {n}".format(**results.groups[group]).replace("_", " "), "seconds", label)
    for (method, (seconds, _)), height in zip(curves.items(), heights, strict=True):
        ax.plot(seconds[1:], height[1:], label=plain(method), **line_style(list(results.methods).index(method)))
    if any(np.isfinite(height[1:]).any() for height in heights):
        ax.set(xscale="log", yscale="log")
    return _finish(figure, ax)


def all_figures(results: Results) -> Iterator[tuple[str, Figure]]:
    """Each with the name of its files. A method has the same colour and dashes in all of them."""
    by_class = {group: finished for group in results.groups if (finished := results._complete(group))}
    for group in results.groups:
        if group in by_class:
            yield f"characteristic {group}", _characteristics(results, group, by_class[group])
        elif figure := _value_against_time(results, group):
            yield f"value {group}", figure
    if figure := _profile(results, by_class):
        yield "profile", figure
