import base64
import pickle
import re
import zlib
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest

import gfgraph
from gfgraph import Network
from gfgraph.sweeps import sweep

# All of (2, 2, 1) under the claim that no network reaches consensus, as release 649194d pickled it.
RELEASED = """
eNptU81v0zAUb9IkHRvbENq4cOHIhFTEjQO3oh0IFAES18hx3Npq4kT+ADqBxA7dmOTbHv8K/x48u+k6BLaUZ7+vn9/vvXxP
fv4aDsJyx/PZXJGOj/Vnxjo9Vkzb2oBLP/g7XMPJOXyDx26kl9qwRkN+z+3rpaRctVKcCTmHPHN3aCs1k9pqfzve2okRrSyM
aJgGd7TBoq1iPRKqd09Ve8bkS0EN4iFYHuVJHuexXcF7cFEFfM9rB/kOWnbW2lHHlGgr3duifA8jhrj7qKPeXsjWFLRtOmtY
BfnA7VdCk7lirGES0U9cRjmjC0w0cLuT1koz8Xd8Cc9y3JdwDvwhH23OF+AOaE1EU8yIqC1W4Us+pD6SKfaFNF3NQrZkQjTb
MphJ25RM+TdkPhSf49KQCVZYD6ZrRL2Efzqy0Wen68NNwlRz0rFbtJZW1NU4aLXvYDBv3WeC1Yh5/68u9Mr0NMgb5wPKiSIU
KxLaCAp57LKKedogj9yoaStbY7OnLm1V5YuKbekyMg+covNhOBYVNl5qHAGMQodkISSCDYnEeka6p2rqEs2QDUxWC7nwikwb
YjyzidsvuppQVnwitfVlPUAau+W4CK9vcIIEUYpgvruFYn4MjbJhkFwaPBFIVmuXa+R+BZOohEsckTBmK+BvXFqZZWDKxeI5
XP1YW4cuegHT6fTVb1zhkw8MlFeTRzvrf2eQ9DLuZdRLQDeXFjPPFn/N33pU/m6DiYN9Afyji8tnt7G+/hcriXD5fBY3ZnnC
n9py/Ae4qmvX
"""


def test_a_pickle_of_the_first_release_opens():
    old = pickle.loads(zlib.decompress(base64.b64decode(RELEASED)))
    new = sweep(field=2, agents=2, claim=lambda _, found: not found.consensus, counterexamples=1)
    without_later_fields = replace(new, sparsest=None, dying_out=None, nontrivial=None)
    assert (str(old), old.to_dict()) == (str(without_later_fields), without_later_fields.to_dict())
    assert old.counterexamples[0].network == new.counterexamples[0].network
    assert pickle.loads(pickle.dumps(old)) == old


@pytest.mark.parametrize(
    "options",
    [
        {"field": 4, "agents": 2},
        {"field": 3, "topology": nx.path_graph(3), "samples": 9, "seed": 4},
        {"network": Network("[1-a, a; b, 1-b]", parameters=["a", "b"], field=3)},
    ],
)
def test_a_pickle_names_no_private_module(options):
    result = sweep(**options, claim="synchronizes")
    data = pickle.dumps(result)
    assert not re.search(rb"gfgraph\.", data)
    restored = pickle.loads(data)
    assert restored == result and restored.to_dict() == result.to_dict()


def test_the_networks_that_die_out_are_counted_and_the_others_listed():
    chain = nx.DiGraph([(0, 1), (1, 2)])
    result = gfgraph.sweep(field=3, topology=chain, jobs=1)
    limits = [
        np.linalg.matrix_power(result.network(k).matrix, 3) % 3 for k in range(result.systems)
    ]
    resting = [
        k
        for k, limit in enumerate(limits)
        if (limit == limit[0]).all() and (result.network(k).matrix @ limit % 3 == limit).all()
    ]
    assert result.nontrivial == tuple(k for k in resting if limits[k].any()) != ()
    assert result.dying_out == len(resting) - len(result.nontrivial) == 9


def test_the_command_lists_the_networks_that_do_not_die_out(run):
    printed = run("sweep", "--field", 2, "--agents", 2, "--all", "--list").out
    assert "by dying out        4; --list shows the other 2" in printed
    assert printed.split("without dying out")[1].split() == [
        "5",
        "[0",
        "1;",
        "0",
        "1]",
        "10",
        "[1",
        "0;",
        "1",
        "0]",
    ]
