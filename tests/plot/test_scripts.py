"""A superscript and a subscript on one letter."""

import pytest

from gfgraph.plot.scene.formulas import with_formulas
from gfgraph.plot.scene.text import typeset, width_of


@pytest.mark.parametrize("scripts", ["_9^{10}", "^{10}_9", "_{10}^9", "^9_{10}"])
def test_scripts_are_stacked_and_take_the_width_of_the_wider(scripts):
    markup = with_formulas(rf"$\delta{scripts}$")
    _, first, second = typeset(markup, 7)
    assert first.width == pytest.approx(0)
    assert abs(first.rise - second.rise) > 0.7 * first.size
    assert width_of(markup, 7) == pytest.approx(width_of(with_formulas(r"$\delta^{10}$"), 7))
