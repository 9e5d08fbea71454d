"""The command `compare`."""

import json

import pytest

from gfgraph.algebra.linear.single_map import SingleMap


@pytest.fixture
def compare(run, tmp_path):
    def compare_texts(first, second, *flags):
        for name, text in (("a.toml", first), ("b.toml", second)):
            (tmp_path / name).write_text(text)
        return run("compare", tmp_path / "a.toml", tmp_path / "b.toml", *flags)

    return compare_texts


def test_a_matrix_and_a_table_with_one_graph(compare):
    files = "field = 3\nmatrix = [[2]]", "table = [1, 0, 2]"
    done = compare(*files)
    assert (done.code, "are isomorphic" in done.out) == (0, True)
    assert "for the second system" in done.out
    found = compare(*files, "--json").json()
    assert (len(set(found["signatures"])), found["unchecked"]) == (1, [2])


@pytest.mark.parametrize(
    ("other", "words"),
    [
        ("[0]", "has 6 states, and the second has 1."),
        ("[0, 2, 3, 0, 0, 1]", "has 0 cycles of length 1, and the second has 1."),
        ("[1, 2, 3, 0, 0, 4]", "has 2 states at depth 1, and the second has 1."),
        ("[1, 2, 3, 0, 0, 2]", "its trees have 2, 2, 1, 1 states. The first has 1 basin of"),
    ],
)
def test_a_no_names_a_difference(compare, other, words):
    done = compare("table = [1, 2, 3, 0, 0, 1]", f"table = {other}", "--json")
    assert (done.code, words in json.loads(done.out)["difference"]) == (1, True)


def test_an_answer_out_of_reach_has_exit_code_3(compare):
    genes = f"field = 2\nrules = {[f'g{i} = g0 & g1' for i in range(40)]}"
    done = compare(genes, genes)
    assert (done.code, done.out, "out of reach" in done.err) == (3, "", True)


def test_a_signature_is_unchecked_even_if_the_difference_is_checked(compare):
    files = 'field = 2\nrules = ["x = x*y", "y = y"]', "field = 2\nmatrix = [[1, 0], [0, 1]]"
    assert "Unchecked" not in compare(*files).out
    assert json.loads(compare(*files, "--json").out)["unchecked"] == [1]


def test_the_signature_of_periodic_switching_is_unchecked(compare):
    periodic = "field = 3\nmodes = [[[1]], [[2]]]\nswitching = [1, 2]"
    assert "Unchecked: the signature for the first and the" in compare(periodic, periodic).out


@pytest.mark.parametrize("flags", [(), ("--json",)])
def test_nothing_is_printed_before_the_checks_that_wait(compare, monkeypatch, flags):
    files = [f"field = 1000003\nagents = false\nmatrix = [[1, 0], [0, {a}]]" for a in (1, 2)]
    done = compare(*files, *flags)
    assert (done.code, "Unchecked" in done.out) == (1, False)
    monkeypatch.setattr(SingleMap, "cycles", {1: 1000003**2})
    done = compare(*files, *flags)
    assert (done.code, done.out) == (4, "")
