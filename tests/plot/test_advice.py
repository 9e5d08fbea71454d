"""The advice in a figure's refusal works when it is followed."""

import re

import pytest

import gfgraph
from gfgraph import FiniteMap, LimitError, plot


def refusal(system, path, **options):
    with pytest.raises(LimitError) as caught:
        plot.save(system, path, **options)
    return str(caught.value)


def advised_view(message):
    return re.search(r"the (\w+) view can be drawn", message)[1]


@pytest.mark.parametrize("view", ["compact", "depths"])
def test_forty_genes_are_sent_to_another_view_and_not_to_a_method(view, tmp_path):
    model = tmp_path / "chain.bnet"
    rules = "".join(f"g{k}, g{k - 1} & g{k // 2}\n" for k in range(1, 40))
    model.write_text(f"targets, factors\ng0, g0\n{rules}")
    genes, path = gfgraph.read(model), tmp_path / "figure.svg"
    message = refusal(genes, path, view=view)
    assert "method" not in message
    assert plot.save(genes, path, view=advised_view(message)) == advised_view(message)


def test_a_map_with_no_graph_to_draw_is_sent_to_a_picture_format(tmp_path):
    huge = FiniteMap(2**40, lambda x: x // 2)
    message = refusal(huge, tmp_path / "figure.dot")
    assert "picture format" in message and "width" not in message
    view = advised_view(message)
    assert plot.save(huge, tmp_path / "figure.svg", view=view) == view


def test_the_number_of_steps_that_is_said_to_fit_does(tmp_path):
    network, path = gfgraph.read("example:small-sync"), tmp_path / "figure.svg"
    message = refusal(network, path, view="response", steps=5000)
    steps = int(re.search(r"but (\d+) would", message)[1])
    assert plot.save(network, path, view="response", steps=steps) == "response"
