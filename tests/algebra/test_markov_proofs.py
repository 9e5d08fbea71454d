"""The subspaces and words that the LaTeX prints do prove what it says of them."""

from collections import Counter

import networkx as nx
import numpy as np
import pytest

from gfgraph import Network, analyze
from gfgraph.algebra.switching import proofs
from tests.algebra.switched_networks import switched_keywords
from tests.analysis.markov_oracle import random_network


def confirm(route, name, proof):
    """Check each claim of a proof on the matrices of the stacked modes."""
    gf, steps = route.gf, route._modes.whole.steps
    condition = route._rest_condition if "consensus" in name else route._agreement_condition
    tests, kept = condition._tests, proof.lost if proof.method == "trap" else proof.staying

    def rank(*parts):
        return gf.rank(np.concatenate([kept, *parts])) - len(kept)

    assert not gf.multiply(proof.staying, np.hstack(tests)).any()
    assert rank(proof.staying, *(gf.multiply(kept, step) for step in steps)) == 0
    if proof.method == "word":
        assert getattr(route, name)
        rows = gf.identity(len(steps[0]))
        for mode in proof.word:
            rows = gf.multiply(rows, steps[mode])
        assert rank(rows) == 0
        return
    edges = [(i, k, j) for i, row in enumerate(proof.moves) for k, j in enumerate(row)]
    table = nx.DiGraph((i, j) for i, _, j in edges)
    for i, k, j in edges:
        source, target = proof.spaces[i], proof.spaces[j]
        if proof.method == "partial_maps":
            in_core = gf.kernel(np.concatenate([kept, proof.spaces[0]])).rows.T
            wanted = np.hstack([tests[k], gf.multiply(steps[k], in_core)])
            good = gf.kernel(gf.multiply(source, wanted).T).rows
            source = gf.multiply(good, source)
        image = gf.multiply(source, steps[k])
        assert rank(image) == rank(image, target) == rank(target)
        if proof.method == "trap":
            assert rank(source) > 0
        elif proof.method == "images" and nx.has_path(table, j, i):
            assert not gf.multiply(source, tests[k]).any()
    assert getattr(route, name) == (proof.method != "trap")
    assert proof.method != "images" or rank(proof.spaces[0]) + len(kept) == len(steps[0])


def test_every_proof_holds_and_is_printed(monkeypatch):
    monkeypatch.setattr(proofs, "MAX_SUBSPACES", 6)  # so that the partial maps occur too
    seen = Counter()
    for seed in range(120):
        network = random_network(seed) if seed % 3 == 0 else Network(**switched_keywords(seed))
        result = analyze(network, method="algebra")
        route = result._routes.algebra
        if len(route._modes.whole.lift) > proofs.MAX_DIMENSION:
            continue
        for name, proof in route.evidence.proofs.items():
            confirm(route, name, proof)
            seen[proof.method, len(proof.spaces) > 1] += 1
        assert "Levitzki" not in result.to_latex()
    kinds = [
        ("images", True),
        ("partial_maps", True),
        ("word", False),
        ("trap", False),
        ("trap", True),
    ]
    assert [kind for kind in kinds if not seen[kind]] == []


@pytest.mark.parametrize(
    ("modes", "phrase"),
    [
        (["1 0; 1 0", "0 1; 0 1"], r"Indeed $V_{1} \subseteq S$"),
        (["0 1; 0 0", "0 0; 1 0"], "The sequence of modes 1, 1 maps the whole space into $W$."),
        (["1 0; 0 1", "0 1; 1 0"], "So no sequence maps $U_1$ into $W$"),
        (["1 0; 1 0", "0 0; 0 0"], "On each cycle of the table $u$"),
        ([np.eye(31, dtype=int)], "left out, as its vectors have more than 30 entries"),
    ],
)
def test_the_latex_states_the_argument(modes, phrase):
    assert phrase in " ".join(analyze(Network(modes=modes, field=3)).to_latex().split())
