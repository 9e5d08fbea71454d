"""Moved to `gfgraph.notation.matrices`."""

# ruff: noqa: F401
from gfgraph.notation.matrices.grid import grid_matrices
