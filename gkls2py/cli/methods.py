"""gkls2py methods"""

from gkls2py.cli.output import print_table

EXAMPLES = ("methods",)


def command() -> None:
    """List the optimizers, with what each needs and its options."""
    from gkls2py.methods.registry import FAMILIES

    for family, methods in FAMILIES.items():
        rows = [(m.name, m.uses + ", box" * m.is_global, "n²" if m.matrices else "n", m.summary) for m in methods]
        print_table((family, "uses", "memory", ""), rows, range(4))
        print()
    sharing: dict[tuple[str, ...], list[str]] = {}
    for method in (method for methods in FAMILIES.values() for method in methods if method.options):
        sharing.setdefault(tuple(method.defaults), []).append(method.name)
    print("Options, besides tol, maxiter, maxfev and maxtime:")
    for options, names in sharing.items():
        print(f"  {', '.join(names)}\n      {', '.join(options)}")
