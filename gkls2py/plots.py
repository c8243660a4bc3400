"""Figures of a GKLS function, and of the convergence of a run."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from matplotlib import colormaps, rc_context
from matplotlib.colors import LightSource
from matplotlib.figure import Figure
from matplotlib.patches import Circle

from gkls2py.support.arrays import Array
from gkls2py.support.atomic import check_destination, replacing

if TYPE_CHECKING:
    from gkls2py.gkls.function import GKLS

PICTURE_SUFFIXES = (".png", ".svg", ".pdf")
MOST_MARKED = 2000
HIGHEST = 1e100  # A logarithmic axis would overflow on the last values of a run that diverges.
# These are Okabe and Ito's colours and three of Tol's, which readers with any common colour blindness can tell apart.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000", "#332288", "#999933", "#882255")


def save_figure(figure: Figure, path: Path, dpi: int = 150) -> None:
    form = check_destination(path, PICTURE_SUFFIXES)
    with replacing(path) as file, rc_context({"pdf.fonttype": 42}):  # Journals refuse matplotlib's usual Type 3 fonts.
        figure.savefig(file, format=form, dpi=dpi)


def as_label(text: str) -> str:
    """Return a name that matplotlib shows as it is. It would read $ as mathematics, and hide a leading _."""
    return ("\u200b" if text.startswith("_") else "") + text.replace("$", r"\$")


def line_style(index: int) -> dict[str, Any]:
    """Return the look of a curve. Colours and dashes both differ, so that a print in grey can still be read."""
    dashes = ("-", "--", "-.", ":", (0, (5, 1, 1, 1, 1, 1)))
    return {
        "color": COLOURS[index % len(COLOURS)],
        "linestyle": dashes[(index + index // len(COLOURS)) % len(dashes)],
        "linewidth": 1.6,
    }


def above_lowest(histories: Sequence[Sequence[float]], minimum: float | None) -> tuple[list[Array], str]:
    """Return the values above the minimum, for a logarithmic axis, and that axis's label.

    If a value lies below the given minimum, the lowest one takes its place. A result that is not positive becomes NaN.
    """
    values = [np.array(history, dtype=float) for history in histories]
    lowest = min((v[np.isfinite(v)].min(initial=np.inf) for v in values), default=np.inf)
    floor, label = (minimum, "f − f*") if minimum else (0.0, "f")
    if lowest < (floor or 0.0) - 1e-12:
        floor = lowest
        label = "f − lowest value found"
    return [np.where((v > floor) & (v - floor < HIGHEST), v - floor, np.nan) for v in values], label


def convergence_figure(histories: Mapping[str, Sequence[float]], minimum: float | None, title: str) -> Figure:
    """Draw each method's value against its iterations."""
    figure = Figure(figsize=(6.4, 4.2), layout="constrained")
    heights, label = above_lowest(list(histories.values()), minimum)
    ax = figure.add_subplot(xlabel="iteration", ylabel=label, title=as_label(title[:70]))
    for index, (name, height) in enumerate(zip(histories, heights, strict=True)):
        ax.plot(height, label=as_label(name), marker="." if len(height) < 60 else "", **line_style(index))
    if any(np.isfinite(height).any() for height in heights):
        ax.set_yscale("log")
    ax.grid(alpha=0.3)
    ax.legend(frameon=False)
    return figure


def _derivative_label(variables: tuple[int, ...]) -> str:
    if not variables:
        return "$f$"
    below = " ".join(rf"\partial x_{{{variable + 1}}}" for variable in variables)
    return rf"$\partial{'^2' * (len(variables) - 1)} f / {below}$"


def function_figure(
    f: "GKLS", surface: bool, axes: tuple[int, int], resolution: int, derivative: tuple[int, ...] = ()
) -> Figure:
    """Draw the plane of two coordinates through the global minimizer, with the minimizers whose basins it cuts.

    `derivative` holds the variables, from 0, by which the function is differentiated.
    """
    j, k = axes
    evaluate: Any = (f, f.gradient, f.hessian)[len(derivative)]
    quantity = _derivative_label(derivative)
    a, b = np.meshgrid(np.linspace(*f.bounds[j], resolution), np.linspace(*f.bounds[k], resolution))

    def height(u: Array, v: Array) -> Array:
        points = np.tile(f.x_min, (len(u), 1))
        points[:, j] = u
        points[:, k] = v
        return evaluate(points)[(..., *derivative)]

    z = np.array([height(u, v) for u, v in zip(a, b, strict=True)])
    off_plane = np.delete(f.minimizers - f.x_min, axes, axis=1)
    # By Pythagoras, this is the radius of the disc in which the plane cuts a basin.
    cut_radii = np.sqrt(np.maximum(f.radii**2 - (off_plane**2).sum(axis=1), 0))
    local = (2 + np.flatnonzero(cut_radii[2:]))[:MOST_MARKED]

    figure = Figure(figsize=(7, 5.8), layout="constrained")
    ax: Any
    if surface:
        ax = figure.add_subplot(projection="3d", computed_zorder=False)
        count = min(resolution, 300)
        light = LightSource(300, 50).shade(
            z, colormaps["viridis"], blend_mode="soft", vert_exag=0.25 * resolution / (np.ptp(z) or 1)
        )
        look = {"facecolors": light, "shade": False, "antialiased": False, "rasterized": True, "linewidth": 0}
        ax.plot_surface(a, b, z, rcount=count, ccount=count, **look)
        ax.locator_params(nbins=4)
        ax.view_init(elev=38, azim=-62)
        ax.set_zlabel(quantity)
    else:
        ax = figure.add_subplot(aspect="equal", xlim=f.bounds[j], ylim=f.bounds[k])
        filled = ax.contourf(a, b, z, levels=30, cmap="viridis")
        ax.contour(filled, colors="black", linewidths=0.2, linestyles="solid")
        figure.colorbar(filled, label=quantity)
        for i in (1, *local):
            ax.add_patch(Circle(f.minimizers[i, [j, k]].tolist(), cut_radii[i], fill=False, color="w", lw=0.6, ls="--"))

    projected = " (projected)" if f.dim > 2 else ""
    marks = (
        (local, f"local minimizers{projected}", "o", "white", 28 if len(local) < 100 else 5),
        ([0], f"vertex{projected}", "s", COLOURS[4], 36),
        ([1], "global minimizer", "*", COLOURS[1], 190),
    )
    for rows, label, marker, colour, size in marks:
        if len(rows):
            u, v = f.minimizers[rows, j], f.minimizers[rows, k]
            place, style = ((u, v, height(u, v)), {"depthshade": False}) if surface else ((u, v), {})
            ax.scatter(*place, s=size, c=colour, marker=marker, edgecolors="k", lw=0.6, label=label, zorder=5, **style)
    title = f"GKLS function {f.number}, kind {f.kind}, {f.num_minima} minima"
    if f.dim > 2:
        title += f"\nslice of {f.dim} dimensions through the global minimizer"
    ax.set(xlabel=f"$x_{{{j + 1}}}$", ylabel=f"$x_{{{k + 1}}}$", title=title)
    figure.legend(loc="outside lower center", ncols=3, frameon=False)
    return figure
