"""This module hands many points to the vector kernels. It keeps their work spaces, and uses threads where they pay."""

import math
from functools import lru_cache
from typing import Any

import numpy as np

from gkls2py.gkls import interpreter
from gkls2py.gkls.batch import BLOCK, WorkSpace, new_work_space
from gkls2py.gkls.entries import SMALL, batch_entry
from gkls2py.gkls.grid import Indices
from gkls2py.gkls.parameters import Box
from gkls2py.gkls.sieve import build_sieve
from gkls2py.gkls.threads import run_in_chunks
from gkls2py.support.arrays import Array
from gkls2py.support.memory import require_memory

_empty = np.empty  # A name of this module is found faster than an attribute of NumPy.

CHUNK_COST = 1_000_000  # So many comparisons of coordinates outweigh the waking of a thread.
GRID_COST = 20  # With a grid, a point costs about as much as a scan of this many basins.


@lru_cache(16)
def _idle_work_spaces(dim: int, has_sieve: bool) -> list[WorkSpace]:
    """Return the work spaces that no thread is using. Making one costs as much as 500 points, so they are kept."""
    return []


class BatchEvaluator:
    """This evaluates one function at the rows of a matrix. Any number of threads may use it at once."""

    def __init__(self, table: Array, cells: Indices, bounds: Box) -> None:
        self.table = table
        self.cells = cells
        self.dim = len(bounds)
        self.sieve = build_sieve(table, bounds)
        self.grid = cells if len(cells) else None
        self.idle = _idle_work_spaces(self.dim, self.sieve is not None)
        self.point_cost = self.dim * (GRID_COST if len(cells) else len(table))
        # These two are set when the kernel is first needed. Until then, a batch may be interpreted.
        self.values_kernel: Any = None
        self.most_on_one_thread = 0

    def values(self, rows: Array) -> Array:
        """Return the values. A population of tens of points takes microseconds, so it goes straight to the kernel."""
        count = len(rows)
        if count > self.most_on_one_thread:
            return self.evaluate(rows, (), ())
        doubles, integers, singles = space = self._take_work_space()
        out = _empty(count)
        self.values_kernel(self.table, self.grid, self.sieve, doubles, integers, singles, rows, out)
        self.idle.append(space)
        return out

    def evaluate(self, rows: Array, shape: tuple[int, ...], first: tuple[int, ...]) -> Array:
        """Return values, or blocks of this shape from the gradients or the Hessians, beginning at the index `first`."""
        count = len(rows)
        width = math.prod(shape)
        require_memory(count * width, f"The result for {count:,} points", "Evaluate them in smaller batches.")
        name = ("values", "gradients", "hessians")[len(first)]
        out = np.empty((count, *shape))
        if self.grid is None and interpreter.can_evaluate(self.table, rows, out.size):
            interpreter.run(SMALL[f"few_{name}"][0], self.table, self.cells, rows, *first, out)
            return out
        kernel = batch_entry(name, self.grid is not None, self.sieve is not None)
        # Writing one entry of a result costs about as much as four comparisons.
        chunk_size = max(BLOCK, CHUNK_COST // (self.point_cost + 4 * width))
        if name == "values":
            self.values_kernel = kernel
            self.most_on_one_thread = chunk_size

        def work(chunk: slice) -> None:
            space = self._take_work_space()
            kernel(self.table, self.grid, self.sieve, *space, rows[chunk], *first, out[chunk])
            self.idle.append(space)

        run_in_chunks(work, count, chunk_size)
        return out

    def _take_work_space(self) -> WorkSpace:
        try:
            return self.idle.pop()
        except IndexError:  # A test before the pop could be overtaken by another thread.
            return new_work_space(self.dim, self.sieve)
