"""Analyze every network of a family, on one machine or on many.

A family numbers its networks from 0 (`family`, `parameters`). A plan cuts the numbers into chunks
(`plan`, `chunks`), and workers compute these (`executors`), either with compiled kernels (`batch`)
or with `analyze` (`full_analysis`). The chunks are saved (`store`) and summed (`accumulator`).
"""

from gfgraph.sweeps.result import Sweep
from gfgraph.sweeps.run import sweep

__all__ = ["Sweep", "sweep"]
