"""Seven test functions of any number of variables, for points of shape (..., n).

Values, gradients and Hessian diagonals cost O(n); only a whole Hessian costs O(n²).
"""

from abc import ABC, abstractmethod

import numpy as np
from numpy import vecdot

from gkls2py.arrays import Array


def _total(x: Array) -> Array:
    return x.sum(axis=-1, keepdims=True)


def _outer(u: Array, v: Array) -> Array:
    return u[..., :, None] * v[..., None, :]


class Scalable(ABC):
    box = (-10.0, 10.0)  # where global methods search and plots look

    def __init__(self, n: int) -> None:
        self.n, self.i = n, np.arange(1.0, n + 1)

    @abstractmethod
    def start(self) -> Array: ...

    @abstractmethod
    def value(self, x: Array) -> Array: ...

    @abstractmethod
    def gradient(self, x: Array) -> Array: ...

    @abstractmethod
    def diagonal(self, x: Array) -> Array: ...

    @abstractmethod
    def couplings(self, x: Array) -> Array:
        """A matrix that equals the Hessian off the diagonal."""

    def minimizers(self) -> Array | None:
        return None

    def hessian(self, x: Array) -> Array:
        matrix, j = self.couplings(x), np.arange(self.n)
        matrix[..., j, j] = self.diagonal(x)
        return matrix

    def _banded(self, x: Array, *bands: Array | float) -> Array:
        matrix = np.zeros((*x.shape, self.n))
        for offset, band in enumerate(bands, 1):
            j = np.arange(self.n - offset)
            matrix[..., j, j + offset] = matrix[..., j + offset, j] = band
        return matrix


class Rosenbrock(Scalable):
    box = (-2.0, 2.0)

    def start(self) -> Array:
        return np.zeros(self.n)

    def minimizers(self) -> Array:
        return np.ones(self.n)

    def value(self, x: Array) -> Array:
        bend, gap = x[..., 1:] - x[..., :-1] ** 2, 1 - x[..., :-1]
        return 100 * vecdot(bend, bend) + vecdot(gap, gap)

    def gradient(self, x: Array) -> Array:
        head, g = x[..., :-1], np.zeros(x.shape)
        bend = x[..., 1:] - head**2
        g[..., :-1] = -400 * head * bend - 2 * (1 - head)
        g[..., 1:] += 200 * bend
        return g

    def diagonal(self, x: Array) -> Array:
        d = np.zeros(x.shape)
        d[..., :-1] = 1200 * x[..., :-1] ** 2 - 400 * x[..., 1:] + 2
        d[..., 1:] += 200
        return d

    def couplings(self, x: Array) -> Array:
        return self._banded(x, -400 * x[..., :-1])


class BroydenTridiagonal(Scalable):
    box = (-2.0, 2.0)

    def start(self) -> Array:
        return np.full(self.n, -1.0)

    def _residuals(self, x: Array) -> Array:
        r = (3 - 2 * x) * x + 1
        r[..., 1:] -= x[..., :-1]
        r[..., :-1] -= 2 * x[..., 1:]
        return r

    def value(self, x: Array) -> Array:
        r = self._residuals(x)
        return vecdot(r, r)

    def gradient(self, x: Array) -> Array:
        r = self._residuals(x)
        g = (6 - 8 * x) * r
        g[..., :-1] -= 2 * r[..., 1:]
        g[..., 1:] -= 4 * r[..., :-1]
        return g

    def diagonal(self, x: Array) -> Array:
        return 2 * (3 - 4 * x) ** 2 - 8 * self._residuals(x) + 2 * (self.i < self.n) + 8 * (self.i > 1)

    def couplings(self, x: Array) -> Array:
        own = 3 - 4 * x
        return self._banded(x, -4 * own[..., :-1] - 2 * own[..., 1:], 4.0)


class VariablyDimensioned(Scalable):
    """|x - centre|² + S² + S⁴, where S is a weighted sum of x - centre."""

    box, centre, weight = (-2.0, 3.0), 1.0, 1.0

    def start(self) -> Array:
        return 1 - (self.i - 1) / self.n

    def minimizers(self) -> Array:
        return np.full(self.n, self.centre)

    def _sum(self, x: Array) -> Array:
        return self.weight * vecdot(x - self.centre, self.i)

    def value(self, x: Array) -> Array:
        d, s = x - self.centre, self._sum(x)
        return vecdot(d, d) + s**2 + s**4

    def gradient(self, x: Array) -> Array:
        s = self._sum(x)[..., None]
        return 2 * (x - self.centre) + self.weight * (2 * s + 4 * s**3) * self.i

    def _curvature(self, x: Array) -> Array:
        return self.weight**2 * (2 + 12 * self._sum(x)[..., None] ** 2) * self.i

    def diagonal(self, x: Array) -> Array:
        return 2 + self._curvature(x) * self.i

    def couplings(self, x: Array) -> Array:
        return _outer(self._curvature(x), self.i)


