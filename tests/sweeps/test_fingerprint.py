import os

import pytest

from gfgraph import Network
from gfgraph.sweeps.fingerprint import fingerprint
from tests.sweeps.processes import python

SOURCE = """
import functools
import numpy as np

LIMIT = 3
TABLE = np.arange(2000)

@functools.cache
def helper(n):
    return helper(n - 1) if n else 10

class Bound:
    def __init__(self, most):
        self.most = most
    def __call__(self, value):
        return value <= self.most

def make(shift, bound):
    def claim(network, analysis, scale, spare=50):
        names = [name for name in {"a", "b", "c"} if TABLE[1]]
        return bound(analysis.max_depth + shift) < LIMIT * helper(scale) or names
    return functools.partial(claim, scale=20)

claim = make(40, Bound(60))
"""


def fingerprint_of(source):
    namespace = {"__name__": "__main__"}
    exec(source, namespace)
    return fingerprint(namespace["claim"])


def test_it_survives_a_new_process_and_moved_lines():
    script = f"from gfgraph.sweeps.fingerprint import *\n{SOURCE}\nprint(fingerprint(claim))"
    for seed in ("1", "2"):
        with python("-c", script, env=os.environ | {"PYTHONHASHSEED": seed}) as process:
            assert process.communicate()[0].strip() == fingerprint_of(SOURCE)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        *((str(value), str(value + 1)) for value in (3, 10, 40, 50, 60)),
        ("scale=20", "scale=21"),
        ("np.arange(2000)", "np.arange(2000) * (np.arange(2000) != 999)"),
        ("max_depth", "consensus"),
        ("< LIMIT", "> LIMIT"),
        ("<= self", ">= self"),
    ],
)
def test_it_changes_with_anything_that_the_claim_uses(old, new):
    assert fingerprint_of(SOURCE.replace(old, new)) != fingerprint_of(SOURCE)


@pytest.mark.parametrize(
    "value",
    [
        "gfgraph.Network([[1, 0], [1, {}]], field=2)",
        "networkx.DiGraph([(0, 2), (2, {})])",
        "pandas.Series([0] * 99 + [{}] + [0] * 99)",
        "collections.deque([{}])",
    ],
)
def test_objects_from_other_modules_count_by_their_contents(value):
    source = f"import collections, gfgraph, networkx, pandas\nv = {value}\nclaim = lambda n, a: v"
    first, again, other = (fingerprint_of(source.format(entry)) for entry in (0, 0, 1))
    assert first == again != other


@pytest.mark.parametrize(
    ("keys", "digest"),
    [
        ({"matrix": [[1, 0], [1, 7]], "field": 5}, "ba40a7e7aaf68268"),
        ({"matrix": "[a]", "parameters": ["a"], "ring": 4}, "55474669349e08d1"),
        ({"rules": ["x=x*y", "y=x"], "field": 3}, "6496792fc27df94c"),
    ],
)
def test_a_network_that_a_claim_uses_keeps_its_released_digest(keys, digest):
    """Else a saved sweep would not resume. Leave a new key out of `_values` while it is unset."""
    assert fingerprint([Network(**keys)]).startswith(digest)
