"""The command `gkls2py minimize`, which runs optimizers on one problem."""

import json
import re
from itertools import cycle, islice
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Exit, Option

from gkls2py.cli.function_options import FunctionOptions, parse_bounds, with_function_options
from gkls2py.cli.numbers import number_option
from gkls2py.cli.output import print_table, progress_line, warn_of_unused
from gkls2py.errors import InputError
from gkls2py.files.options import parse_options, split_methods, split_outside_brackets, variants_of
from gkls2py.files.text import parse_fraction, parse_number
from gkls2py.methods.status import FAILURES
from gkls2py.problems.catalogue import DEFINITIONS

if TYPE_CHECKING:
    from gkls2py.methods.contract import Method
    from gkls2py.methods.driver import Run, Watcher
    from gkls2py.problems import Problem

EXAMPLES = (
    "minimize rosenbrock --n 20 --method bfgs,polak-ribiere --plot convergence.png",
    'minimize "100*(y-x^2)^2+(1-x)^2" --x0 -1.2,1 --method nelder-mead',
    "minimize gkls --class 1 --number 54 --method direct",
    "minimize test1.m --x0 10,10 --method MyMethod.m",
    "minimize --input dedomena.txt",
)
PROBLEM_HELP = f"{', '.join(DEFINITIONS)}; a formula; file.m; or file.py:function."


@with_function_options
def command(
    function: FunctionOptions,
    problem: Annotated[str | None, Argument(help=PROBLEM_HELP, show_default="gkls")] = None,
    method: Annotated[
        str | None,
        Option(
            "--method", "--methods", "-m", help="Names from `gkls2py methods`, or files, with commas.  [default: bfgs]"
        ),
    ] = None,
    x0: Annotated[str | None, Option(help="The start, such as -1.2,1. A short list is repeated.")] = None,
    tol: Annotated[float | None, number_option(help="Bound on the gradient's norm, or on the step.")] = None,
    maxiter: Annotated[int | None, Option(help="Iteration limit.")] = None,
    option: Annotated[
        list[str] | None, Option("--option", "-O", help="name=value, such as restart=20 or maxfev=500. Repeatable.")
    ] = None,
    kind: Annotated[str | None, Option(help="Of a GKLS function: ND, D or D2.  [default: D2]")] = None,
    timeout: Annotated[
        float | None, number_option(help="Seconds that a .m file or a program may take to answer.  [default: 60]")
    ] = None,
    plot: Annotated[Path | None, Option(help="Draw the convergence to .png, .svg or .pdf.")] = None,
    as_json: Annotated[bool, Option("--json", help="Print each result in full, as a line of JSON.")] = False,
    no_check: Annotated[
        bool, Option("--no-check", help="Trust the method's own test, with no search for lower points nearby.")
    ] = False,
    legacy_input: Annotated[Path | None, Option("--input", help="Run a legacy dedomena.txt instead.")] = None,
    out: Annotated[Path, Option(help="The folder for the legacy output files of --input.")] = Path(),
    vectors: Annotated[bool, Option(help="Whether those files hold a point or a gradient for each pass.")] = True,
) -> None:
    """Run optimizers on a problem. The exit status is 1 if one fails or meets a limit."""
    from gkls2py.problems.problem import known_minimum
    from gkls2py.support.atomic import check_destination

    if plot:
        from gkls2py import plots

        check_destination(plot, plots.PICTURE_SUFFIXES)
    session = _Session(record=plot is not None, as_json=as_json)
    if legacy_input:
        if problem or method or x0 or option or tol is not None or function != FunctionOptions():
            raise InputError("--input sets the problem, the method and its options. Leave those out.")
        warn_of_unused(
            "with --input", {"--kind": kind is not None, "--timeout": timeout is not None, "--no-check": no_check}
        )
        target = _run_legacy(legacy_input, out, vectors, maxiter, session)
    else:
        warn_of_unused("without --input", {"--out": out != Path(), "--no-vectors": not vectors})
        names = [variant for text in split_methods(method or "bfgs") for variant in variants_of(text)]
        if timeout is not None and not any(map(_runs_outside, names)) and not _runs_outside(problem or "", False):
            warn_of_unused("without a .m file or a program. For a time limit, give -O maxtime=10", {"--timeout": True})
        timeout = 60 if timeout is None else timeout
        start = _numbers(x0) if x0 is not None else None
        target = _problem(problem or "gkls", function, kind, start, timeout)
        limits = {name: value for name, value in (("tol", tol), ("maxiter", maxiter)) if value is not None}
        shared = parse_options(option or [])
        if no_check:
            shared["check"] = False
        if twice := limits.keys() & shared.keys():
            raise InputError(f"{twice.pop()} is given both as a flag and with --option. Leave one of them out.")
        methods = [_method(text, timeout) for text in names]
        bounds = _bounds(function, problem or "gkls", [chosen for chosen, _ in methods])
        for label, (chosen, own) in zip(_labels(names, methods), methods, strict=True):
            options = {**shared, **own, **(bounds if chosen.keeps_to_bounds else {})}
            if chosen.stochastic is False:
                warn_of_unused(f"on {chosen.name}, which is deterministic", {"seed": "seed" in options})
            if not chosen.uses_start:
                warn_of_unused(f"on {chosen.name}, beyond giving the number of variables", {"--x0": start is not None})
            run = session.run(label, target, _repeated(start, target.dim), chosen, tol, maxiter, options)
            if run.status == "interrupted":
                break
    if plot:
        plots.save_figure(plots.convergence_figure(session.histories, known_minimum(target), target.name), plot)
    raise Exit(130 if "interrupted" in session.statuses else int(any(s in FAILURES for s in session.statuses)))


