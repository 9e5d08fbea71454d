"""The words for a system under arbitrary switching."""

from gfgraph import Network, analyze


def test_one_repeated_mode_and_one_dimension_are_told_in_the_singular():
    text = " ".join(str(analyze(Network(modes=[[[1, 0], [0, 1]]] * 2, field=2))).split())
    assert "For no two agents is there a time by which they must agree." in text
    assert "repeating mode 1:" in text
    assert "at every time, the possible states span a space of dimension 2" in text
