"""A campaign's settings, and how each method was run, in words."""

from gkls2py.campaign.groups import GklsClass, loose_rule_warning, standard_number
from gkls2py.campaign.reporting.table import Table
from gkls2py.campaign.reporting.tally import Tally
from gkls2py.campaign.resuming import brief
from gkls2py.campaign.rules import COUNTS, Rule

EVIDENCE = {
    "declared": "declared",
    "random starts": "a local method, started from random points",
    "observed": "observed under two seeds",
    "unseeded": "observed; its points differ even under one seed",
    "untested": "not tested",
    "imported": "imported counts",
    "text": "as stored in format 1",
}
UNCHECKED = (
    "Format 1 did not count calls from a solver's other processes. If {names} used any, replace the results with "
    "--rerun."
)


def protocol(tally: Tally) -> str:
    """What a count in the tables means."""
    options = tally.plan.options
    rule = Rule.parse(options.rule)
    warnings = [loose_rule_warning(label, group, rule) for label, group in tally.plan.groups.items()]
    return " ".join(filter(None, [rule.in_words(), COUNTS[options.count], *warnings]))


def _class_in_words(label: str, group: GklsClass) -> str:
    box = " × ".join(f"[{low:g}, {high:g}]" for low, high in group.bounds)
    if len(set(group.bounds)) == 1:
        box = f"{box.partition(' ×')[0]} in every variable"
    accuracy = "the largest that stays in the global basin" if group.accuracy is None else f"{group.accuracy:g}"
    return (
        f"The {'standard ' if standard_number(group) else 'class '}{label} has {group.dim} variables and "
        f"{group.num_minima} minima. The global value is {group.global_value:g}, at a distance of "
        f"{group.global_dist:g} from the vertex, in a basin of radius {group.global_radius:g}. The box is {box}, "
        f"and Δ is {accuracy}."
    )


def settings_in_words(tally: Tally) -> list[str]:
    plan = tally.plan
    options = tally.plan.options
    sentences = [
        f"A run ends after {options.budget:,} trials or {options.time_limit:g} seconds. The seed is {options.seed}."
    ]
    classes = {label: group for label, group in plan.groups.items() if isinstance(group, GklsClass)}
    if classes:
        sentences.append(f"The functions are numbers {brief(options.functions)} of each class, of kind {options.kind}.")
        sentences.append(protocol(tally))
        sentences += [_class_in_words(label, group) for label, group in classes.items()]
    if len(classes) < len(plan.groups):
        tol = "that of the RPROP comparison" if options.tol is None else f"{options.tol:g}"
        sentences.append(f"On a scalable function, the gradient norm that ends a run is {tol}.")
    for libraries in plan.libraries:
        sentences.append(
            f"Runs were made with {', '.join(f'{name} {version}' for name, version in libraries.items())}."
        )
    return sentences


def methods_table(tally: Tally) -> Table:
    header = ("method", "stochastic", "how that is known", "repeats")
    data = []
    for method, entry in tally.plan.methods.items():
        if group := next((group for group, other in tally.cells if other == method), None):
            otherwise = "unknown" if entry.evidence == "imported" else "no"
            answer = "yes" if entry.stochastic else otherwise
            data.append(
                [method, answer, EVIDENCE.get(entry.evidence, entry.evidence), tally.plan.shape(group, method)[0]]
            )
    old = [m for m, entry in tally.plan.methods.items() if m in tally.without_history and entry.code not in ("", m)]
    note = UNCHECKED.format(names=" or ".join(old)) if old else ""
    return Table("methods", "Repeats", note, header, 3, [list(map(str, row)) for row in data], [header, *data])
