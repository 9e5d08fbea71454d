"""Read networks from files; write networks, results and graphs."""

from gfgraph.io.readers.reading import read
from gfgraph.io.writers.exporting import export
from gfgraph.io.writers.writing import system_text, write

__all__ = ["export", "read", "system_text", "write"]
