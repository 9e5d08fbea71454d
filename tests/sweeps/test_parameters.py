import itertools
import pickle

import numpy as np
import pytest

import gfgraph
from gfgraph import InputError, LimitError, Network
from gfgraph.algebra.linear import conditions
from gfgraph.plot.options import Request
from gfgraph.plot.views.sweep_chart import sweep_scene
from gfgraph.sweeps import batch, sweep


def path(field=7, **keys):
    matrix = "[1-a, a, 0; a, 1-a-b, b; 0, b, 1-b]"
    return Network(matrix, parameters=["a", "b"], field=field, **keys)


def with_a_large_integer():
    with pytest.warns(gfgraph.ReadingWarning, match="3 is read as"):
        return Network("[a^4 + 3, 2; 2, a + 3]", parameters=["a"], field=4)


def test_the_path_of_three():
    result = sweep(path())
    assert (result.systems, result.solutions, result.consistent) == (49, ((2, 6), (6, 2)), True)
    assert result.conditions == ("2*a + 2*b - 2", "3*a*b - 2*a - 2*b + 1")
    assert result.network(2 * 7 + 6).matrix.tolist() == [[6, 2, 0], [2, 0, 6], [0, 6, 2]]
    assert np.argwhere([list(row) for row in result.plane]).tolist() == [[2, 6], [6, 2]]
    assert pickle.loads(pickle.dumps(result)) == result


def test_the_plane_marks_each_solution_at_its_place():
    result = sweep(Network("[a, 0; 1, b*(b - 1)]", parameters=["a", "b"], field=3))
    scene = sweep_scene(result, Request(legend=False))
    ticks = [text.middle for text in scene.labels if text.text.isdigit()]
    xs, ys = [tick.real for tick in ticks[:3]], [tick.imag for tick in ticks[3:]]
    marks = {
        (
            np.abs(np.subtract(xs, m.at.real)).argmin(),
            np.abs(np.subtract(ys, m.at.imag)).argmin(),
        ): m.form
        for m in scene.shapes
        if m.style.role in ("consensus", "synchronizes")
    }
    assert marks == {(0, 0): "disc", (0, 1): "disc", (1, 0): "disc", (1, 1): "disc"}


def test_the_entries_are_read_afresh_in_each_field():
    found = {q: sweep(path(), field=q, jobs=1).synchronizing for q in (2, 3, 4, 5, 13)}
    assert found == {2: 1, 3: 0, 4: 3, 5: 0, 13: 2}


@pytest.mark.parametrize(
    "network",
    [
        Network("[a, alpha - a; b^2, alpha - b*b]", parameters=["a", "b"], field=9),
        with_a_large_integer(),
        Network(
            "[a, 1, -a, 0; 0, b, 1, 1-b; c, 0, -c, 1; 1, 1, 0, 0]",
            parameters=[*"abc"],
            field=3,
            agents=2,
        ),
        Network("[a, b; a, b]", parameters=["a", "b"], field=2),
        Network("[1, 0; 0, 1]", parameters=["a"], field=2),
        Network("[a]", parameters=["a"], field=3),
    ],
)
def test_both_engines_and_the_conditions_agree(network, monkeypatch):
    thorough = sweep(network, claim="period < 3")
    monkeypatch.setattr(batch, "_MIN_NETWORKS", 1)
    quick = sweep(network, claim="period < 3")
    assert thorough.consistent and thorough.conditions is not None and quick.sampled
    assert vars(quick) == vars(thorough) | {"sampled": quick.sampled}


def test_a_fault_in_the_conditions_is_caught(monkeypatch):
    dot = conditions._ParameterPolynomials._dot
    monkeypatch.setattr(conditions._ParameterPolynomials, "_dot", lambda *given: dot(*given) + 1)
    assert {case.failed for case in sweep(path()).disagreements} == {("conditions",)}


@pytest.mark.parametrize(
    "keys",
    [
        {"matrix": "[a, 0; 1, b]", "field": 3},
        {"matrix": "[1-a, a; b, 1-b]", "ring": 4},
        {"matrix": "[1-a, a; b, 1-b]", "field": 3, "offset": [1, 1]},
        {"matrix": "[1-a, a; b, 1-b]", "field": 3, "delays": [[0, 1], [0, 0]]},
        {"modes": ["[1-a, a; 0, 1]", "[1, 0; b, 1-b]"], "field": 3},
        {"modes": ["[1-a, a; 0, 1]", "[1, 0; b, 1-b]"], "field": 3, "switching": [0, 1]},
    ],
)
def test_without_conditions_the_solutions_are_those_of_analyze(keys, tmp_path):
    network = Network(**keys, parameters=["a", "b"])
    result = sweep(network, out=tmp_path, claim="synchronizes")
    values = itertools.product(range(keys.get("ring", 3)), repeat=2)
    expected = [
        (a, b) for a, b in values if gfgraph.analyze(network.substitute(a=a, b=b)).synchronizes
    ]
    assert expected and (list(result.solutions), result.conditions) == (expected, None)
    assert "conditions            not computed" in str(result) and not result.periods_not_computed
    assert sweep(network, out=tmp_path, claim="synchronizes").to_dict() == result.to_dict()


def test_long_conditions_are_left_out(monkeypatch):
    monkeypatch.setattr(conditions, "_MOST_WORK", 100)
    result = sweep(path())
    assert (result.conditions, result.synchronizing) == (None, 2) and "too many terms" in str(
        result
    )


def test_only_the_first_thousand_solutions_are_listed():
    result = sweep(Network("[a, b; a, b + 0*c]", parameters=[*"abc"], field=27), jobs=1)
    assert result.solutions == tuple(itertools.product(range(27), repeat=3))[:1_000]
    assert result.synchronizing == 27**3


def test_another_matrix_does_not_resume(tmp_path):
    sweep(path(2), out=tmp_path)
    with pytest.raises(InputError, match="`system` differs"):
        sweep(path(2).replace(matrix="[a, 0, 0; 0, b, 0; 0, 0, 0]"), out=tmp_path)
    with pytest.raises(InputError, match="`system` differs"):
        sweep(field=2, agents=3, out=tmp_path)


@pytest.mark.parametrize(
    ("network", "options", "error", "words"),
    [
        (Network([[1]], field=2), {}, InputError, "has no parameters"),
        ("[a]", {}, InputError, "expected a Network"),
        (path(), {"samples": 3}, InputError, "leave out --samples"),
        (path(agents=False), {"claim": "consensus"}, InputError, "takes no --claim"),
        (path(2**61 - 1), {}, LimitError, "smaller field"),
    ],
)
def test_refusals(network, options, error, words):
    with pytest.raises(error, match=words):
        sweep(network, **options)


def test_a_few_values_of_a_large_network_are_within_the_limit():
    rows = [["0"] * 20 for _ in range(20)]
    rows[0][0] = "1"
    for i in range(1, 20):
        rows[i][i - 1 : i + 1] = "a", "1 - a"
    result = sweep(Network(rows, parameters=["a"], field=7), jobs=1)
    assert (result.method, result.solutions) == ("algebra", ((1,),))
    assert result.synchronization_times == {19: 1}
