"""This module has the class GKLS, which checks its input and chooses the kernel for it."""

import struct
from collections.abc import Callable
from functools import cache, cached_property
from typing import Any, NoReturn, overload

import numpy as np
from numpy.typing import ArrayLike

from gkls2py.errors import InputError, unknown_name, whole_number
from gkls2py.gkls import interpreter
from gkls2py.gkls.batch_evaluator import BatchEvaluator
from gkls2py.gkls.entries import entries
from gkls2py.gkls.generator import generate
from gkls2py.gkls.grid import Indices
from gkls2py.gkls.parameters import KINDS, OUTSIDE_RULES, Box, Parameters, check_parameters, standard_class
from gkls2py.gkls.table import pack
from gkls2py.support.arrays import Array, Bounds, ManyPoints, OnePoint, UnknownShape, Vector, real_array

# A name of this module is found faster than an attribute of NumPy, which matters in a call of half a microsecond.
_FLOAT64 = np.dtype(np.float64)
_ndarray = np.ndarray
_empty = np.empty
_FEW_POINTS = 12  # Up to here, taking points one by one is quicker than the vector kernel.


@cache
def _packer(dim: int) -> Callable[..., bytes]:
    return struct.Struct(f"{dim}d").pack


class GKLS:
    """A GKLS test function is a paraboloid that is dented with basins, whose minima are all known.

    Args:
        dim: the number of variables, 2 to 1008.
        num_minima: at least 2; the paraboloid's vertex and the global minimizer count.
        global_value: the global minimum, below 0.
        global_dist: from the vertex to the global minimizer; under half of the box's shortest side, and by default a
            third of it.
        global_radius: of the global minimizer's basin; by default, and at most, half of `global_dist`.
        number: which of the class's 100 functions.
        kind: "ND" (continuous), "D" (with a gradient) or "D2" (with a Hessian too).
        bounds: one (lo, hi) pair, or one for each coordinate; by default (-1, 1).
        outside: beyond the box, "penalty" gives 1e100, "paraboloid" the bare paraboloid, and "extend" the same
            formulas as inside, so that the function stays smooth. A NaN in a point gives NaN.

    Attributes:
        minimizers, minima, radii: one row for each minimum. Row 0 is the vertex and row 1 the global minimizer.
        delta: the curvature of kind D2 at its minimizers.

    >>> f = GKLS(2, 5, -1, 0.8, 0.4, number=38, kind="D2")
    >>> round(f([-1, -1]), 4)
    6.414
    """

    dim: int
    num_minima: int
    global_value: float
    global_dist: float
    global_radius: float
    number: int
    kind: str
    bounds: Box
    outside: str
    minimizers: Array
    minima: Array
    radii: Array
    delta: float
    _arguments: tuple[Any, ...]
    _shape: tuple[int]
    _table: Array
    _cells: Indices
    _pack: Callable[..., bytes]

    def __init__(
        self,
        dim: int = 2,
        num_minima: int = 10,
        global_value: float = -1.0,
        global_dist: float | None = None,
        global_radius: float | None = None,
        number: int = 1,
        kind: str = "D",
        bounds: Bounds | None = None,
        outside: str = "penalty",
    ) -> None:
        if kind not in KINDS:
            raise unknown_name("kind", kind, KINDS)
        if outside not in OUTSIDE_RULES:
            raise unknown_name("outside rule", outside, OUTSIDE_RULES)
        p = check_parameters(dim, num_minima, global_value, global_dist, global_radius, number, bounds)
        # A process that makes only a few small functions is done before the compiler would be.
        if interpreter.may_interpret(interpreter.generation_time(p.dim, p.num_minima)):
            minima = interpreter.run(generate, p)
            table, cells = interpreter.run(pack, minima, p.bounds, kind, outside)
        else:
            minima = generate(p)
            table, cells = pack(minima, p.bounds, kind, outside)
        for array in minima[:3]:
            array.setflags(write=False)
        vars(self).update(
            zip(Parameters._fields, p, strict=True),
            kind=kind,
            outside=outside,
            minimizers=minima.minimizers,
            minima=minima.values,
            radii=minima.radii,
            delta=minima.delta,
            _arguments=(*p[:6], kind, p.bounds, outside),
            _shape=(p.dim,),
            _table=table,
            _cells=cells,
            _pack=_packer(p.dim),
        )

    @classmethod
    def standard(cls, class_number: int, number: int = 1, kind: str = "D", outside: str = "penalty") -> "GKLS":
        """Return function `number` of one of the eight standard classes that papers use."""
        c = standard_class(class_number)
        return cls(c.dim, 10, -1.0, c.global_dist, c.global_radius, number, kind, None, outside)

    @property
    def x_min(self) -> Vector:
        """This is the global minimizer."""
        return self.minimizers[1]

    @property
    def f_min(self) -> float:
        """This is the global minimum."""
        return self.global_value

    @property
    def data(self) -> tuple[Array, Indices]:
        """This is a handle for the functions of `gkls2py.jit`, which you can pass into your own numba code."""
        return self._table, self._cells

    @overload
    def __call__(self, x: UnknownShape) -> Any: ...
    @overload
    def __call__(self, x: OnePoint) -> float: ...  # type: ignore[overload-overlap]
    @overload
    def __call__(self, x: ManyPoints) -> Array: ...
    @overload
    def __call__(self, x: ArrayLike) -> Any: ...
    def __call__(self, x: Any) -> Any:
        """Return the value: a float for x of shape (dim,), and an array of shape (...) for x of shape (..., dim)."""
        # The usual calls pass through no other Python function, which would cost as much as they do.
        form = type(x)
        if form is not _ndarray:
            try:
                # Only real numbers add up to a float. `pack` alone would drop an imaginary part.
                if (form is list or form is tuple) and type(x[0]) is float and type(sum(x)) is float:
                    return entries.packed_value(self._table, self._cells, self._pack(*x))
            except (TypeError, ValueError, IndexError, OverflowError, struct.error):
                pass  # The general path names the mistake.
            x = self._points(x)
        if x.dtype is not _FLOAT64:
            x = self._points(x)
        shape = x.shape
        if shape == self._shape:
            return entries.value(self._table, self._cells, x)
        if len(shape) == 2 and shape[1] == self.dim:
            count = shape[0]
            if count <= _FEW_POINTS:
                out = _empty(count)
                entries.few_values(self._table, self._cells, x, out)
                return out
            return self._evaluator.values(x)
        points = self._points(x)
        return self(points.reshape(-1, self.dim)).reshape(shape[:-1])

    def gradient(self, x: ArrayLike) -> Array:
        """Return the gradient, of shape (..., dim). Kinds D and D2 have one."""
        if type(x) is _ndarray and x.dtype is _FLOAT64 and x.shape == self._shape and self.kind != "ND":
            out = _empty(self.dim)
            entries.gradient(self._table, self._cells, x, 0, out)
            return out
        return self._derivative(x, self._shape, 0)

    def hessian(self, x: ArrayLike) -> Array:
        """Return the Hessian, of shape (..., dim, dim). Only kind D2 has one."""
        return self._derivative(x, self._shape * 2, 0, 0)

    @overload
    def partial(self, x: UnknownShape, j: int, k: int | None = None) -> Any: ...
    @overload
    def partial(self, x: OnePoint, j: int, k: int | None = None) -> float: ...  # type: ignore[overload-overlap]
    @overload
    def partial(self, x: ManyPoints, j: int, k: int | None = None) -> Array: ...
    @overload
    def partial(self, x: ArrayLike, j: int, k: int | None = None) -> Any: ...
    def partial(self, x: Any, j: int, k: int | None = None) -> Any:
        """Return entry j of the gradient or entry (j, k) of the Hessian, counted from 0, without the other entries."""
        indices = [whole_number("A derivative index", i, 0, self.dim - 1) for i in ((j,) if k is None else (j, k))]
        result = self._derivative(x, (1,) * len(indices), *indices)
        return result.reshape(result.shape[: -len(indices)]) if result.ndim > len(indices) else result.item()

    def _points(self, x: ArrayLike) -> Array:
        """Return x as an array of floats with the coordinates along its last axis, or refuse it with a hint."""
        points = x if type(x) is _ndarray and x.dtype is _FLOAT64 else real_array("x", x)
        if points.shape[-1:] != self._shape:
            hint = ""
            if points.shape[:1] == self._shape and points.ndim == 2:
                hint = " Transpose it: a point is a row."
            elif points.shape[:1] == self._shape:  # A transpose would exchange the mesh's own axes too.
                hint = " For the arrays of meshgrid, pass np.stack([x, y], axis=-1)."
            raise InputError(f"x must have shape ({self.dim},) or (..., {self.dim}); got {points.shape}.{hint}")
        return points

    def _derivative(self, x: ArrayLike, shape: tuple[int, ...], *first: int) -> Array:
        """Return a block of this shape from the gradient or the Hessian. `first` is the index of its first entry."""
        is_second = len(first) == 2
        if self.kind != "D2" and (is_second or self.kind == "ND"):
            missing, cure = ("Hessian", "kind='D2'") if is_second else ("gradient", "kind='D' or kind='D2'")
            raise InputError(f"Kind {self.kind} has no {missing}. Use {cure}.")
        points = self._points(x)
        if points.ndim == 1:
            out = _empty(shape)
            (entries.hessian if is_second else entries.gradient)(self._table, self._cells, points, *first, out)
            return out
        if points.ndim > 2:
            return self._derivative(points.reshape(-1, self.dim), shape, *first).reshape(points.shape[:-1] + shape)
        if len(points) > _FEW_POINTS:
            return self._evaluator.evaluate(points, shape, first)
        out = _empty((len(points), *shape))
        (entries.few_hessians if is_second else entries.few_gradients)(self._table, self._cells, points, *first, out)
        return out

    @cached_property
    def _evaluator(self) -> BatchEvaluator:
        return BatchEvaluator(self._table, self._cells, self.bounds)

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError(f"A GKLS function cannot be changed. Make a new one with the {name} you want.")

    def __delattr__(self, name: str) -> NoReturn:
        self.__setattr__(name, None)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), self._arguments

    def __eq__(self, other: object) -> bool:
        return isinstance(other, GKLS) and self._arguments == other._arguments

    def __hash__(self) -> int:
        return hash(self._arguments)

    def __repr__(self) -> str:
        shown = {name: getattr(self, name) for name in (*Parameters._fields[:6], "kind")}
        if set(self.bounds) != {(-1.0, 1.0)}:
            shown["bounds"] = self.bounds[0] if len(set(self.bounds)) == 1 else self.bounds
        if self.outside != "penalty":
            shown["outside"] = self.outside
        return f"GKLS({', '.join(f'{name}={value!r}' for name, value in shown.items())})"


GKLS.__module__ = "gkls2py"  # Pickles then name the public module, and so survive a change of layout.