class _Session:
    """A series of runs with progress and printed results. It keeps what the plot and the exit status need."""

    def __init__(self, record: bool, as_json: bool) -> None:
        self.record = record
        self.as_json = as_json
        self.histories: dict[str, list[float]] = {}
        self.statuses: list[str] = []

    def run(
        self,
        label: str,
        problem: "Problem",
        x0: Any,
        method: "Method",
        tol: float | None,
        maxiter: int | None,
        options: dict[str, Any],
        also: "Watcher | None" = None,
    ) -> "Run":
        """Run one method, print its result, and return the run. `also` is a further watcher."""
        from gkls2py.methods.running import report, solve

        history = self.histories[label] = []
        with progress_line() as show:

            def watch(run: "Run") -> None:
                if self.record and len(history) == run.k:
                    history.append(run.point.peek())
                if also:
                    also(run)
                value = f", f = {run.point.f:.6g}" if run.point.knows("f") else ""
                show(f"{label}: iteration {run.k}{value}")

            run = solve(problem, x0, method, {"tol": tol, "maxiter": maxiter, **options}, watch=watch)
        result = report(run, method)
        self.statuses.append(result.status)
        if self.as_json:
            print(
                json.dumps(
                    {"version": 1, "problem": problem.name, **result, "label": label},
                    default=lambda array: array.tolist(),
                )
            )
        else:
            _print_result(label, problem, result)
        return run


def _runs_outside(text: str, programs: bool = True) -> bool:
    """Say whether it names a .m file or a program, for which Python has to wait."""
    from gkls2py.user_code.reference import split_reference

    reference = split_reference(text, programs=programs)
    return reference is not None and reference.language in ("octave", "program")


def _is_gkls(text: str) -> bool:
    return text.lower() in DEFINITIONS and DEFINITIONS[text.lower()].is_generated


def _bounds(function: FunctionOptions, problem: str, methods: list["Method"]) -> dict[str, Any]:
    """Return the option that --bounds stands for. It is refused before any run if a method cannot keep to it."""
    if not function.bounds:
        return {}
    if not _is_gkls(problem):  # There it sets the function's own box, which holds for every method.
        for method in methods:
            method.require_bounds()
    return {"bounds": parse_bounds(function.bounds)}


def _method(text: str, timeout: float) -> tuple["Method", dict[str, Any]]:
    """Return a method and the options that follow its name, as in bfgs:restart=20."""
    from gkls2py.methods.registry import find
    from gkls2py.user_code.loading import method_in
    from gkls2py.user_code.reference import split_reference

    if reference := split_reference(text):
        options = {} if reference.language == "program" else parse_options(reference.options)
        return method_in(reference, timeout), options
    name, *pairs = split_outside_brackets(text, ":") or [""]
    return find(name), parse_options(pairs)


