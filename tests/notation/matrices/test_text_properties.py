"""Random matrices come back from every spelling, and damaged texts never crash the reader."""

import io
import random
import sys

import numpy as np
import pandas as pd
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

from gfgraph import InputError, read
from tests.notation.matrices.test_spellings import REFUSALS, SPELLINGS

PRIME = 2**127 - 1


def from_bytes(data, **options):
    stdin, sys.stdin = sys.stdin, io.TextIOWrapper(io.BytesIO(data))
    try:
        return read("-", **options)
    finally:
        sys.stdin = stdin


def joined(rows, cell, row, form="{}"):
    return row.join(cell.join(form.format(entry) for entry in entries) for entries in rows)


def saved(rows):
    text = io.StringIO()
    np.savetxt(text, np.array(rows), header="saved by NumPy")
    return text.getvalue()


def labelled(rows):
    names = [f"x{k}" for k in range(len(rows))]
    return pd.DataFrame(rows, index=names, columns=names)


EXACT = {
    "spaces": lambda a: joined(a, " ", "\n"),
    "commas": lambda a: joined(a, ",", "\r\n"),
    "tabs": lambda a: "Table 1\n" + joined(a, "\t", "\n"),
    "typeset": lambda a: joined(a, "\u00a0", "\n").replace("-", "−"),
    "Markdown": lambda a: "| " + joined(a, " | ", " |\n| ") + " |",
    "Python": str,
    "NumPy print": lambda a: str(np.array(a, dtype=object)),
    "SymPy": lambda a: repr(sympy.Matrix(a)),
    "MATLAB": lambda a: f"A = [{joined(a, ' ', '; ')}];",
    "MATLAB output": lambda a: "A =\n\n" + joined(a, "", "\n", " {:6}"),
    "Mathematica": lambda a: "{{" + joined(a, ", ", "}, {") + "}}",
    "Sage": lambda a: "[" + joined(a, " ", "]\n[", "{:3}") + "]",
    "GAP": lambda a: "[ [ " + joined(a, ", ", " ],\n [ ") + " ] ]",
    "LaTeX": lambda a: sympy.latex(sympy.Matrix(a)),
    "pandas CSV": lambda a: pd.DataFrame(a).to_csv(),
    "labelled CSV": lambda a: labelled(a).to_csv(sep=";"),
    "labelled print": lambda a: labelled(a).to_string(),
}
FLOATS = {
    "savetxt": saved,
    "European": lambda a: joined(a, ";", "\n", "{},00"),
    "NumPy repr": lambda a: repr(np.array(a)),
    "pandas print": lambda a: pd.DataFrame(a).to_string(),
    "pandas floats": lambda a: pd.DataFrame(a, dtype=float).to_csv(),
}


@st.composite
def matrices(draw, bounds):
    size, bound = draw(st.integers(2, 12)), draw(st.sampled_from(bounds))
    chance = random.Random(draw(st.integers()))
    least = chance.choice([0, -bound])
    return [[chance.randint(least, bound) for _ in range(size)] for _ in range(size)]


def check(spell, rows):
    matrix = from_bytes(spell(rows).encode(), field=PRIME).matrix
    assert matrix.tolist() == [[entry % PRIME for entry in row] for row in rows]


@pytest.mark.parametrize("name", EXACT)
@settings(max_examples=30)
@given(rows=matrices([1, 2, 999, 2**62, 10**40]))
def test_integers_of_any_size_come_back(name, rows):
    check(EXACT[name], rows)


@pytest.mark.parametrize("name", FLOATS)
@settings(max_examples=30)
@given(rows=matrices([1, 2, 999, 10**12]))
def test_machine_numbers_come_back(name, rows):
    check(FLOATS[name], rows)


@pytest.mark.parametrize("name", ["spaces", "commas", "Python", "MATLAB", "LaTeX"])
@given(entry=st.integers(-(10**30), 10**30))
@settings(max_examples=10)
def test_a_single_entry(name, entry):
    check(EXACT[name], [[entry]])


SYSTEMS = [
    'field = 4\nmodulus = "x^2+x+1"\nmatrix = """\n1 2\n3 0"""\noffset = [1, 0]\ninitial = "0 1"',
    "field = 3\nmodes = [[[1, 0], [0, 1]], '0 1; 1 0']\nswitching = [1, 2]\nclusters = [[1], [2]]",
    '{"version": 1, "field": 5, "agents":2, "matrix": [[1, 2.0], [3, 4]], "delays": [[0,1],[1,0]]}',
]
PIECES = [*"[]{}(),;&|\\\n\t \"'%#.-+e019=*^$", "...", "\\\\", "true", "[]", "null", "□", "Z(6)"]


def damaged(chance, texts):
    text = chance.choice(texts)
    for _ in range(chance.randint(1, 3)):
        at, other = chance.randint(0, len(text)), chance.choice(texts)
        start = chance.randint(0, len(other))
        piece = chance.choice(["", chance.choice(PIECES), other[start : start + 12]])
        text = text[:at] + piece + text[at + chance.choice([0, 0, 1, 2, 8]) :]
    return text


@pytest.mark.parametrize(
    ("texts", "field"), [([*SPELLINGS.values(), *REFUSALS], 5), (SYSTEMS, None)], ids=["5", "own"]
)
@pytest.mark.parametrize("count", [600, pytest.param(5_000, marks=pytest.mark.slow)])
@pytest.mark.filterwarnings("ignore::gfgraph.ReadingWarning")
def test_damaged_text_gives_a_network_or_an_input_error(texts, field, count):
    chance, outcomes = random.Random(0), set()
    for _ in range(count):
        try:
            outcomes.add(type(from_bytes(damaged(chance, texts).encode(), field=field)).__name__)
        except InputError:
            outcomes.add("InputError")
    assert outcomes == {"Network", "InputError"}
