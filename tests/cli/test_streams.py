import errno
import io
import os
import signal
import subprocess
import sys
import time

import pytest

from gfgraph import InputError
from gfgraph.cli import streams

RANDOM = "random --field 5 --agents 100 --seed 1"
posix = pytest.mark.skipif(sys.platform != "linux", reason="needs ulimit and /dev/full")


def shell(line, folder, **settings):
    line = line.replace("gfgraph", f'exec "{sys.executable}" -m gfgraph')
    done = subprocess.run(
        ["sh", "-c", line], cwd=folder, env=os.environ | settings, capture_output=True, timeout=120
    )
    return done.returncode, done.stdout, done.stderr.decode()


@posix
@pytest.mark.parametrize("unbuffered", [pytest.param("", marks=pytest.mark.slow), "1"])
@pytest.mark.parametrize(
    "line",
    [
        f"ulimit -f 1; gfgraph {RANDOM} > out",
        "gfgraph analyze example:small-sync --expect sync > /dev/full",
        "gfgraph --help > /dev/full",
        "gfgraph --version >&-",
    ],
)
def test_a_failed_write_gives_one_message_and_exit_code_2(tmp_path, line, unbuffered):
    code, _, errors = shell(line, tmp_path, PYTHONUNBUFFERED=unbuffered)
    assert (code, errors.count("\n")) == (2, 1)
    assert errors.startswith("gfgraph: cannot write standard output: ")


@posix
@pytest.mark.parametrize("redirection", ["2>/dev/full", "2>&-"])
def test_without_standard_error_the_exit_code_stands(tmp_path, redirection):
    assert shell(f"gfgraph analyze absent.toml {redirection}", tmp_path)[:2] == (2, b"")


@posix
def test_the_characteristic_polynomial_is_readable_under_cp1252(tmp_path):
    code, output, _ = shell("gfgraph analyze example:paper-1", tmp_path, PYTHONIOENCODING="cp1252")
    assert (code, b"lambda^" in output, b"\\u" in output) == (0, True, False)


@pytest.mark.parametrize(
    ("platform", "raised"), [("win32", BrokenPipeError), ("linux", InputError)]
)
def test_einval_is_a_closed_pipe_on_windows_alone(monkeypatch, platform, raised):
    def write(descriptor, data):
        raise OSError(errno.EINVAL, "Invalid argument")

    with monkeypatch.context() as patch, pytest.raises(raised):
        patch.setattr(sys, "platform", platform)
        patch.setattr(os, "write", write)
        streams._CheckedWriter(-1, is_output=True).write(b"text")


def test_stand_ins(monkeypatch):
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(io.BytesIO(), "ascii"))
    streams.prepare_streams()
    print("λ¹² ≠ θ·α ∈ ℤ, Aᵀx₁ 中 \udcff", end="", flush=True)
    assert sys.stdout.buffer.getvalue() == rb"lambda^12 != theta*alpha in Z, A^Tx_1 \u4e2d \udcff"


@pytest.mark.parametrize(
    ("command", "flags"),
    [
        ("analyze", {"--method", "--max-memory"}),
        ("export -o out.csv", {"--max-memory"}),
        ("orbit --from 0,0,0", set()),
        ("analyze --method algebra", set()),
        ("report -o a.html --method=algebra", set()),
    ],
)
@pytest.mark.parametrize("error", [MemoryError(), ImportError("a.so: failed to map segment")])
def test_advice_on_memory_names_only_the_commands_flags(run, monkeypatch, command, flags, error):
    def fail(*arguments, **options):
        raise error

    monkeypatch.setattr("gfgraph.io.read", fail)
    code, _, message = run(*command.split(), "example:small-sync")
    assert (code, message.startswith("gfgraph: out of memory")) == (3, True)
    assert {word.strip(",") for word in message.split() if word.startswith("--")} == flags


@posix
@pytest.mark.parametrize("limit", ["-v", "-d"])
def test_the_estimate_honours_ulimit(tmp_path, limit):
    rows = (" ".join("01"[j == i + 1] for j in range(30)) for i in range(30))
    (tmp_path / "a.txt").write_text("\n".join(rows))
    line = f"ulimit {limit} 2000000; gfgraph analyze a.txt --field 2 --method graph"
    code, _, message = shell(line, tmp_path)
    assert (code, "needs about 2.4 GB" in message) == (3, True)


@posix
def test_ctrl_c_during_an_export_leaves_no_file(tmp_path):
    rows = (" ".join("01"[j == i + 1] for j in range(17)) for i in range(17))
    (tmp_path / "a.txt").write_text("\n".join(rows))
    command = [sys.executable, "-m", "gfgraph", "export", "a.txt", "--field", "2", "-o", "a.gexf"]
    with subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.PIPE, text=True) as job:
        while job.poll() is None and not any(tmp_path.glob(".*.part")):
            time.sleep(0.01)
        time.sleep(0.1)
        job.send_signal(signal.SIGINT)
        assert "Traceback" not in job.communicate(timeout=60)[1]
    assert (job.returncode, [*tmp_path.iterdir()]) == (130, [tmp_path / "a.txt"])
