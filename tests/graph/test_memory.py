import tracemalloc

import numpy as np
import pytest

from gfgraph.analysis.quantities import QUANTITIES
from gfgraph.core.errors import InputError, LimitError
from gfgraph.graph import memory, transition_graph
from gfgraph.models.network import Network


def shift_register(cells):
    return Network(np.eye(cells, k=1, dtype=int), field=2)


@pytest.mark.parametrize(("cells", "max_memory"), [(2000, None), (41, 10**18), (20, 10**6)])
def test_a_refusal_gives_the_way_forward(cells, max_memory):
    with pytest.raises(LimitError, match="--method algebra") as refusal:
        transition_graph(shift_register(cells), max_memory=max_memory)
    assert "--max-memory" in str(refusal.value)


def test_four_billion_states_fit_in_12_gb_but_not_in_4():
    network = shift_register(32)
    assert transition_graph(network, max_memory=12 * 10**9).size == 2**32
    with pytest.raises(LimitError, match=r"4\.0 GB is allowed"):
        transition_graph(network, max_memory=4 * 10**9)
    with pytest.raises(LimitError, match="edges"):
        transition_graph(network.replace(matrix=None, modes=[network.matrix]), max_memory=10**15)


def test_amounts_of_any_size_are_short():
    assert memory.shortfall(2 * 10**400, 1) == (
        "needs about 10^400 bytes of memory, and 1 byte is allowed"
    )


def test_the_default_honours_the_container(monkeypatch):
    monkeypatch.setattr(memory, "container_free_bytes", lambda: [10**8])
    with pytest.raises(LimitError, match=r"80\.0 MB is safely free"):
        transition_graph(shift_register(28))


@pytest.mark.parametrize("value", ["4G", -1, 1.5])
def test_max_memory_is_a_number_of_bytes(value):
    with pytest.raises(InputError, match="max_memory"):
        transition_graph(shift_register(2), max_memory=value)


@pytest.mark.parametrize(
    ("files", "room"),
    [
        ({}, []),
        ({"cgroup": "0::/", "memory.max": "max", "memory.current": "5"}, []),
        ({"cgroup": "0::/a/b", "a/memory.max": "900", "a/memory.current": "200"}, [700]),
        (
            {
                "cgroup": "3:cpu:/x\n4:memory:/seen/from/outside",
                "memory/memory.limit_in_bytes": "900",
                "memory/memory.usage_in_bytes": "800",
                "memory/memory.stat": "cache 9\ntotal_inactive_file 50\n",
            },
            [150],
        ),
    ],
)
def test_control_groups(tmp_path, files, room):
    for name, text in files.items():
        path = tmp_path / ("proc/self" if name == "cgroup" else "sys/fs/cgroup") / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)
    assert list(memory.container_free_bytes(tmp_path)) == room


@pytest.mark.parametrize("corner", [0, 1])
def test_the_plain_estimate_covers_the_peak(corner):
    matrix = np.eye(18, k=1, dtype=int)
    matrix[-1, 0] = corner
    tracemalloc.start()
    graph = transition_graph(Network(matrix, field=2, agents=1))
    for name in [
        "basin",
        *[name for name, q in QUANTITIES.items() if q.compared and not q.branching] + ["witness"],
    ]:
        getattr(graph, name)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert 8 * graph.size < peak < memory.PLAIN_BYTES * graph.size
