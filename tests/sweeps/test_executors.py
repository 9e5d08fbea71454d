import json
import multiprocessing
import os
import signal
import socket
import subprocess
import threading
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import ExitStack, suppress
from typing import NamedTuple

import pytest

from gfgraph import InputError, LimitError
from gfgraph.sweeps import executors, sweep
from tests.sweeps.processes import is_gone, python, saved_chunks, wait_until

FAMILY = {"field": 3, "agents": 2, "dimension": 2, "samples": 2_400, "seed": 9}
COMMAND = ("-m", "gfgraph", "sweep", "--json", *(f"--{k}={v}" for k, v in FAMILY.items()))


@pytest.fixture(scope="module")
def reference(tmp_path_factory):
    """The result and the chunks of one worker."""
    out = tmp_path_factory.mktemp("reference")
    return sweep(**FAMILY, jobs=1, out=out).to_dict(), saved_chunks(out)


def finished(process):
    out, err = process.communicate(timeout=600)
    assert process.returncode == 0, err
    return json.loads(out)


def test_two_workers_give_the_same(tmp_path):
    options = FAMILY | {"samples": 300}
    one, two = (sweep(**options, jobs=jobs, out=tmp_path / str(jobs)) for jobs in (1, 2))
    assert one.to_dict() == two.to_dict() and len(saved_chunks(tmp_path / "1")) == 2
    assert saved_chunks(tmp_path / "1") == saved_chunks(tmp_path / "2")


def test_any_executor_takes_a_lambda_and_stays_open():
    options = {"field": 3, "agents": 2, "claim": lambda _, found: found.max_depth < 2}
    expected = sweep(**options, jobs=1)
    for executor in (
        ThreadPoolExecutor(2),
        ProcessPoolExecutor(2, multiprocessing.get_context("spawn")),
    ):
        with executor:
            assert sweep(**options, executor=executor) == expected
            assert executor.submit(abs, -1).result() == 1


def test_tasks_are_ranges_and_few_are_in_flight():
    class Counting(ThreadPoolExecutor):
        def submit(self, work, chunk):
            assert isinstance(chunk, range)
            submitted.append(super().submit(work, chunk))
            in_flight.append(sum(not future.done() for future in submitted))
            return submitted[-1]

    submitted, in_flight = [], []
    with Counting(1) as executor:
        sweep(field=2, agents=1, samples=1_100, executor=executor, jobs=1)
    assert max(in_flight) == 3 < len(submitted)


def test_a_script_needs_no_main_guard_and_workers_have_one_blas_thread(tmp_path):
    script = tmp_path / "script.py"
    script.write_text(
        "import os\n"
        "from gfgraph.sweeps import sweep\n"
        "print('started')\n"
        "parent = os.getpid()\n"
        "def claim(network, analysis):\n"
        "    return os.getpid() != parent and os.environ['OPENBLAS_NUM_THREADS'] == '1'\n"
        "print(sweep(field=2, agents=1, samples=257, claim=claim, jobs=2).claim_failures)\n"
    )
    with python(script) as process:
        assert process.communicate(timeout=120) == ("started\n0\n", "")


def test_a_claim_that_cannot_travel_is_refused():
    lock = threading.Lock()
    with pytest.raises(InputError, match="jobs=1"):
        sweep(field=2, agents=3, claim=lambda *_: lock, jobs=2)


def test_a_dead_local_worker_stops_the_sweep_with_a_message():
    with pytest.raises(LimitError, match="a worker was killed"):
        sweep(field=2, agents=3, claim=lambda *_: os._exit(1), jobs=2)


@pytest.mark.slow
def test_after_sigkill_the_workers_end_and_the_sweep_resumes(reference, tmp_path):
    command = (*COMMAND, "--jobs=2", "--out", tmp_path)
    with python(*command) as process:
        wait_until(lambda: saved_chunks(tmp_path))
        workers = process.children(recursive=True)
        process.kill()
        assert len(workers) >= 2
        wait_until(lambda: all(map(is_gone, workers)), 20)
    before = {path: path.stat().st_ino for path in tmp_path.glob("chunks/*.csv")}
    assert 0 < len(before) < len(reference[1])
    with python(*command) as process:
        assert (finished(process), saved_chunks(tmp_path)) == reference
    assert before == {path: path.stat().st_ino for path in before}


@pytest.mark.slow
def test_ctrl_c_ends_all_quietly(tmp_path):
    arguments = (*COMMAND, "--samples=10^8", "--jobs=2", "--out", tmp_path)
    with python(*arguments, start_new_session=True) as process:
        wait_until(lambda: len(saved_chunks(tmp_path)) > 3)
        workers = process.children(recursive=True)
        os.killpg(process.pid, signal.SIGINT)
        _, errors = process.communicate(timeout=30)
        assert process.returncode == 130 and "Traceback" not in errors
        wait_until(lambda: all(map(is_gone, workers)), 20)


