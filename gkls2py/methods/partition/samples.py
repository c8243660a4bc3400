"""This module keeps the sampled points, so that each is asked for only once."""

import math

import numpy as np

from gkls2py.gkls.compile import inlined, point_kernel
from gkls2py.methods.partition.store import AXIS, HIGH, LOW, NONE, Store
from gkls2py.support.arrays import Array

# This is 2^64 divided by the golden ratio, which spreads similar coordinates over the hash table.
MIXER = 0x9E3779B97F4A7C15


@inlined
def write_candidate(store: Store, sample: int, axis: int, step: int) -> None:
    """Write the coordinates of the next sample: those of another, moved along one axis."""
    candidate = store.grid[store.totals[0]["samples"]]
    for j in range(len(candidate)):
        candidate[j] = store.grid[sample, j]
    candidate[axis] += step


@inlined
def add_candidate(store: Store) -> int:
    """Make the candidate a sample without looking for an equal one, and return its number."""
    sample = store.totals[0]["samples"]
    store.totals[0]["samples"] += 1
    store.samples[sample]["newest_box"] = NONE
    store.samples[sample]["highest_level"] = 0
    return sample


@inlined
def _slot_of(store: Store, sample: int) -> int:
    """Return the slot of the hash table that holds a sample with these coordinates, or else the free one for it."""
    coordinates = store.grid[sample]
    code = np.uint64(0)
    for j in range(len(coordinates)):
        code = (code ^ np.uint64(coordinates[j])) * np.uint64(MIXER)
        code ^= code >> np.uint64(32)
    mask = len(store.slots) - 1
    slot = np.int64(code >> np.uint64(1)) & mask
    while store.slots[slot] != NONE:  # This ends, because the table is never more than half full.
        is_same = True
        for j in range(len(coordinates)):
            is_same &= store.grid[store.slots[slot], j] == coordinates[j]
        if is_same:
            break
        slot = (slot + 1) & mask
    return slot  # type: ignore[return-value]


@inlined
def find_or_add_candidate(store: Store) -> int:
    """Return the sample at the candidate's coordinates, which is added if there is none."""
    slot = _slot_of(store, store.totals[0]["samples"])
    if store.slots[slot] == NONE:
        store.slots[slot] = add_candidate(store)
    return store.slots[slot]


@point_kernel
def fill_slots(store: Store) -> None:
    for sample in range(store.totals[0]["samples"]):
        store.slots[_slot_of(store, sample)] = sample


@point_kernel
def grid_to_points(grid: Array, first: int, extent: int, frame: Array, points: Array) -> None:
    """Convert the grid's rows, beginning with `first`, to the problem's own coordinates."""
    for i in range(len(points)):
        for j in range(frame.shape[1]):
            low = frame[LOW, j]
            high = frame[HIGH, j]
            axis = int(frame[AXIS, j])
            share = 0.0 if axis == NONE else grid[first + i, axis] / extent
            # This form cannot overflow. Rounding could still put it just outside the bounds.
            points[i, j] = min(max(low * (1.0 - share) + high * share, low), high)


@inlined
def take_values(store: Store, values: Array) -> None:
    """Store the values of the newest samples, and note the least and the greatest so far."""
    totals = store.totals[0]
    first = totals["samples"] - len(values)
    for i in range(len(values)):
        value = values[i] if math.isfinite(values[i]) else math.inf
        store.samples[first + i]["value"] = value
        if value < totals["least"]:
            totals["least"] = value
            totals["best"] = first + i
        if totals["greatest"] < value < math.inf:
            totals["greatest"] = value
