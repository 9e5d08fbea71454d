"""Moved to `gfgraph.notation.matrices`."""

# ruff: noqa: F401
from gfgraph.notation.matrices.stated import require_sums_of_ones_agree
