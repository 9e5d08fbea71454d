"""Look up the published tables that `galois` ships.

Asking `galois` itself costs seconds of compiling, so its files are read directly. They are private
to it: callers verify what they get, and everything still works when a file is missing.
"""

from __future__ import annotations

import sqlite3
from contextlib import closing
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from gfgraph.core.numbers.integers import decimal_digits


def conway_polynomial(characteristic: int, degree: int) -> list[int] | None:
    """Return the Conway polynomial of GF(p^k), highest degree first, or None if it is unknown."""
    if characteristic >= 2**32:  # past every table
        return None
    rows = _select(
        "conway_polys.db",
        "SELECT nonzero_degrees, nonzero_coeffs FROM polys WHERE characteristic=? AND degree=?",
        (characteristic, degree),
    )
    if rows is None:
        return _conway_from_galois(characteristic, degree)
    if not rows:
        return None
    terms = dict(zip(_integers(rows[0][0]), _integers(rows[0][1]), strict=True))
    return [terms.get(power, 0) for power in range(degree, -1, -1)]


def known_divisors(number: int) -> list[int]:
    """Return the factors that the Cunningham tables list for a number b^e - 1; else nothing."""
    query = "SELECT factors FROM factorizations WHERE value=?"
    rows = _select("prime_factors.db", query, (decimal_digits(number),))
    return _integers(rows[0][0]) if rows else []


def _conway_from_galois(characteristic: int, degree: int) -> list[int] | None:
    """Ask `galois` itself for a Conway polynomial, highest degree first; None if it has none."""
    import galois

    try:
        return [int(c) for c in galois.conway_poly(characteristic, degree).coeffs]
    except LookupError:
        return None


def _select(database: str, query: str, parameters: tuple[Any, ...]) -> list[Any] | None:
    """Return the rows, as tuples, of an SQL query on a database that `galois` ships.

    `database` is the name of a file in its `_databases` folder, and `parameters` fill the query's
    question marks. The result is None if `galois` or the file is missing, or the query fails.
    """
    package = find_spec("galois")
    if package is None or package.origin is None:
        return None
    path = Path(package.origin).parent / "_databases" / database
    try:
        with closing(sqlite3.connect(f"{path.as_uri()}?mode=ro", uri=True)) as connection:
            return connection.execute(query, parameters).fetchall()
    except sqlite3.Error:
        return None


def _integers(text: str) -> list[int]:
    return [int(part) for part in str(text).split(",") if part]
