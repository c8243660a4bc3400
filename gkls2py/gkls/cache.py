"""This module makes numba's cache on disk harmless: what is damaged or cannot be written only costs a compilation."""

import pickle
import zlib
from contextlib import suppress
from typing import Any

from numba.core import caching, serialize


class _Checksummed(caching.CompileResultCacheImpl):
    """This stores machine code with a checksum, because damaged code would end the process as it is loaded."""

    def reduce(self, result: Any) -> tuple[int, bytes]:
        content = serialize.dumps(super().reduce(result))
        return zlib.crc32(content), content

    def rebuild(self, target_context: Any, stored: tuple[int, bytes]) -> Any:
        checksum, content = stored
        return super().rebuild(target_context, pickle.loads(content)) if zlib.crc32(content) == checksum else None


class ForgivingCache(caching.FunctionCache):
    """This cache treats an entry that it cannot read as missing, and ignores a failure to write one."""

    _impl_class = _Checksummed

    def load_overload(self, signature: Any, target_context: Any) -> Any:
        try:
            return super().load_overload(signature, target_context)
        except Exception:
            with suppress(OSError):
                self.flush()  # This writes a new index, so that the next save works.
            return None

    def save_overload(self, signature: Any, result: Any) -> None:
        with suppress(Exception):
            super().save_overload(signature, result)
