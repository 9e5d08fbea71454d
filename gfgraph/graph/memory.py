"""How much memory enumeration may take, and the refusal when it needs more."""

from __future__ import annotations

import math
import sys
from collections.abc import Iterator
from pathlib import Path

from gfgraph.core.numbers.integers import pluralize

PLAIN_BYTES = 96
"""The peak bytes for each state on the NumPy path, with every array and result read."""
TREE_BYTES = 64
"""The bytes for each state that comparing the trees takes."""
_SAFE_SHARE = 0.8
_ALWAYS_FREE = 2**24
_CGROUP_FILES = {
    "": ("memory.max", "memory.current", "inactive_file"),
    "memory": ("memory.limit_in_bytes", "memory.usage_in_bytes", "total_inactive_file"),
}


def compiled_bytes(states: int) -> int:
    """Return the peak bytes of a `CompiledGraph`: a byte and nine bits a state, and its tables."""
    return 17 * states // 8 + 64 * int(states ** (2 / 3)) + 2**24


def union_bytes(states: int, modes: int) -> int:
    """Return the peak bytes of a `UnionGraph` with these numbers of states and modes."""
    return states * (96 + 32 * modes)


def shortfall(needed: int, max_memory: int | None) -> str | None:
    """Return None if `needed` bytes may be taken, or else a phrase "needs about ..." for a refusal.

    `max_memory` is the limit in bytes. None stands for a safe share of what is free.
    """
    if max_memory is None and needed <= _ALWAYS_FREE:
        return None
    allowed = int(_SAFE_SHARE * free_memory()) if max_memory is None else max_memory
    if needed <= allowed:
        return None
    limit = "is safely free" if max_memory is None else "is allowed"
    return f"needs about {_format_bytes(needed)} of memory, and {_format_bytes(allowed)} {limit}"


def free_memory() -> int:
    """Return the bytes that the machine has free, or fewer if a container or `ulimit` binds."""
    import psutil

    return max(
        0, min([psutil.virtual_memory().available, *container_free_bytes(), *_ulimit_free_bytes()])
    )


def _ulimit_free_bytes() -> Iterator[int]:
    """Yield the bytes that may still be taken under each of `ulimit -v` and `-d` that is set.

    Up to half of what is left is held back, for what Numba and threads map. Nothing is yielded on
    Windows.
    """
    if sys.platform != "win32":
        import resource

        import psutil

        used = psutil.Process().memory_info()
        # Numba and each thread map far more than they touch.
        reserve = 2**26 * (psutil.cpu_count() or 1) + 2**28 * ("numba" not in sys.modules)
        limits = {resource.RLIMIT_AS: used.vms, resource.RLIMIT_DATA: getattr(used, "data", 0)}
        for limit, taken in limits.items():
            if (most := resource.getrlimit(limit)[0]) != resource.RLIM_INFINITY:
                yield max(most - taken - reserve, (most - taken) // 2)


def container_free_bytes(root: Path = Path("/")) -> Iterator[int]:
    """Yield the bytes that are left under each memory limit of this process's control groups.

    Both versions 1 and 2 are read. `root` is the directory that holds `proc` and `sys`.
    """
    try:
        memberships = (root / "proc/self/cgroup").read_text().splitlines()
    except OSError:
        return
    for line in memberships:
        controller, _, group = line.partition(":")[2].partition(":")
        if controller in _CGROUP_FILES:
            # A limit on any ancestor binds too, and a container sees its own group as the root.
            own = Path(group.lstrip("/"))
            for folder in (own, *own.parents):
                path = root / "sys/fs/cgroup" / controller / folder
                yield from _group_free_bytes(path, *_CGROUP_FILES[controller])


def _group_free_bytes(folder: Path, limit: str, usage: str, reclaimable: str) -> Iterator[int]:
    """Yield the bytes that are left in the control group at `folder`, if it has a limit.

    `limit` and `usage` name files there. `reclaimable` is the key in `memory.stat` of cached bytes
    that count as free.
    """
    try:
        free = int((folder / limit).read_text()) - int((folder / usage).read_text())
    except (OSError, ValueError):  # no such group, or the limit is "max"
        return
    try:
        words = (folder / "memory.stat").read_text().split()
        free += int(words[words.index(reclaimable) + 1])
    except (OSError, ValueError):
        pass
    yield free


def _format_bytes(size: int) -> str:
    """Return a number of bytes as text with a decimal unit, such as "1.5 GB"."""
    if size >= 10**18:
        return f"10^{math.floor(math.log10(size))} bytes"
    for unit, scale in (("TB", 10**12), ("GB", 10**9), ("MB", 10**6), ("kB", 10**3)):
        if size >= scale:
            return f"{size / scale:,.1f} {unit}"
    return pluralize(size, "byte")
