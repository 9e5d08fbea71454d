"""Moved to `gfgraph.notation.matrices`."""

# ruff: noqa: F401
from gfgraph.notation.matrices.numbers import Numbers, plain_characters
