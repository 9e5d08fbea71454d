"""Check the options that callers pass."""

from __future__ import annotations

import math
import sys
from numbers import Real
from typing import Any, get_args

from gfgraph.core.errors import InputError
from gfgraph.core.numbers.integers import format_value


def check_choice(value: Any, choices: Any, what: str) -> Any:
    """Return `value` if it is one of the strings of the `Literal` type `choices`.

    Otherwise raise an InputError that names `what` and lists the choices.
    """
    if not isinstance(value, str) or value not in get_args(choices):
        raise InputError(
            f"{what} must be one of {', '.join(get_args(choices))}, not {format_value(value)}"
        )
    return value


def check_budget(budget: Any) -> float:
    """Return a budget as a float number of seconds; raise InputError unless it is 0 or more.

    Text and NaN are refused. A number of `sys.maxsize` or more becomes `math.inf`.
    """
    seconds: Any = budget if isinstance(budget, Real) else math.nan
    if not seconds >= 0:
        raise InputError(
            f"the budget must be a number of seconds, 0 or more, not {format_value(budget)}"
        )
    return float(seconds) if seconds < sys.maxsize else math.inf
