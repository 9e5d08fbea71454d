"""The former home of `Rounds`."""

from gfgraph.algebra.linear.rounds import Rounds

__all__ = ["Rounds"]
