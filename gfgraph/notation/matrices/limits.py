"""How much input is read. `docs/input.md` lists these limits."""

from __future__ import annotations

from gfgraph.core.errors import LimitError
from gfgraph.core.limits import MAX_DIMENSION

MAX_FILE_BYTES = 512 * 2**20
"""Also for what a compressed file unpacks to."""
MAX_LINES = 2_000_000
MAX_TOKENS = 4_000_000
"""Of program text, where a run of numbers is one token."""
MAX_NESTING = 32
MAX_DIGITS = 4_000
MAX_MATRICES = 1_000


def check_bytes(size: int, what: str = "the file") -> None:
    if size > MAX_FILE_BYTES:
        raise LimitError(
            f"{what} is larger than the limit of {MAX_FILE_BYTES // 2**20} MiB; save the matrix "
            "alone, as integers"
        )


def check_matrix_count(count: int) -> None:
    if count > MAX_MATRICES:
        raise LimitError(
            f"the file holds more than {MAX_MATRICES:,} matrices, which is the limit; save the one "
            "that you want alone"
        )


def too_deep(place: str = "") -> LimitError:
    return LimitError(
        f"{place}the nesting is deeper than the limit of {MAX_NESTING} levels; a matrix needs two"
    )


def too_long(place: str = "") -> LimitError:
    return LimitError(
        f"{place}a number is longer than the limit of {MAX_DIGITS:,} digits; reduce it mod p first"
    )


def too_large(what: str = "the matrix") -> LimitError:
    return LimitError(f"{what} has more than {MAX_DIMENSION:,} rows or columns, which is the limit")
