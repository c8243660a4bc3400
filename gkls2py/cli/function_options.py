"""The options that choose a GKLS function are declared here, once for all commands."""

import functools
import inspect
from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields
from typing import TYPE_CHECKING, Annotated, Any

from typer import Option

from gkls2py.cli import numbers
from gkls2py.cli.numbers import number_option
from gkls2py.errors import InputError
from gkls2py.gkls.parameters import CLASS_KEYS

if TYPE_CHECKING:
    from gkls2py.gkls.function import GKLS


@dataclass(frozen=True)
class FunctionOptions:
    """The options as the user gave them. None stands for one that was left out."""

    standard: Annotated[int | None, Option("--class", "--classes", help="A standard class, 1 to 8.")] = None
    number: Annotated[int, Option(help="Which function of the class, 1 to 100.")] = 1
    dim: Annotated[int | None, Option("--dim", "--n", "-n", help="Number of variables.  [default: 2]")] = None
    num_minima: Annotated[int | None, Option("--num-minima", "--minima", help="Minima.  [default: 10]")] = None
    global_value: Annotated[float | None, number_option(help="The global minimum.  [default: -1]")] = None
    global_dist: Annotated[
        float | None, number_option(help="From the vertex to the global minimizer.  [default: shortest side / 3]")
    ] = None
    global_radius: Annotated[float | None, number_option(help="Of the global basin.  [default: distance / 2]")] = None
    bounds: Annotated[
        str | None, Option(help="The box, as lo:hi or lo:hi,lo:hi,... for each variable.  [default: -1:1]")
    ] = None
    outside: Annotated[
        str | None, Option(help="Beyond the box: penalty (1e100), paraboloid or extend.", show_default=False)
    ] = None

    def class_keywords(self) -> dict[str, Any]:
        """Return the given options that define a class, as arguments of GKLS."""
        given = {name: value for name in CLASS_KEYS if (value := getattr(self, name)) is not None}
        return given | ({} if self.bounds is None else {"bounds": parse_bounds(self.bounds)})

    def build(self, kind: str) -> "GKLS":
        """Return the function that the options choose. A standard class excludes the options that define one."""
        from gkls2py.gkls.function import GKLS

        given = self.class_keywords()
        common: dict[str, Any] = {"number": self.number, "kind": kind.upper(), "outside": self.outside or "penalty"}
        if self.standard is None:
            return GKLS(**given, **common)
        if given:
            raise InputError(f"--class fixes --{next(iter(given)).replace('_', '-')}. Give one or the other.")
        if 8 < self.standard <= 100:
            raise InputError(f"The standard classes are 1 to 8. For function {self.standard}, use --number.")
        return GKLS.standard(self.standard, **common)


def parse_bounds(text: str) -> list[tuple[float, float]]:
    try:
        return [(numbers.number(lo), numbers.number(hi)) for lo, hi in (pair.split(":") for pair in text.split(","))]
    except ValueError:
        raise InputError(f"Cannot read the bounds {text!r}. Write them as -5:10 or -5:10,0:15.") from None


def _with_options(names: Sequence[str], command: Callable[..., None]) -> Callable[..., None]:
    """Show typer these fields of FunctionOptions in place of the command's first parameter."""

    @functools.wraps(command)
    def wrapper(**arguments: Any) -> None:
        chosen = {name: arguments.pop(name) for name in names}
        command(FunctionOptions(**chosen), **arguments)

    own = list(inspect.signature(command).parameters.values())[1:]
    shared = [inspect.signature(FunctionOptions).parameters[name] for name in names]
    wrapper.__signature__ = inspect.Signature(own + shared)  # type: ignore[attr-defined]
    wrapper.__annotations__ = {parameter.name: parameter.annotation for parameter in own + shared}
    return wrapper


with_function_options = functools.partial(_with_options, [field.name for field in fields(FunctionOptions)])
with_class_options = functools.partial(_with_options, CLASS_KEYS)
