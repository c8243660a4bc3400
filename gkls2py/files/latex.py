"""A table in LaTeX that needs no package, and fits the text of an `article` page."""

import math
import re
import unicodedata
from collections.abc import Iterator, Sequence
from functools import cache

from gkls2py.files.table_formats import Places

TEXT_WIDTH, COLUMN_GAP = 345, 8  # These are in points, as in LaTeX's class article.
FONTS = {r"\normalsize": 10, r"\small": 9.25, r"\footnotesize": 8.5}  # An em of each font has this many points.
WIDEST_CELL = 14  # Text that is wider than this many em is wrapped.
ROOM_FOR_KEYS = 30  # The columns that every part of a split table repeats take at most this many em together.
LINES_ON_A_PAGE = 44

SYMBOLS = {
    **{mark: f"\\{mark}" for mark in "&%$#_{}"},
    **{"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}", "|": r"\textbar{}"},
    **{"<": r"\textless{}", ">": r"\textgreater{}", "[": "{[}", "*": "{*}", '"': "''", "–": "{--}", "—": "{---}"},
    **{"≤": r"$\le$", "≥": r"$\ge$", "×": r"$\times$", "±": r"$\pm$", "∞": r"$\infty$", "−": "$-$", "’": "'"},
    **{"ß": r"\ss{}", "ø": r"\o{}", "Ø": r"\O{}", "ł": r"\l{}", "Ł": r"\L{}", "æ": r"\ae{}", "²": "$^2$", "³": "$^3$"},
    "≈": r"$\approx$",
}
FORMULAS = {"Δ^(1/n)": r"$\Delta^{1/n}$"}
# A cell of figures is a number, perhaps with a power of ten, and then perhaps failures and marks. A count of
# things, such as "8 functions", is text.
FIGURE = re.compile(r"(?!\d+ [a-z])([>≤×]?-?\d[\d.]*)(?:e([-+]\d+))?( .*)?")
ACCENTS = dict(
    zip("\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327", "`'^~=u.\"rHvc", strict=True)
)
GREEK = "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΥΦΨΩ"  # These letters have a command in LaTeX.


@cache
def _character(character: str) -> str:
    """Return the LaTeX code for one character. An accented letter is built from its letter and its accents."""
    if character in SYMBOLS:
        return SYMBOLS[character]
    decomposed = unicodedata.normalize("NFKD", character)
    letter = decomposed[0]
    marks = decomposed[1:]
    if letter in GREEK and not marks:
        name = unicodedata.name(letter).split()[-1].lower().replace("lamda", "lambda")
        return f"$\\{name.capitalize() if letter.isupper() else name}$"
    if not (letter.isascii() and letter.isprintable() and all(mark in ACCENTS for mark in marks)):
        return f"(U+{ord(character):04X})"
    text = SYMBOLS.get(letter, letter)
    for mark in marks:
        text = f"\\{ACCENTS[mark]}{{{text}}}"
    return text


def escaped(text: str) -> str:
    """Return text as LaTeX code. A character that plain LaTeX lacks is shown by its number in Unicode."""
    code = "".join(map(_character, unicodedata.normalize("NFC", text)))
    for formula, mathematics in FORMULAS.items():
        code = code.replace("".join(map(_character, formula)), mathematics)
    return code.replace("$$", "${}$").replace("--", "-{}-")


def _width(text: str) -> float:
    """Return an estimate of a text's width in em, which is rather too large than too small."""

    def of(character: str) -> float:
        if _character(character).startswith("(U+"):
            return 5.2
        if character in " .,:;()[]-fijlrst":
            return 0.39
        if character.isdigit():
            return 0.5
        if character in "mwMW@%":
            return 1.03
        return 0.56 if character.isascii() and character.islower() else 0.8

    return sum(map(of, text))


def _cell(text: str, is_bold: bool, widest: float = WIDEST_CELL) -> tuple[str, float]:
    """Return a cell's code and its width."""
    if is_bold:
        return rf"\textbf{{{escaped(text)}}}", 1.16 * _width(text)
    if _width(text) <= widest:
        return escaped(text), _width(text)
    return rf"\parbox[t]{{{widest}em}}{{\raggedright {_breakable(text)}\strut}}", widest


