"""Run the Graphviz that pygraphviz bundles, in a process that a time limit can end."""

from __future__ import annotations

import os
import subprocess
import sys
import tempfile
from html import escape
from pathlib import Path

import matplotlib

from gfgraph.core.progress import task
from gfgraph.plot.choices import DEFAULT_TIME_LIMIT
from gfgraph.plot.scene.fonts import FOLDER
from gfgraph.plot.scene.frame import NoRoom

_CHILD = """
import sys, pygraphviz
graph = pygraphviz.AGraph(string=sys.stdin.buffer.read().decode())
sys.stdout.buffer.write(graph.draw(format=sys.argv[2], prog=sys.argv[1]))
"""
_FONTS = "<fontconfig><dir>{}</dir><cachedir>{}</cachedir></fontconfig>"


def run_graphviz(dot: str, program: str, output: str, seconds: float = DEFAULT_TIME_LIMIT) -> bytes:
    """Graphviz sees only Matplotlib's fonts, so its measures are the same on every machine."""
    cache = Path(matplotlib.get_cachedir(), "gfgraph-fontconfig")
    with tempfile.TemporaryDirectory() as folder, task(f"Running Graphviz's {program}"):
        fonts = Path(folder, "fonts.conf")
        fonts.write_text(_FONTS.format(escape(str(FOLDER)), escape(str(cache))), encoding="utf-8")
        try:
            done = subprocess.run(
                [sys.executable, "-P", "-c", _CHILD, program, output],
                input=dot.encode(),
                capture_output=True,
                timeout=seconds,
                env={**os.environ, "FONTCONFIG_FILE": str(fonts), "TZ": "UTC"},
            )
        except subprocess.TimeoutExpired:
            raise NoRoom(f"Graphviz's {program} did not finish in {seconds:g} s") from None
    if done.returncode:
        last_words = done.stderr.decode(errors="replace").strip().rpartition("\n")[2]
        raise NoRoom(
            f"Graphviz's {program} failed ({last_words or f'exit code {done.returncode}'})"
        )
    return done.stdout
