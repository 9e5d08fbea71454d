import os
import signal
import subprocess
import sys

import pytest

from gfgraph import LimitError, read
from gfgraph.algebra.cycles.factoring import slow_factors
from gfgraph.core.budget import Budget
from gfgraph.core.child_processes import ChildFailure, ChildTimeout, run_child
from gfgraph.core.results import NotComputed
from gfgraph.io.readers.topology_files import read_topology


def test_the_child_imports_from_the_parents_path_wherever_it_runs(tmp_path, monkeypatch):
    (tmp_path / "λ").mkdir()
    (tmp_path / "λ" / "doubling.py").write_text("print(2 * input(), end='')")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", ["λ", *sys.path])
    assert run_child("work", "import doubling", b"ab", 60, cwd=tmp_path.parent)[0] == b"abab"


@pytest.mark.parametrize(
    ("program", "words", "crashed"),
    [
        ("import absent", "No module named 'absent'", False),
        ("import os; os.abort()", "exit code", True),
    ],
)
def test_a_failure_gives_its_cause(tmp_path, program, words, crashed):
    with pytest.raises(ChildFailure, match=f"work failed .*{words}") as caught:
        run_child("work", program, b"", 60, cwd=tmp_path)
    assert caught.value.crashed is crashed


def test_a_timeout_is_no_failure():
    with pytest.raises(ChildTimeout, match=r"work did not finish in 0\.1 s"):
        run_child("work", "while True: pass", b"", 0.1)


@pytest.mark.skipif(os.name != "posix", reason="sends SIGINT")
def test_ctrl_c_ends_the_child(monkeypatch):
    children, start = [], subprocess.Popen
    monkeypatch.setattr(
        subprocess, "Popen", lambda *a, **k: children.append(start(*a, **k)) or children[-1]
    )
    program = f"import os, time; input(); os.kill({os.getpid()}, signal.SIGINT); time.sleep(60)"
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            run_child("work", program, b"go\n", 60)
    finally:
        signal.signal(signal.SIGINT, before)
    assert children[0].returncode == -signal.SIGKILL


def test_a_broken_library_is_not_taken_for_a_limit_or_for_damage(tmp_path, monkeypatch):
    for name in ("flint", "pygraphviz", "scipy"):
        (tmp_path / f"{name}.py").write_text("raise ImportError('a broken install')")
    (tmp_path / "g.dot").write_text("digraph { 1 -> 2 }")
    (tmp_path / "a.mat").write_bytes(b"MATLAB 5.0 MAT-file".ljust(124) + b"\0\1IM")
    monkeypatch.syspath_prepend(tmp_path)
    with pytest.raises(NotComputed, match="a broken install"):
        slow_factors(35, "n", Budget(60))
    with pytest.raises(LimitError, match="a broken install"):
        read_topology(tmp_path / "g.dot")
    with pytest.raises(LimitError, match="a broken install"):
        read(tmp_path / "a.mat", field=2)