class Zakharov(VariablyDimensioned):
    box, centre, weight = (-5.0, 10.0), 0.0, 0.5

    def start(self) -> Array:
        return np.resize([10.0, 9.0], self.n)


class Nazareth(Scalable):
    """Each coefficient is a term in i plus a term in j, so the residuals mix just three sums over x."""

    box = (-4.0, 4.0)

    def __init__(self, n: int) -> None:
        super().__init__(n)
        self.mix = np.stack([5 * (1 + self.i % 5), self.i / 10, np.ones(n)])

    def start(self) -> Array:
        return np.full(self.n, 1 / self.n)

    def _terms(self, sine: Array, cosine: Array) -> Array:
        return np.stack([sine, cosine, (self.mix[0] - 5) * sine + self.mix[1] * cosine], axis=-2)

    def _parts(self, x: Array) -> tuple[Array, Array, Array]:
        """The residuals, the terms of the three sums, and those terms' derivatives."""
        sine, cosine = np.sin(x), np.cos(x)
        terms = self._terms(sine, cosine)
        return self.n + self.i - terms.sum(axis=-1) @ self.mix, terms, self._terms(cosine, -sine)

    def value(self, x: Array) -> Array:
        r = self._parts(x)[0]
        return vecdot(r, r)

    def gradient(self, x: Array) -> Array:
        r, _, slopes = self._parts(x)
        return -2 * vecdot((r @ self.mix.T)[..., None, :], slopes.mT)

    def diagonal(self, x: Array) -> Array:
        r, terms, slopes = self._parts(x)
        squares = (slopes * (self.mix @ self.mix.T @ slopes)).sum(axis=-2)
        return 2 * (squares + vecdot((r @ self.mix.T)[..., None, :], terms.mT))

    def couplings(self, x: Array) -> Array:
        slopes = self._parts(x)[2]
        return slopes.mT @ (2 * self.mix @ self.mix.T @ slopes)


class Trigonometric(Scalable):
    box = (-4.0, 4.0)

    def start(self) -> Array:
        return np.full(self.n, 1 / self.n)

    def _parts(self, x: Array) -> tuple[Array, Array, Array, Array]:
        """The residuals, sin x, cos x, and the slope that each residual has along its own variable alone."""
        sine, cosine = np.sin(x), np.cos(x)
        return self.n - _total(cosine) + self.i * (1 - cosine) - sine, sine, cosine, self.i * sine - cosine

    def value(self, x: Array) -> Array:
        r = self._parts(x)[0]
        return vecdot(r, r)

    def gradient(self, x: Array) -> Array:
        r, sine, _, own = self._parts(x)
        return 2 * (_total(r) * sine + r * own)

    def diagonal(self, x: Array) -> Array:
        r, sine, cosine, own = self._parts(x)
        squares = self.n * sine**2 + 2 * sine * own + own**2
        return 2 * (squares + _total(r) * cosine + r * (self.i * cosine + sine))

    def couplings(self, x: Array) -> Array:
        _, sine, _, own = self._parts(x)
        half = _outer(sine, self.n * sine + 2 * own)
        return half + half.mT


class DixonPrice(Scalable):
    def start(self) -> Array:
        return np.full(self.n, 0.6)

    def minimizers(self) -> Array:
        both = np.tile(np.exp2(np.exp2(1 - self.i) - 1), (2, 1))
        both[1, -1] *= -1
        return both

    def _residuals(self, x: Array) -> Array:
        return 2 * x[..., 1:] ** 2 - x[..., :-1]

    def value(self, x: Array) -> Array:
        return (x[..., 0] - 1) ** 2 + vecdot(self._residuals(x) ** 2, self.i[1:])

    def gradient(self, x: Array) -> Array:
        weighted, g = self.i[1:] * self._residuals(x), np.empty(x.shape)
        g[..., 0], g[..., 1:] = 2 * (x[..., 0] - 1), 8 * x[..., 1:] * weighted
        g[..., :-1] -= 2 * weighted
        return g

    def diagonal(self, x: Array) -> Array:
        d = np.full(x.shape, 2.0)
        d[..., 1:] = self.i[1:] * (8 * self._residuals(x) + 32 * x[..., 1:] ** 2)
        d[..., :-1] += 2 * self.i[1:]
        return d

    def couplings(self, x: Array) -> Array:
        return self._banded(x, -8 * self.i[1:] * x[..., 1:])


SCALABLE: dict[str, type[Scalable]] = {
    "rosenbrock": Rosenbrock,
    "broyden_tridiagonal": BroydenTridiagonal,
    "variably_dimensioned": VariablyDimensioned,
    "nazareth": Nazareth,
    "zakharov": Zakharov,
    "trigonometric": Trigonometric,
    "dixon_price": DixonPrice,
}
