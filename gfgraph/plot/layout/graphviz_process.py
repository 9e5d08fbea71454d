"""Run the Graphviz that pygraphviz bundles, in a process that a time limit can end."""

from __future__ import annotations

import os
import tempfile
from html import escape
from pathlib import Path

import matplotlib

from gfgraph.core.child_processes import ChildFailure, ChildTimeout, run_child
from gfgraph.core.progress import progress_task
from gfgraph.plot.option_types import DEFAULT_TIME_LIMIT
from gfgraph.plot.scene.fonts import FOLDER
from gfgraph.plot.scene.frame import DoesNotFit

_CHILD = """
import sys, pygraphviz
for dot in sys.stdin.buffer.read().decode().split(chr(12)):
    sys.stdout.buffer.write(pygraphviz.AGraph(string=dot).draw(format={!r}, prog={!r}))
"""
_FONTS = "<fontconfig><dir>{}</dir><cachedir>{}</cachedir></fontconfig>"


def run_graphviz(dot: str, program: str, output: str, seconds: float = DEFAULT_TIME_LIMIT) -> bytes:
    """Run a Graphviz program, such as "neato", on DOT text, and return its output.

    `output` is the format, such as "plain" or "svg". Several graphs may be separated by form feeds,
    and their outputs follow each other. Graphviz sees only Matplotlib's fonts, so its measures are
    the same on every machine. Raises `DoesNotFit` if it crashes or takes over `seconds`. Any other
    failure of the child process raises `ChildFailure`.
    """
    cache = Path(matplotlib.get_cachedir(), "gfgraph-fontconfig")
    with tempfile.TemporaryDirectory() as folder, progress_task(f"Running Graphviz's {program}"):
        fonts = Path(folder, "fonts.conf")
        fonts.write_text(_FONTS.format(escape(str(FOLDER)), escape(str(cache))), encoding="utf-8")
        what, code = f"Graphviz's {program}", _CHILD.format(output, program)
        environment = {**os.environ, "FONTCONFIG_FILE": str(fonts)}
        try:
            return run_child(what, code, dot.encode(), seconds, env=environment)[0]
        except ChildTimeout as error:
            raise DoesNotFit(str(error)) from None
        except ChildFailure as error:
            if error.crashed:  # Graphviz itself fell over, and another view may do
                raise DoesNotFit(str(error)) from None
            raise
