"""How much memory enumeration may take, and the refusal when it needs more."""

from __future__ import annotations

import math
import sys
from collections.abc import Iterator
from pathlib import Path

from gfgraph.core.numbers.integers import counted

PLAIN_BYTES = 96
"""The peak for each state on the NumPy path, with every array and finding read."""
TREE_BYTES = 64
_SAFE_SHARE = 0.8
_ALWAYS_FREE = 2**24
_CGROUP_FILES = {
    "": ("memory.max", "memory.current", "inactive_file"),
    "memory": ("memory.limit_in_bytes", "memory.usage_in_bytes", "total_inactive_file"),
}


def compiled_bytes(states: int) -> int:
    """The peak on the compiled path: a byte and nine bits a state, and tables and buffers."""
    return 17 * states // 8 + 64 * int(states ** (2 / 3)) + 2**24


def union_bytes(states: int, modes: int) -> int:
    return states * (96 + 32 * modes)


def shortfall(needed: int, max_memory: int | None) -> str | None:
    """None if that many bytes may be taken, else a phrase that says why not."""
    if max_memory is None and needed <= _ALWAYS_FREE:
        return None
    allowed = int(_SAFE_SHARE * free_memory()) if max_memory is None else max_memory
    if needed <= allowed:
        return None
    limit = "is safely free" if max_memory is None else "is allowed"
    return f"needs about {_amount(needed)} of memory, and {_amount(allowed)} {limit}"


def free_memory() -> int:
    """What the machine has free, or less if the container or `ulimit` leaves less."""
    import psutil

    return max(0, min([psutil.virtual_memory().available, *container_room(), *_ulimit_room()]))


def _ulimit_room() -> Iterator[int]:
    """The room under `ulimit -v` and `ulimit -d`."""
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


def container_room(root: Path = Path("/")) -> Iterator[int]:
    """The room under each memory limit of this process's control groups, version 1 or 2."""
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
                yield from _room(path, *_CGROUP_FILES[controller])


def _room(folder: Path, limit: str, usage: str, reclaimable: str) -> Iterator[int]:
    try:
        room = int((folder / limit).read_text()) - int((folder / usage).read_text())
    except (OSError, ValueError):  # no such group, or the limit is "max"
        return
    try:
        words = (folder / "memory.stat").read_text().split()
        room += int(words[words.index(reclaimable) + 1])
    except (OSError, ValueError):
        pass
    yield room


def _amount(size: int) -> str:
    if size >= 10**18:
        return f"10^{math.floor(math.log10(size))} bytes"
    for unit, scale in (("TB", 10**12), ("GB", 10**9), ("MB", 10**6), ("kB", 10**3)):
        if size >= scale:
            return f"{size / scale:,.1f} {unit}"
    return counted(size, "byte")
