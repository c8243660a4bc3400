"""This module knows how much memory work may take, so that hopeless input is refused before any is allocated."""

from contextlib import suppress
from pathlib import Path

from gkls2py.errors import InputError

ALWAYS_ALLOWED = 2**28  # This many bytes fit any computer, so smaller work does not ask the system.


def require_memory(numbers_held: int, what: str, cure: str) -> None:
    """Refuse work that needs more than half of the memory that this process may use."""
    needed = 8 * numbers_held
    if needed < ALWAYS_ALLOWED:
        return
    import psutil

    allowed = min([psutil.virtual_memory().total, *container_limits(Path("/"))]) / 2
    if needed > allowed:
        raise InputError(
            f"{what} would need {needed / 1e9:,.1f} GB, and the limit is half of this computer's memory, "
            f"{allowed / 1e9:.1f} GB. {cure}"
        )


def container_limits(root: Path) -> list[int]:
    """Return the limits in bytes that a container or a batch system has set, as Linux's control groups give them.

    A limit may be set on this process's own group or on any group above it. Both versions of the layout are read.
    """
    limits = []
    with suppress(OSError):
        for line in (root / "proc/self/cgroup").read_text("utf-8").splitlines():
            _, controllers, group = line.split(":", 2)
            if controllers and "memory" not in controllers.split(","):
                continue
            top = root / "sys/fs/cgroup" / ("memory" if controllers else "")
            name = "memory.limit_in_bytes" if controllers else "memory.max"
            own = Path(group.lstrip("/"))
            for folder in (own, *own.parents):
                with suppress(OSError, ValueError):  # A group without a limit has no such file, or says "max".
                    limits.append(int((top / folder / name).read_text("ascii")))
    return limits
