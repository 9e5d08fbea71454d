"""Exact times and probabilities under random switching, as text, JSON and LaTeX."""

from __future__ import annotations

import textwrap
from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from gfgraph.analysis import Orbit
from gfgraph.analysis.markov_orbits import RandomTime
from gfgraph.core.numbers.integers import decimal_digits
from gfgraph.present import wording
from gfgraph.present.formulas import Part, Table, number_digits

_LONGEST_FRACTION = 25
_PLACES = 4


def fraction_text(value: Fraction) -> str:
    """Return a fraction in full if it is short, and else its first decimals, as in `4.6875…`.

    Short means at most 25 characters. `value` must not be negative.
    """
    digits = number_digits(value)
    return digits if len(digits) <= _LONGEST_FRACTION else decimal_text(value)


def mean_text(value: Fraction) -> str:
    """Return a phrase for a nonnegative mean number of steps, such as `14/3 = 4.6666… steps`.

    A fraction of over 25 characters is given by four decimals alone, with a pointer to --json.
    """
    short = fraction_text(value)
    if short != number_digits(value):
        return f"{short} steps (--json has the exact fraction)"
    decimals = "" if value.denominator == 1 else f" = {decimal_text(value)}"
    return f"{short}{decimals} {'step' if value == 1 else 'steps'}"


def decimal_text(value: Fraction) -> str:
    """Return a nonnegative fraction cut off after four decimals, with dots if more follow.

    Nothing is rounded up. An exact value has no trailing zeros: 2/3 is `0.6666…`, and 1/2 is `0.5`.
    """
    scaled, rest = divmod(value * 10**_PLACES, 1)
    whole, decimals = divmod(int(scaled), 10**_PLACES)
    text = f"{decimal_digits(whole)}.{decimals:0{_PLACES}}"
    return f"{text}…" if rest else text.rstrip("0").rstrip(".")


def random_time_json(orbit: Orbit) -> dict[str, Any]:
    """Return the JSON keys on the random time T from which an orbit's agents agree for good.

    The dict is empty unless the system draws its modes with given probabilities. `expected_time` is
    the mean of T as a string such as `14/3`, or None if it is infinite or was not computed.
    `time_distribution` lists P(T ≤ t) from t = 0 as such strings, or is None if it was not
    computed. `first_mode` is the mode taken to act first, counted from 1, or None if that too is
    drawn.
    """
    if (time := orbit.random_time) is None:
        return {}
    return {
        "expected_time": None if time.expected is None else number_digits(time.expected),
        "time_distribution": time.probabilities and [*map(number_digits, time.probabilities)],
        "first_mode": None if time.first_mode is None else time.first_mode + 1,
    }


def random_time_lines(orbit: Orbit) -> Iterator[str]:
    """Yield lines of text on the random time T from which an orbit's agents agree for good.

    They give the mean of T and any table of P(T ≤ t), wrapped for a terminal. There are none unless
    the system draws its modes with given probabilities.
    """
    for part in random_time_parts(orbit):
        if isinstance(part, Table):
            lines = wording.aligned_columns([part.head, *part.rows], str.ljust)
            yield from (f"  {line}" for line in lines)
        else:
            yield from textwrap.wrap(str(part).replace("$", ""), wording.WIDTH)


def random_time_parts(orbit: Orbit) -> tuple[Part, ...]:
    """Return a text and a table on the random time T from which an orbit's agents agree for good.

    The text gives the mean of T, with formulas between dollar signs. The `Table` lists P(T ≤ t),
    and is left out if those values were not computed or are all 0. The tuple is empty unless the
    system draws its modes with given probabilities.
    """
    if (time := orbit.random_time) is None:
        return ()
    prose = _mean_sentences(time)
    if time.probabilities is None:
        return (f"{prose} $P(T ≤ t)$ was not computed: {time.not_computed['time_distribution']}.",)
    if len(time.probabilities) == 1 and not time.probabilities[0]:
        return (prose,)
    if not time.probabilities[-1]:
        return (f"{prose} $P(T ≤ t)$ is 0 up to $t = {len(time.probabilities) - 1}$.",)
    rows = (
        (str(t), fraction_text(chance), decimal_text(chance))
        for t, chance in enumerate(time.probabilities)
    )
    return prose, Table("", ("t", "P(T ≤ t)", "decimal"), tuple(rows))


def _mean_sentences(time: RandomTime) -> str:
    """Return sentences that define T, the random time of lasting agreement, and give its mean.

    They say so if the mean is infinite or was not computed, and name the first mode, counted from
    1, if one is fixed. Formulas stand between dollar signs.
    """
    first = "" if time.first_mode is None else f", with mode {time.first_mode + 1} first"
    if reason := time.not_computed.get("expected_time"):
        mean = f"was not computed: {reason}"
    elif time.expected is None:
        mean = "is infinite, since that time may never come"
    else:
        mean = f"is {mean_text(time.expected)}"
    worst = " No other first mode is worse." if first and not reason else ""
    return (
        f"If the modes are drawn at random{first}, let $T$ be the first time from which no "
        f"allowed sequence can part the agents. Its mean {mean}.{worst}"
    )