def test_ctrl_c_while_the_workers_start_is_quiet():
    with python(*COMMAND, "--samples=10^8", "--jobs=2", start_new_session=True) as process:
        wait_until(lambda: any("LokyProcess" in str(c.cmdline()) for c in process.children()))
        time.sleep(0.1)  # they are importing now
        os.killpg(process.pid, signal.SIGINT)
        assert (process.communicate(timeout=60)[1], process.returncode) == ("", 130)


def test_a_ctrl_c_that_is_swallowed_still_ends_the_sweep():
    def claim(*_):
        with suppress(KeyboardInterrupt):
            signal.raise_signal(signal.SIGINT)
        return True

    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            sweep(field=2, agents=1, claim=claim)
    finally:
        signal.signal(signal.SIGINT, before)


@pytest.mark.slow
def test_the_batch_engine_gives_the_same_on_two_workers(tmp_path):
    options = FAMILY | {"samples": 140_000, "claim": "period < 80"}
    one, two = (sweep(**options, jobs=jobs, out=tmp_path / str(jobs)) for jobs in (1, 2))
    assert one == two == sweep(**options, out=tmp_path / "1") and one.sampled and one.sparsest
    assert saved_chunks(tmp_path / "1") == saved_chunks(tmp_path / "2")


class Cluster(NamedTuple):
    address: str
    scheduler: subprocess.Popen
    workers: list


@pytest.fixture
def cluster(tmp_path_factory):
    """A scheduler and two worker processes, all on the loopback address."""
    import distributed

    folder = tmp_path_factory.mktemp("dask")
    shared = ("--host=127.0.0.1", "--no-dashboard", "--dashboard-address=127.0.0.1:0")
    shared += (f"--scheduler-file={folder / 'scheduler.json'}",)
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL, "cwd": folder}
    worker = ("-m", "dask", "worker", "--nthreads=1", "--no-nanny", f"--local-directory={folder}")
    with ExitStack() as stack:
        scheduler = stack.enter_context(
            python("-m", "dask", "scheduler", "--port=0", *shared, **quiet)
        )
        workers = [stack.enter_context(python(*worker, *shared, **quiet)) for _ in range(2)]
        wait_until((folder / "scheduler.json").exists)
        with distributed.Client(scheduler_file=str(folder / "scheduler.json")) as client:
            client.wait_for_workers(2, timeout=120)
            address = client.scheduler.address
        assert address.startswith("tcp://127.0.0.1:")
        yield Cluster(address, scheduler, workers)


@pytest.mark.slow
def test_dask_gives_the_same_even_when_a_worker_is_killed(cluster, reference, tmp_path):
    whole, cut = tmp_path / "whole", tmp_path / "cut"
    result = sweep(**FAMILY, scheduler=cluster.address, out=whole)
    assert (result.to_dict(), saved_chunks(whole)) == reference
    with python(*COMMAND, "--scheduler", cluster.address, "--out", cut) as process:
        wait_until(lambda: saved_chunks(cut))
        cluster.workers[0].kill()
        assert len(saved_chunks(cut)) < len(reference[1])
        assert (finished(process), saved_chunks(cut)) == reference


@pytest.mark.slow
def test_dask_hits_the_closed_form_on_both_workers(cluster):
    first = cluster.workers[0].pid
    result = sweep(
        field=7, agents=2, scheduler=cluster.address, claim=lambda *_: os.getpid() == first
    )
    assert (result.synchronizing, result.consensus, result.consistent) == (91, 56, True)
    assert 0 < result.claim_failures < result.systems
    result = sweep(field=4, agents=3, scheduler=cluster.address, claim="not synchronizes")
    assert result.consistent and result.sampled and result.claim_failures == result.synchronizing


@pytest.mark.slow
def test_a_lost_scheduler_stops_the_sweep_with_a_message(cluster, tmp_path):
    arguments = (*COMMAND, "--samples=10^8", "--scheduler", cluster.address, "--out", tmp_path)
    with python(*arguments) as process:
        wait_until(lambda: saved_chunks(tmp_path))
        cluster.scheduler.kill()
        _, errors = process.communicate(timeout=120)
    assert process.returncode == 3 and "the same command resumes it" in errors
    assert "Traceback" not in errors


def test_an_absent_scheduler_is_refused(monkeypatch):
    monkeypatch.setattr(executors, "_CONNECT_SECONDS", 0.3)
    with socket.socket() as unheard:
        unheard.bind(("127.0.0.1", 0))
        with pytest.raises(InputError, match="cannot reach a Dask scheduler"):
            sweep(field=2, agents=2, scheduler=f"tcp://127.0.0.1:{unheard.getsockname()[1]}")