def _figures(texts: Sequence[str], are_bold: Sequence[bool]) -> list[tuple[str, float]]:
    """Return the cells of a column of figures. What follows a number gets a box of one width, so the digits line up."""
    found = [FIGURE.fullmatch(text) for text in texts]
    room = max((_width(match[3] or "") for match in found if match), default=0.0)
    cells = []
    for text, match, is_bold in zip(texts, found, are_bold, strict=True):
        if not match or _width(match[1]) + room > 1.5 * WIDEST_CELL:
            cells.append(_cell(text, is_bold))
            continue
        number, exponent, rest = match.groups("")
        code = escaped(number.replace("-", "−")).replace(SYMBOLS[">"], "$>$")
        code = rf"\textbf{{{code}}}" if is_bold else code
        width = (1.16 if is_bold else 1) * _width(number.replace("-", "−")) + room
        if exponent:
            code += rf"${{}}\cdot10^{{{int(exponent)}}}$"
            width += 2.2 + 0.45 * len(str(int(exponent)))
        cells.append((code + (rf"\makebox[{room:.2f}em][l]{{{escaped(rest)}}}" if room else ""), width))
    return cells


def _breakable(text: str) -> str:
    """Return text as LaTeX code in which a line may break after every sign, and within any long word."""
    return r"\hspace{0pt}".join(map(escaped, re.findall(r"[A-Za-z0-9]{1,8}\W?|.", text)))


def _remark(text: str) -> str:
    """Return a paragraph for below a table. It may name a method whose label is wider than a line."""
    words = (_breakable(word) if _width(word) > WIDEST_CELL else escaped(word) for word in text.split(" "))
    return rf"{{\raggedright\footnotesize {' '.join(words)}\par}}"


def latex_notes(paragraphs: Sequence[str]) -> str:
    return "\\par\\smallskip\n".join(map(_remark, paragraphs))


def _heading(text: str, column: Sequence[tuple[str, float]]) -> tuple[str, float]:
    """Return a column's heading. Above numbers that are narrower than it, it takes two lines."""
    first, _, second = text.rpartition(" ")
    if not first or not max(width for _, width in column) < _width(text) <= WIDEST_CELL:
        return _cell(text, is_bold=False)
    return rf"\shortstack[r]{{\strut {escaped(first)}\\{escaped(second)}}}", max(_width(first), _width(second))


def _fits(widths: Sequence[float], em: float) -> bool:
    return em * sum(widths) + COLUMN_GAP * len(widths) <= TEXT_WIDTH


def _column_groups(widths: Sequence[float], left: int, em: float) -> list[list[int]]:
    """Split the columns into groups that fit side by side. Each group starts with the text columns."""
    groups = [list(range(left))]
    for column in range(left, len(widths)):
        if len(groups[-1]) > left and not _fits([widths[c] for c in (*groups[-1], column)], em):
            groups.append(list(range(left)))
        groups[-1].append(column)
    return groups


def _pages(rows: Sequence[Sequence[str]], widest: float) -> Iterator[slice]:
    """Split the rows into runs that each fit a page."""
    start = lines = 0
    for row, texts in enumerate(rows):
        longest = max(map(_width, texts))
        height = 1 if longest <= widest else math.ceil(1.4 * longest / widest)  # Wrapped lines are not full.
        if lines + height > LINES_ON_A_PAGE and lines:
            yield slice(start, row)
            start = row
            lines = 0
        lines += height
    yield slice(start, len(rows))


def _tabular(lines: Sequence[Sequence[str]], columns: Sequence[int], left: int) -> str:
    head, *body = (" & ".join(line[column] for column in columns) + r" \\" for line in lines)
    alignment = "l" * left + "r" * (len(columns) - left)
    start = rf"\noindent\begin{{tabular}}{{{alignment}}}"
    return "\n".join([start, r"\hline", head, r"\hline", *body, r"\hline", r"\end{tabular}"])


def latex_table(
    header: Sequence[str], rows: Sequence[Sequence[str]], left: int, bold: Places = (), remarks: Sequence[str] = ()
) -> str:
    """Return a table in the largest font that fits. One that is still too wide, or too long, is cut into several."""
    widest = min(WIDEST_CELL, ROOM_FOR_KEYS // left)
    cells = [
        [_cell(text, (row, column) in bold, widest) for column, text in enumerate(line)]
        for row, line in enumerate((header, *rows), -1)
    ]
    for column in range(left, len(header)):
        figures = _figures([row[column] for row in rows], [(row, column) in bold for row in range(len(rows))])
        for line, figure in zip(cells[1:], figures, strict=True):
            line[column] = figure
        cells[0][column] = _heading(header[column], [line[column] for line in cells[1:]])
    widths = [max(width for _, width in column) for column in zip(*cells, strict=True)]
    font = next((font for font, em in FONTS.items() if _fits(widths, em)), r"\footnotesize")
    head, *body = ([code for code, _ in line] for line in cells)
    blocks = [
        _tabular([head, *body[page]], columns, left)
        for columns in _column_groups(widths, left, FONTS[font])
        for page in _pages(rows, widest)
    ]
    blocks += map(_remark, remarks)
    content = "\\par\\smallskip\n".join(blocks)
    return f"{{{font}\\setlength{{\\tabcolsep}}{{{COLUMN_GAP // 2}pt}}%\n{content}}}\n"
