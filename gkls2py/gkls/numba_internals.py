"""These are the private parts of numba that we use, each with a fallback on its public interface.

They make kernels quicker to compile and to call, and never change a result. A release of numba may drop any of them.
"""

from collections.abc import Callable
from contextlib import suppress
from typing import Any


def accepted_options(**options: Any) -> dict[str, Any]:
    """Return those of these undocumented options of `njit` that this numba has. It would refuse the others."""
    try:
        from numba.core.cpu import CPUTargetOptions
    except ImportError:
        return {}
    return {name: value for name, value in options.items() if hasattr(CPUTargetOptions, name)}


def on_compilation(notify: Callable[[Any], None]) -> None:
    """Have `notify` called with each function that numba starts to compile, if numba tells."""
    with suppress(ImportError, AttributeError, TypeError, ValueError):
        from numba.core import event

        class Listener(event.Listener):
            def on_start(self, started: Any) -> None:
                notify(started.data.get("dispatcher"))

            def on_end(self, ended: Any) -> None:
                pass

        event.register("numba:compile", Listener())


def cache_on_disk(kernel: Any) -> None:
    """Keep a kernel's machine code for later processes, if any folder for that is writable."""
    with suppress(RuntimeError, OSError):  # No folder is writable.
        try:
            from gkls2py.gkls.cache import ForgivingCache

            kernel._cache = ForgivingCache(kernel.py_func)
        except (ImportError, AttributeError, TypeError):
            kernel.enable_caching()  # This is what cache=True does.
