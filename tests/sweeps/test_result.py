import base64
import pickle
import re
import zlib

import networkx as nx
import pytest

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
    assert str(old) == str(new) and old.to_dict() == new.to_dict() | {"sparsest": None}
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
