"""The limits on how much input is read, and their errors. `docs/input.md` lists them."""

from __future__ import annotations

from gfgraph.core.errors import LimitError
from gfgraph.core.limits import MAX_DIMENSION

MAX_FILE_BYTES = 512 * 2**20
"""The largest file, and also the most that a compressed file may unpack to."""
MAX_LINES = 2_000_000
MAX_TOKENS = 4_000_000
"""The most tokens in a script, where a run of numbers is one token."""
MAX_NESTING = 32
MAX_DIGITS = 4_000
MAX_MATRICES = 1_000


def check_bytes(size: int, what: str = "the file") -> None:
    """Raise `LimitError` if `size`, in bytes, is above `MAX_FILE_BYTES`.

    `what` is the subject of the message, as in "the file is larger than the limit".
    """
    if size > MAX_FILE_BYTES:
        raise LimitError(
            f"{what} is larger than the limit of {MAX_FILE_BYTES // 2**20} MiB; save the matrix "
            "alone, as integers"
        )


def check_matrix_count(count: int) -> None:
    """Raise a `LimitError` if `count` is above `MAX_MATRICES`, the most that a file may hold."""
    if count > MAX_MATRICES:
        raise LimitError(
            f"the file holds more than {MAX_MATRICES:,} matrices, which is the limit; save the one "
            "that you want alone"
        )


def nesting_error(place: str = "") -> LimitError:
    """Return the error for brackets nested too deeply; `place` is a prefix like `line 3: `."""
    return LimitError(
        f"{place}the nesting is deeper than the limit of {MAX_NESTING} levels; a matrix needs two"
    )


def too_many_digits_error() -> LimitError:
    """Return the error for a number with too many digits."""
    return LimitError(
        f"a number is longer than the limit of {MAX_DIGITS:,} digits; reduce it mod p first"
    )


def too_large_error(what: str = "the matrix") -> LimitError:
    """Return the error for a matrix, called `what`, that has too many rows or columns."""
    return LimitError(f"{what} has more than {MAX_DIMENSION:,} rows or columns, which is the limit")
