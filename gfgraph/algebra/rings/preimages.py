"""The former home of `preimages` over Z/n."""

from gfgraph.algebra.linear.preimages import preimages

__all__ = ["preimages"]