def _labels(texts: list[str], methods: list[tuple["Method", dict[str, Any]]]) -> list[str]:
    """Return each run's name: its method's with its own options, or what was typed if that does not tell it apart."""
    usual = [":".join([method.name, *(f"{name}={value}" for name, value in own.items())]) for method, own in methods]
    return [label if usual.count(label) == 1 else text for label, text in zip(usual, texts, strict=True)]


def _print_result(label: str, problem: "Problem", result: Any) -> None:
    from gkls2py.methods.running import counts_in_words

    own, of_check = counts_in_words(result)
    shown = ", ".join(f"{v:.10g}" for v in result.x[:8]) + ", ..." * (len(result.x) > 8)
    rows = [
        ("status", f"{result.status}: {result.message}"),
        ("value", f"{result.fun:.12g}"),
        ("point", shown),
        ("iterations", str(result.nit)),
        ("evaluations", f"{own} ({of_check})" if of_check else own),
        ("seconds", f"{result.seconds:.3g}"),
    ]
    if nearest := problem.nearest_minimizer(result.x):
        rows.append(("nearest minimizer", f"{nearest[0]:.3g} away, {'global' if nearest[2] else 'not global'}"))
    print_table((label, f"{problem.name}, {len(result.x)} variables"), rows, (0, 1))
    print()


def _run_legacy(file: Path, folder: Path, vectors: bool, maxiter: int | None, session: _Session) -> "Problem":
    """Make the run of a dedomena.txt, write the legacy output files, and return its problem."""
    from gkls2py import problems
    from gkls2py.files.dedomena import output_files, read_job
    from gkls2py.methods.registry import METHODS

    job = read_job(file)
    problem = problems.get(job.function, job.n)
    method = METHODS[f"large-scale-{job.method}"]
    folder.mkdir(parents=True, exist_ok=True)
    with output_files(job, folder, vectors) as write:
        last = session.run(
            method.name, problem, None, method, job.tol, maxiter, job.options, lambda run: write(run, False)
        )
        write(last, True)
    return problem


def _problem(
    text: str, function: FunctionOptions, kind: str | None, start: list[float] | None, timeout: float
) -> "Problem":
    """Return the problem that the argument names: a GKLS function, a file, a built-in problem or a formula."""
    from gkls2py import problems
    from gkls2py.problems.builtin.gkls import from_gkls
    from gkls2py.user_code.loading import problem_in
    from gkls2py.user_code.reference import split_reference

    if _is_gkls(text):
        return from_gkls(function.build(kind or "D2"))
    warn_of_unused(f"on {text}, which is no GKLS function", {"--kind": kind is not None})
    if function != FunctionOptions(dim=function.dim, bounds=function.bounds):
        raise InputError(f"Only --dim and --bounds apply to {text}; the other function options are for gkls.")
    dim = function.dim or (len(start) if start and len(start) > 1 else None)
    if file := split_reference(text, programs=False):
        if start is None:
            raise InputError(f"Give the start for {text}, such as --x0 0,0.")
        return problem_in(file, timeout, dim=dim or 1)
    # A word is taken for a name and not for a formula, so that a misspelt name gets the right message.
    if re.fullmatch(r"[a-z]{2}[\w ]*(-[a-z]{3,})?", text, re.IGNORECASE):
        return problems.get(text, dim or 2)
    return problems.formula(text, dim)


def _numbers(text: str) -> list[float]:
    words = re.split(r"\s*;\s*" if ";" in text else r"\s*,\s*|\s+", text.strip(" []()"))
    if None in (numbers := [parse_fraction(word) if "/" in word else parse_number(word) for word in words]):
        raise InputError(f"Cannot read the start {text!r}. Write it as --x0 -1.2,1")
    return numbers  # type: ignore[return-value]


def _repeated(start: list[float] | None, dim: int | None) -> list[float] | None:
    """Return a short start repeated to the number of variables."""
    return list(islice(cycle(start), dim)) if start and dim and len(start) < dim else start
