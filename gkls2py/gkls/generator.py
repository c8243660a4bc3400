"""Place the minimizers of one GKLS function and give them radii and values.

The order of every operation here is part of the definition: change it and the published functions change.
"""

import math
from typing import NamedTuple

import numpy as np

from gkls2py.arrays import Array
from gkls2py.errors import InputError
from gkls2py.gkls import grid
from gkls2py.gkls.compile import kernel, part
from gkls2py.gkls.grid import SCALE, SLACK, Indices, continue_walk, squared_distance, start_walk
from gkls2py.gkls.parameters import EPS, Parameters
from gkls2py.gkls.sequence import BLOCK, Stream, next_block, open_stream, uniform

SHORT_PI = 3.14159265  # the published functions depend on this, not on pi
NO_FRAME, NO_CELLS = np.empty((3, 0)), np.empty(0, np.int32)


class Minima(NamedTuple):
    minimizers: Array
    values: Array
    radii: Array
    delta: float


def generate(p: Parameters) -> Minima:
    stream = open_stream((p.number - 1) + 100 * (p.num_minima - 1) + 1_000_000 * p.dim)
    box = np.array(p.bounds)
    minimizers = np.empty((p.num_minima, p.dim))
    values, radii = np.empty(p.num_minima), np.empty(p.num_minima)
    walk = np.empty((3, p.dim), np.int64)

    delta = place_global(stream, box, p.global_dist, minimizers)
    for _ in range(3 + 100_000 // (p.num_minima * p.dim)):
        place_local(stream, box, p.global_radius, minimizers)
        values.fill(0.0)
        frame, cells = NO_FRAME, NO_CELLS
        if grid.worth_a_grid(p.dim, p.num_minima):
            frame = grid.new_frame(p.bounds, p.num_minima // 2)
            cells = grid.build_cells(frame, minimizers, values)
        if set_radii(minimizers, p.global_radius, frame, cells, walk, values, radii):
            set_values(stream, minimizers, radii, p.global_value, values)
            return Minima(minimizers, values, radii, delta)
    raise InputError(
        f"The box is too small to keep {p.num_minima} minimizers 1e-10 apart. Use a larger box or fewer minima."
    )


@part
def draw_point(stream: Stream, box: Array, point: Array) -> None:
    next_block(stream)
    for j in range(len(point)):
        point[j] = box[j, 0] + uniform(stream, j) * (box[j, 1] - box[j, 0])


@kernel
def place_global(stream: Stream, box: Array, global_dist: float, minimizers: Array) -> float:
    """Place the vertex and the global minimizer, and return delta."""
    dim = len(box)
    vertex = minimizers[0]
    draw_point(stream, box, vertex)
    next_block(stream)
    sines = 1.0
    for j in range(dim):
        if j < dim - 1:
            angle = (SHORT_PI if j == 0 else 2 * SHORT_PI) * uniform(stream, j)
            offset = global_dist * math.cos(angle) * sines
            sines *= math.sin(angle)
        else:
            offset = global_dist * sines
        inside = box[j, 0] + EPS <= vertex[j] + offset <= box[j, 1] - EPS
        minimizers[1, j] = vertex[j] + offset if inside else vertex[j] - offset
    return 10.0 * uniform(stream, dim - 1)


@kernel
def place_local(stream: Stream, box: Array, global_radius: float, minimizers: Array) -> None:
    # The forbidden ball covers at most pi/4 of the box, so this ends.
    i = 2
    while i < len(minimizers):
        draw_point(stream, box, minimizers[i])
        if (global_radius + global_radius) - distance(minimizers, i, 1) <= EPS:
            i += 1


@part
def distance(minimizers: Array, i: int, j: int) -> float:
    return math.sqrt(squared_distance(minimizers[i], minimizers[j]))


@part
def clearance(
    minimizers: Array, i: int, radii: Array, widest: float, frame: Array, cells: Indices, walk: Indices
) -> float:
    """The distance from minimizer i to the nearest other ball. No ball but the global one is wider than `widest`."""
    least = math.inf
    if len(cells) == 0 or i == 1:
        for j in range(len(minimizers)):
            if j != i:
                least = min(least, distance(minimizers, i, j) - radii[j])
        return least
    least = distance(minimizers, i, 1) - radii[1]
    searched = 0.5 / frame[SCALE, 0]
    while True:
        cell = start_walk(frame, minimizers[i], searched * SLACK, walk)
        while cell >= 0:
            for member in range(cells[cell], cells[cell + 1]):
                j = cells[member]
                if j != i:
                    least = min(least, distance(minimizers, i, j) - radii[j])
            cell = continue_walk(frame, walk)
        if not least + widest > searched:
            return least
        searched = min(least + widest, 2 * searched)


@kernel
def set_radii(
    minimizers: Array, global_radius: float, frame: Array, cells: Indices, walk: Indices, zeros: Array, radii: Array
) -> bool:
    """Return False if two minimizers coincide."""
    widest = 0.0
    for i in range(len(radii)):
        nearest = clearance(minimizers, i, zeros, 0.0, frame, cells, walk)
        if nearest < EPS:
            return False
        radii[i] = 0.5 * nearest
        if i >= 2:
            radii[i] = min(radii[i], distance(minimizers, i, 1) - global_radius - EPS)
        if i != 1:
            widest = max(widest, radii[i])
    radii[1] = global_radius
    for i in range(len(radii)):
        if i != 1:
            room = clearance(minimizers, i, radii, widest, frame, cells, walk)
            if room > radii[i] + EPS:
                radii[i] = room
                widest = max(widest, room)
    for i in range(len(radii)):
        if i != 1:
            radii[i] *= 0.99
    return True


@kernel
def set_values(stream: Stream, minimizers: Array, radii: Array, global_value: float, values: Array) -> None:
    values[0], values[1] = 0.0, global_value
    k = minimizers.shape[1]
    for i in range(2, len(values)):
        if k == BLOCK:
            next_block(stream)
            k = 0
        v = uniform(stream, k)
        k += 1
        gap = radii[i] - distance(minimizers, 0, i)
        rim = gap * gap
        values[i] = rim - min((1.0 + v) * radii[i], v * (rim - global_value))
