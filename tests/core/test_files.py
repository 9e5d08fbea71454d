import io
import os

import pytest

import gfgraph
from gfgraph import InputError
from gfgraph.core.files import atomic_writer, write_atomically
from gfgraph.io.readers.topology_files import read_topology


def test_an_interrupted_write_leaves_the_old_file_and_no_draft(tmp_path):
    path = tmp_path / "out.txt"
    write_atomically(path, "old")
    with pytest.raises(KeyboardInterrupt), atomic_writer(path) as file:
        file.write(b"half of the n")
        raise KeyboardInterrupt
    assert path.read_text() == "old"
    assert list(tmp_path.iterdir()) == [path]


def test_a_missing_folder_or_a_folder_is_bad_input(tmp_path):
    for path in (tmp_path / "missing" / "out.txt", tmp_path):
        with pytest.raises(InputError, match="cannot write"):
            write_atomically(path, "text")


def test_a_replaced_file_keeps_its_permissions(tmp_path):
    path = tmp_path / "out.txt"
    path.touch(0o600)
    mode = path.stat().st_mode
    write_atomically(path, "new")
    assert (path.read_text(), path.stat().st_mode) == ("new", mode)


def test_a_read_only_file_is_left_alone(tmp_path, monkeypatch):
    path = tmp_path / "out.txt"
    path.write_text("old")
    monkeypatch.setattr(os, "access", lambda *_: False)  # root may write to any file
    with pytest.raises(InputError, match="read-only"):
        write_atomically(path, "new")
    assert path.read_text() == "old"


@pytest.mark.parametrize("path", [None, 3, io.StringIO(), "a\0.toml", "\ud800.toml"])
def test_what_is_no_path_is_bad_input(path):
    network = gfgraph.read("example:small-sync")
    for call in (
        lambda: gfgraph.read(path),
        lambda: gfgraph.write(network, path),
        lambda: gfgraph.export(gfgraph.transition_graph(network), path),
        lambda: gfgraph.write_report(network, path),
        lambda: gfgraph.plot.save(network, path),
        lambda: read_topology(path),
    ):
        with pytest.raises(InputError):
            call()
