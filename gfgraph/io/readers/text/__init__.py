"""Moved to `gfgraph.notation.matrices`."""

# ruff: noqa: F401
from gfgraph.notation.matrices.text import text_matrices, text_vector
