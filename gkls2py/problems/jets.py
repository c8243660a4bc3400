"""This module runs a formula's postfix program, and carries exact derivatives along with each value.

A *jet* is the list [value, gradient, Hessian], cut after the order asked for. A constant's jet is just [value].
Derivative axes come first and point axes last, so that plain broadcasting does the rest.
"""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from gkls2py.support.arrays import Array

Program = list[tuple[str, Any]]
Jet = list[Any]
Rule = tuple[Callable[[Any], Any], ...]  # A rule is a function of one number, and its first two derivatives.

FUNCTIONS: dict[str, Rule] = {
    "sin": (np.sin, np.cos, lambda u: -np.sin(u)),
    "cos": (np.cos, lambda u: -np.sin(u), lambda u: -np.cos(u)),
    "tan": (np.tan, lambda u: np.cos(u) ** -2, lambda u: 2 * np.tan(u) / np.cos(u) ** 2),
    "asin": (np.arcsin, lambda u: (1 - u * u) ** -0.5, lambda u: u * (1 - u * u) ** -1.5),
    "acos": (np.arccos, lambda u: -((1 - u * u) ** -0.5), lambda u: -u * (1 - u * u) ** -1.5),
    "atan": (np.arctan, lambda u: 1 / (1 + u * u), lambda u: -2 * u / (1 + u * u) ** 2),
    "sinh": (np.sinh, np.cosh, np.sinh),
    "cosh": (np.cosh, np.sinh, np.cosh),
    "tanh": (np.tanh, lambda u: np.cosh(u) ** -2, lambda u: -2 * np.tanh(u) / np.cosh(u) ** 2),
    "exp": (np.exp, np.exp, np.exp),
    "log": (np.log, lambda u: 1 / u, lambda u: -1 / (u * u)),
    "log10": (np.log10, lambda u: 1 / (u * math.log(10)), lambda u: -1 / (u * u * math.log(10))),
    "log2": (np.log2, lambda u: 1 / (u * math.log(2)), lambda u: -1 / (u * u * math.log(2))),
    "sqrt": (np.sqrt, lambda u: 0.5 * u**-0.5, lambda u: -0.25 * u**-1.5),
    "abs": (np.abs, np.sign, np.zeros_like),
}


def _negate(u: Jet) -> Jet:
    return [-part for part in u]


def _add(u: Jet, v: Jet) -> Jet:
    return [a + b for a, b in zip(u, v, strict=False)] + u[len(v) :] + v[len(u) :]


def _multiply(u: Jet, v: Jet) -> Jet:
    """Return the jet of u v, by the product rule."""
    product = [u[0] * v[0], *_add([u[0] * part for part in v[1:]], [v[0] * part for part in u[1:]])]
    if len(u) == len(v) == 3:
        product[2] = product[2] + u[1][:, None] * v[1] + v[1][:, None] * u[1]
    return product


def _compose(rule: Rule, u: Jet) -> Jet:
    """Return the jet of a function of u, by the chain rule."""
    jet = [rule[0](u[0])]
    if len(u) > 1:
        slope = rule[1](u[0])
        jet += [slope * part for part in u[1:]]
    if len(u) > 2:
        jet[2] = jet[2] + rule[2](u[0]) * u[1][:, None] * u[1]
    return jet


def _power(u: Jet, v: Jet) -> Jet:
    """Return the jet of u^v. A constant exponent uses the power rule, which also holds for a negative base."""
    if len(v) > 1:
        return _compose(FUNCTIONS["exp"], _multiply(v, _compose(FUNCTIONS["log"], u)))
    p = v[0]

    def term(factor: Any, lowered: int) -> Callable[[Any], Any]:
        # The second derivative of x^1 at 0 must be 0, and not NaN.
        return lambda base: factor * base ** (p - lowered) if factor else 0.0

    return _compose((lambda base: base**p, term(p, 1), term(p * (p - 1), 2)), u)


def _divide(u: Jet, v: Jet) -> Jet:
    return [u[0] / v[0], *_multiply(u, _power(v, [-1.0]))[1:]]


OPERATORS = {"+": _add, "-": lambda u, v: _add(u, _negate(v)), "*": _multiply, "/": _divide, "^": _power}


def run_program(program: Program, order: int, x: Array) -> Any:
    """Return the value (order 0), the gradient (1) or the Hessian (2), at points of shape (..., n)."""
    n = x.shape[-1]
    leading = x.shape[:-1]
    units = np.eye(n).reshape(n, n, *[1] * len(leading))
    stack: list[Jet] = []
    with np.errstate(all="ignore"):
        for step, operand in program:
            if step == "number":
                stack.append([np.float64(operand)])
            elif step == "variable":
                stack.append([x[..., operand][()], units[operand], 0.0][: order + 1])
            elif step in OPERATORS:
                stack[-2:] = [OPERATORS[step](*stack[-2:])]
            else:
                stack[-1] = _negate(stack[-1]) if step == "negate" else _compose(FUNCTIONS[step], stack[-1])
    result = np.zeros((n,) * order + leading) + (stack[0][order] if len(stack[0]) > order else 0.0)
    return np.moveaxis(result, range(order), range(-order, 0)) if order else result
