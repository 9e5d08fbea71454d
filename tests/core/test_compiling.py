import os
import subprocess
import sys

import pytest

PROGRAM = """
import numba, numpy as np
from gfgraph.core.compiling import kernel_helper, kernel

@kernel_helper
def twice(x):
    return 2 * x

@kernel
def total(n):
    return twice(max(np.ones(n, np.int64).sum(), 1))

print(total(21), len(total.stats.cache_hits), numba.config.DISABLE_JIT)
"""


@pytest.fixture
def run(tmp_path):
    (tmp_path / "program.py").write_text(PROGRAM)

    def run_program(**settings):
        env = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache"), "NUMBA_DISABLE_JIT": "0"}
        command = [sys.executable, tmp_path / "program.py"]
        return subprocess.check_output(command, env=env | settings, text=True).strip()

    return run_program


def flip_a_byte(path):
    data = bytearray(path.read_bytes())
    data[len(data) // 3] ^= 1
    path.write_bytes(data)


@pytest.mark.slow
def test_a_damaged_cache_is_mended_and_an_unwritable_one_passed_over(run, tmp_path):
    assert run() == "42 0 0"
    (index,), (code,) = tmp_path.rglob("*.nbi"), tmp_path.rglob("*.nbc")
    for damage in (lambda: index.write_bytes(b""), lambda: flip_a_byte(code)):
        damage()
        assert (run(), run()) == ("42 0 0", "42 1 0")
    index.unlink()
    index.mkdir()
    assert run() == "42 0 0"


def test_disabling_the_jit_spares_the_kernels_and_stays_set(run):
    assert run(NUMBA_DISABLE_JIT="1") == "42 0 1"
