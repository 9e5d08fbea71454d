"""Moved to `gfgraph.notation.matrices`."""

# ruff: noqa: F401, I001
from gfgraph.notation.matrices.found import CONWAY, UNREAD, Found, choose, faulty, Written as Matrix
