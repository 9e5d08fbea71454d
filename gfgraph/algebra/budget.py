"""The former home of `Budget`."""

from gfgraph.core.budget import Budget

__all__ = ["Budget"]
