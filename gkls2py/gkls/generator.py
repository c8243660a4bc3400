"""This module places the minimizers of one GKLS function, and gives them their radii and values.

The order of every operation here is part of the definition. Another order rounds otherwise, and would no longer give
the published functions.
"""

import math
from typing import NamedTuple

import numpy as np

from gkls2py.errors import InputError
from gkls2py.gkls import grid
from gkls2py.gkls.compile import inlined, kernel
from gkls2py.gkls.grid import SCALE, SLACK, Indices, continue_walk, squared_distance, start_walk
from gkls2py.gkls.parameters import EPS, Parameters
from gkls2py.gkls.sequence import BLOCK, Stream, next_block, open_stream, uniform
from gkls2py.support.arrays import Array

SHORT_PI = 3.14159265  # The published functions depend on this rounded value.
NO_FRAME = np.empty((3, 0))
NO_CELLS = np.empty(0, np.int32)


class Minima(NamedTuple):
    """These are a function's minima, one a row, with the vertex first. `delta` is kind D2's curvature at them."""

    minimizers: Array
    values: Array
    radii: Array
    delta: float


def generate(p: Parameters) -> Minima:
    """Return the minima of the function that these parameters name."""
    # The seed is part of the definition. It leaves out the distance and the radius, so classes that differ only in
    # those share their random numbers.
    stream = open_stream((p.number - 1) + 100 * (p.num_minima - 1) + 1_000_000 * p.dim)
    box = np.array(p.bounds)
    minimizers = np.empty((p.num_minima, p.dim))
    values = np.empty(p.num_minima)

    delta = place_global(stream, box, p.global_dist, minimizers)
    # The definition draws again until no two minimizers coincide. That fails only in a tiny box, so the tries are
    # limited.
    for _ in range(3 + 100_000 // (p.num_minima * p.dim)):
        place_local(stream, box, p.global_radius, minimizers)
        if (radii := find_radii(p, minimizers)) is not None:
            set_values(stream, minimizers, radii, p.global_value, values)
            return Minima(minimizers, values, radii, delta)
    raise InputError(
        f"The box is too small to keep {p.num_minima} minimizers 1e-10 apart. Use a larger box or fewer minima."
    )


def find_radii(p: Parameters, minimizers: Array) -> Array | None:
    """Return the radii of the basins, or None if two minimizers coincide.

    With a grid, the minimizers are first sorted by cell, so that neighbours in space are neighbours in memory.
    """
    zeros = np.zeros(p.num_minima)
    radii = np.empty(p.num_minima)
    walk = np.empty((3, p.dim), np.int64)
    frame = NO_FRAME
    starts = NO_CELLS
    index = np.arange(p.num_minima, dtype=np.int32)
    if grid.worth_a_grid(p.dim, p.num_minima):
        frame = grid.new_frame(p.bounds, p.num_minima // 2)
        cells = grid.build_cells(frame, minimizers, zeros)
        starts = cells[: cells[0]] - cells[0]
        order = cells[cells[0] :]
        minimizers = minimizers[order]
        index[order] = index.copy()  # This inverts the permutation, so that minimizer k is now in row index[k].
    return radii[index] if set_radii(minimizers, index, p.global_radius, frame, starts, walk, zeros, radii) else None


@inlined
def draw_point(stream: Stream, box: Array, point: Array) -> None:
    """Draw a uniform point of the box. Each point takes a whole new block of the sequence, as the definition says."""
    next_block(stream)
    for j in range(len(point)):
        point[j] = box[j, 0] + uniform(stream, j) * (box[j, 1] - box[j, 0])


@kernel
def place_global(stream: Stream, box: Array, global_dist: float, minimizers: Array) -> float:
    """Place the vertex and the global minimizer, and return delta, the curvature of kind D2 at its minimizers."""
    dim = len(box)
    vertex = minimizers[0]
    draw_point(stream, box, vertex)
    next_block(stream)
    # These are spherical coordinates around the vertex: the first angle is up to pi, and the others are up to 2 pi.
    sines = 1.0
    for j in range(dim):
        if j < dim - 1:
            angle = (SHORT_PI if j == 0 else 2 * SHORT_PI) * uniform(stream, j)
            offset = global_dist * math.cos(angle) * sines
            sines *= math.sin(angle)
        else:
            offset = global_dist * sines
        # An offset that would leave the box is mirrored, which keeps the distance. It then fits, as it is under half a
        # side.
        inside = box[j, 0] + EPS <= vertex[j] + offset <= box[j, 1] - EPS
        minimizers[1, j] = vertex[j] + offset if inside else vertex[j] - offset
    return 10.0 * uniform(stream, dim - 1)  # The definition takes delta from 0 to 10, with the block's next number.


@kernel
def place_local(stream: Stream, box: Array, global_radius: float, minimizers: Array) -> None:
    """Draw the local minimizers. One that is nearer to the global minimizer than twice its radius is drawn again."""
    # The forbidden ball covers at most pi/4 of the box, so this ends.
    i = 2
    while i < len(minimizers):
        draw_point(stream, box, minimizers[i])
        if (global_radius + global_radius) - distance(minimizers, i, 1) <= EPS:
            i += 1


@inlined
def distance(minimizers: Array, i: int, j: int) -> float:
    return math.sqrt(squared_distance(minimizers[i], minimizers[j]))


@inlined
def clearance(
    points: Array, i: int, radii: Array, widest: float, frame: Array, starts: Indices, walk: Indices
) -> float:
    """Return the distance from point i to the nearest other ball, where no ball is wider than `widest`.

    With a grid, the search covers a cube that grows until no ball beyond it could be nearer.
    """
    least = math.inf
    if len(starts) == 0:
        for j in range(len(points)):
            if j != i:
                least = min(least, distance(points, i, j) - radii[j])
        return least
    searched = 0.5 / frame[SCALE, 0]  # The first cube is one cell wide, and a cell holds two minimizers on average.
    while True:
        cell = start_walk(frame, points[i], searched * SLACK, walk)
        while cell >= 0:
            for j in range(starts[cell], starts[cell + 1]):
                if j != i:
                    least = min(least, distance(points, i, j) - radii[j])
            cell = continue_walk(frame, walk)
        if not least + widest > searched:
            return least
        searched = min(least + widest, 2 * searched)


@kernel
def set_radii(
    points: Array,
    index: Indices,
    global_radius: float,
    frame: Array,
    starts: Indices,
    walk: Indices,
    zeros: Array,
    radii: Array,
) -> bool:
    """Give each basin a radius such that none overlap, and return False if two minimizers coincide.

    Minimizer k is points[index[k]], and its radius goes to radii[index[k]].
    """
    vertex = np.int64(index[0])
    best = np.int64(index[1])
    widest = 0.0
    # First, each basin reaches half way to the nearest minimizer, but not into the global basin.
    for i in range(len(radii)):
        nearest = clearance(points, i, zeros, 0.0, frame, starts, walk)
        if nearest < EPS:
            return False
        radii[i] = 0.5 * nearest
        if i != vertex:
            radii[i] = min(radii[i], distance(points, i, best) - global_radius - EPS)
        if i != best:
            widest = max(widest, radii[i])
    radii[best] = global_radius
    # Second, each basin grows until it touches another. The order matters, because earlier ones take the room.
    for k in range(len(radii)):
        i = np.int64(index[k])  # type: ignore[assignment]
        if i != best:
            room = clearance(points, i, radii, widest, frame, starts, walk)
            room = min(room, distance(points, i, best) - global_radius)
            if room > radii[i] + EPS:
                radii[i] = room
                widest = max(widest, room)
    for i in range(len(radii)):
        if i != best:
            # Last, a gap is left between neighbours. The global basin keeps the radius that was asked for.
            radii[i] *= 0.99
    return True


@kernel
def set_values(stream: Stream, minimizers: Array, radii: Array, global_value: float, values: Array) -> None:
    """Give each local minimizer a random value that is below its basin's rim and above the global minimum."""
    values[0] = 0.0
    values[1] = global_value
    # The numbers continue in the block of the last minimizer, after its coordinates.
    k = minimizers.shape[1]
    for i in range(2, len(values)):
        if k == BLOCK:
            next_block(stream)
            k = 0
        v = uniform(stream, k)
        k += 1
        # `rim` is the paraboloid's lowest value on the basin's edge. The depth below it is at most twice the radius,
        # and at most the share v < 1 of the way down to the global minimum.
        gap = radii[i] - distance(minimizers, 0, i)
        rim = gap * gap
        values[i] = rim - min((1.0 + v) * radii[i], v * (rim - global_value))
