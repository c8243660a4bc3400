"""Digests of a user's files that change with what the code does, and not with its comments or its layout."""

import ast
import hashlib
import re
import site
import sys
import sysconfig
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

_M_TOKEN = re.compile(
    r"""
      (?P<skip>^[ \t]*[%#]\{[ \t]*\n(?s:.*?)^[ \t]*[%#]\}[ \t]*$ | [%#].* )
    | (?P<space>[ \t]+ | \.\.\..*\n)
    | (?<![\w)\]}.'])'(?:[^'\n]|'')*' | "(?:[^"\\\n]|\\.|"")*" | \w+ | .|\n
    """,
    re.VERBOSE | re.MULTILINE,
)


@dataclass(frozen=True)
class Source:
    path: str  # from the solver's folder, where it lies below that
    code: str


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:16]


def _tree(node: Any) -> Any:
    """Without docstrings, and without the empty fields that differ between versions of Python."""
    if isinstance(node, list):
        return [
            _tree(item) for item in node if not (isinstance(item, ast.Expr) and isinstance(item.value, ast.Constant))
        ]
    if isinstance(node, ast.Constant):
        return repr(node.value)
    if isinstance(node, ast.AST):
        return [type(node).__name__, *((name, _tree(value)) for name, value in ast.iter_fields(node) if value)]
    return node


def _m_tokens(content: bytes) -> list[str]:
    """A space is kept only within brackets, and only where it separates two entries."""
    text = re.sub(r"\r\n?", "\n", content.decode("utf-8-sig", errors="replace"))
    tokens: list[str] = []
    brackets: list[str] = []
    spaced = False
    for found in _M_TOKEN.finditer(text):
        if found.lastgroup:
            spaced = True
            continue
        token = ";" if found[0] == "\n" else found[0]
        is_sign = token in "+-" and not text[found.end() : found.end() + 1].isspace()
        starts_entry = is_sign or re.match(r"""[\w([{@'"]""", token)
        if spaced and brackets[-1:] in (["["], ["{"]) and starts_entry and re.search(r"""[\w)\]}'"]$""", tokens[-1]):
            tokens.append(",")
        if token in "([{":
            brackets.append(token)
        elif token in ")]}":
            del brackets[-1:]
        if token != ";" or tokens[-1:] not in ([], [";"]):
            tokens.append(token)
        spaced = False
    return tokens if tokens[-1:] == [";"] else [*tokens, ";"]


def code_digest(content: bytes, suffix: str) -> str:
    if suffix == ".m":
        return digest(repr(_m_tokens(content)).encode())
    with suppress(SyntaxError, ValueError):
        if suffix == ".py":
            return digest(repr(_tree(ast.parse(content))).encode())
    return digest(content)


def _version(path: Path) -> tuple[int, int]:
    status = path.stat()
    return status.st_mtime_ns, status.st_size


@lru_cache(4096)
def _file_digest(path: Path, _version: tuple[int, int]) -> str:
    return code_digest(path.read_bytes(), path.suffix)


def file_digest(path: Path) -> str | None:
    try:
        return _file_digest(path, _version(path))
    except OSError:
        return None


def sources_of(files: dict[str, Path], folder: Path | None) -> dict[str, Source]:
    def shown(path: Path) -> str:
        return path.relative_to(folder).as_posix() if folder and path.is_relative_to(folder) else str(path)

    return {name: Source(shown(path), code) for name, path in files.items() if (code := file_digest(path))}


@cache
def _library_folders() -> tuple[Path, ...]:
    ours = Path(__file__).resolve().parents[1]
    installed = [sysconfig.get_path(name) for name in ("purelib", "platlib", "stdlib", "platstdlib")]
    return (
        *(Path(p).resolve() for p in (*installed, site.getusersitepackages())),
        ours,
        ours.with_name("matlab_compat"),
    )


def own_file(module_name: str) -> Path | None:
    """The file of a loaded module, if it is the user's own and no installed library's."""
    file = getattr(sys.modules.get(module_name), "__dict__", {}).get("__file__")
    if not isinstance(file, str) or "site-packages" in file or "dist-packages" in file:
        return None
    path = Path(file).resolve()
    return None if any(path.is_relative_to(folder) for folder in _library_folders()) else path


@lru_cache(4096)
def _m_names(path: Path, _version: tuple[int, int]) -> frozenset[str]:
    return frozenset(re.findall(r"[A-Za-z]\w*", " ".join(_m_tokens(path.read_bytes()))))


def _m_candidates(name: str, folder: Path) -> Iterator[Path]:
    for suffix in (".m", ".oct", ".mex"):
        yield from (place / f"{name}{suffix}" for place in (folder, folder / "private"))
    for prefix in "+@":
        yield from (folder / f"{prefix}{name}").rglob("*.m")


def m_helpers(solver: Path, folders: Iterable[Path]) -> dict[str, Path]:
    """Every file in these folders that the solver names, in code or in a string, and every file that those name."""
    entries = {
        folder: {re.sub(r"^[+@]|\..*", "", p.name) for p in (*folder.glob("*"), *folder.glob("private/*"))}
        for folder in folders
    }
    found: dict[str, Path] = {}
    waiting = [solver]
    while waiting:
        file = waiting.pop()
        names = _m_names(file, _version(file)) - {solver.stem} if file.suffix == ".m" else frozenset()
        for folder, present in entries.items():
            for helper in (p for name in names & present for p in _m_candidates(name, folder) if p.is_file()):
                if (key := helper.relative_to(folder).as_posix()) not in found:
                    found[key] = helper
                    waiting.append(helper)
    return found
