"""gkls2py bench"""

import re
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, Any

from typer import Option

from gkls2py.cli.function_options import FunctionOptions, with_class_options
from gkls2py.cli.output import progress_line
from gkls2py.cli.report import NoPublished, show
from gkls2py.errors import InputError

EXAMPLES = (
    "bench --classes 1-8 --methods jones-direct,birect,adc,my_solver.py --out run",
    "bench --dim 3 --minima 30 --methods bfgs,my_solver.m --repeats 10 --out custom",
    "bench --problems all --sizes 20,100 --methods rprop,polak-ribiere:restart=n --workers 1 --out scalable",
)


@with_class_options
def command(
    custom: FunctionOptions,
    methods: Annotated[
        str, Option("--methods", "-m", help="With commas: names from `gkls2py methods`, file.py:function, or file.m.")
    ],
    out: Annotated[Path, Option("--out", "-o", help="The folder for results and reports.")],
    classes: Annotated[str, Option(help="Standard classes, such as 1-4 or 1,3. For a custom one, see below.")] = "",
    problems: Annotated[str, Option(help="Scalable functions, with commas, or all.")] = "",
    sizes: Annotated[str, Option(help="Their numbers of variables.")] = "100",
    functions: Annotated[str, Option(help="Which functions of each class.")] = "1-100",
    kind: Annotated[str, Option(help="ND, D or D2.")] = "D",
    budget: Annotated[int, Option(help="The most trials of one run.")] = 1_000_000,
    repeats: Annotated[int, Option(help="Runs of a stochastic method on each GKLS function.")] = 5,
    seed: Annotated[int, Option(help="Every run's seed derives from it.")] = 0,
    time_limit: Annotated[
        float, Option(help="The most seconds of one run. A longer one reruns those that ran out.")
    ] = 600,
    tol: Annotated[float | None, Option(help="The gradient norm that ends a run on a scalable function.")] = None,
    workers: Annotated[int | None, Option(help="Processes.  [default: one for each core]")] = None,
    scheduler: Annotated[str | None, Option(help="A Dask scheduler's address, to use in their place.")] = None,
    accuracy: Annotated[
        float | None, Option(help="A custom class's Δ.  [default: small enough that every hit is in the global basin]")
    ] = None,
    rule: Annotated[
        str, Option(help="When a function is solved: box, distance:0.01, error:1e-4 or percent:0.01.")
    ] = "box",
    count: Annotated[
        str, Option(help="evaluations, or points to make a value and its derivatives at one point one trial.")
    ] = "evaluations",
    rerun: Annotated[list[str] | None, Option(help="Replace this method's stored results. Repeatable.")] = None,
    no_published: NoPublished = False,
) -> None:
    """Run optimizers over many functions, and report as papers do. The same command resumes."""
    from gkls2py import campaign

    own = custom.class_keywords() | ({} if accuracy is None else {"accuracy": accuracy})
    standard = _numbers("--classes", classes)
    chosen: dict[str, Any] = {
        "classes": [*standard, own] if own else standard,
        "problems": [name.strip() for name in problems.split(",") if name.strip()],
        "sizes": _numbers("--sizes", sizes),
        "functions": _numbers("--functions", functions),
    }
    chosen.update(kind=kind, budget=budget, repeats=repeats, seed=seed, time_limit=time_limit, tol=tol)
    chosen.update(rule=rule, count=count, rerun=rerun or (), published=not no_published)
    try:
        with _progress() as progress:
            results = campaign.run(methods, out, workers=workers, scheduler=scheduler, progress=progress, **chosen)
    except KeyboardInterrupt:
        ending = SystemExit(130)
        ending.add_note("What has finished is stored; the same command resumes.")
        raise ending from None
    show(results)


def _numbers(flag: str, text: str) -> list[int]:
    numbers: list[int] = []
    for part in filter(None, text.replace(" ", "").split(",")):
        ends = re.fullmatch(r"([0-9]{1,12})(?:[-–:]([0-9]{1,12}))?", part)
        if not ends or not 0 < len(span := range(int(ends[1]), int(ends[2] or ends[1]) + 1)) <= 1000:
            raise InputError(f"Cannot read {flag} {text}. Write whole numbers and short rising ranges, such as 1-4,7.")
        numbers += span
    return numbers


@contextmanager
def _progress() -> Iterator[Callable[[int, int], None]]:
    if not sys.stderr.isatty():
        with progress_line() as line:
            yield lambda done, total: line(f"{done} of {total} runs")
        return
    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress

    with Progress(*Progress.get_default_columns(), MofNCompleteColumn(), console=Console(stderr=True)) as bar:
        runs = bar.add_task("runs", total=None)
        yield lambda done, total: bar.update(runs, completed=done, total=total)
