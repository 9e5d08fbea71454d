"""Moved to `gfgraph.notation.matrices`."""

# ruff: noqa: F401
from gfgraph.notation.matrices.limits import (
    MAX_FILE_BYTES,
    MAX_LINES,
    MAX_NESTING,
    check_bytes,
    check_matrix_count,
    too_deep,
    too_large,
    too_long,
)
