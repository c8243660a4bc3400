"""What the commands share when they print."""

from collections.abc import Iterable, Sequence


def examples(*lines: str) -> str:
    # \b stops the help formatter from joining the lines.
    return "\b\nExamples:\n" + "\n".join(f"  gkls2py {line}" for line in lines)


def print_table(header: Sequence[str], rows: Iterable[Sequence[str]], left: Sequence[int] = (0,)) -> None:
    """Aligned columns that are never wrapped or cut, whatever the terminal's width."""
    lines = [header, *rows]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    for line in (header, ["-" * width for width in widths], *lines[1:]):
        cells = (cell.ljust(widths[i]) if i in left else cell.rjust(widths[i]) for i, cell in enumerate(line))
        print("  ".join(cells).rstrip())
