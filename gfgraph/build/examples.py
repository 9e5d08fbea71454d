"""This module holds the built-in networks that `example:NAME` stands for."""

from __future__ import annotations

from typing import Any

from gfgraph.core.errors import InputError
from gfgraph.core.numbers.integers import format_value
from gfgraph.models.network import Network


def _digit_matrix(digits: str) -> list[list[int]]:
    """Return the matrix whose rows are the words of `digits`, one digit for each entry."""
    return [[int(digit) for digit in row] for row in digits.split()]


# The first three matrices and starts are from Zou, Li and Zhu, arXiv:2405.07558.
_EXAMPLES: dict[str, dict[str, Any]] = {
    "paper-1": {
        "name": "Example 1",
        "field": 5,
        "agents": 3,
        "matrix": _digit_matrix("434104 332241 404201 132414 434000 132414"),
        "initial": [2, 2, 4, 0, 1, 1],
    },
    "paper-2": {
        "name": "Example 2",
        "field": 3,
        "agents": 3,
        "matrix": _digit_matrix(
            "001001202 020110021 101202101 220110122 100010120 "
            "022010020 011020012 010000002 210122211"
        ),
        "initial": [1, 2, 2, 1, 0, 2, 0, 1, 2],
    },
    "paper-3": {
        "name": "Example 3",
        "field": 5,
        "agents": 3,
        "matrix": _digit_matrix(
            "120430320 313440312 001104401 330220040 203000202 "
            "441310240 200300210 400100400 221430120"
        ),
        "initial": [3, 2, 4, 1, 4, 0, 2, 3, 1],
    },
    "small-sync": {
        "name": "Two agents over GF(3)",
        "field": 3,
        "agents": 2,
        "matrix": _digit_matrix("0220 0222 2002 2001"),
    },
    "small-consensus": {
        "name": "Following a leader",
        "field": 3,
        "agents": 3,
        "matrix": _digit_matrix("100 100 220"),
    },
    "small-apart": {
        "name": "Three agents that stay apart",
        "field": 3,
        "agents": 3,
        "matrix": _digit_matrix("010 100 110"),
    },
    # An invented network: a switch of two genes starts or stops a loop of three.
    "genes": {
        "name": "A switch and a clock",
        "field": 2,
        "rules": [
            "Grow = !Rest & (Grow | Start)",
            "Rest = !Grow & !Start",
            "Start = Grow & !Stop",
            "Copy = Start",
            "Stop = Copy & !Rest",
        ],
    },
}
EXAMPLE_NAMES = tuple(_EXAMPLES)


def example(name: str) -> Network:
    """Return the built-in network `name`; raise `InputError` unless it is in `EXAMPLE_NAMES`."""
    if name not in _EXAMPLES:
        raise InputError(
            f"there is no example {format_value(name)}; choose {', '.join(EXAMPLE_NAMES)}"
        )
    return Network(**_EXAMPLES[name])
