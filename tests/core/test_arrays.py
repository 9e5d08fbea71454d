import subprocess
import sys
from decimal import Decimal
from fractions import Fraction

import galois
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse
import sympy

from gfgraph import InputError, LimitError, Network

A = [[1, 2], [0, 4]]
EYE = np.eye(2, dtype=int)


@pytest.mark.parametrize(
    "matrix",
    [
        ((1, 2.0), (False, np.uint8(4))),
        [[Fraction(1), Decimal("2.0")], ["0", sympy.Float(4)]],
        [np.array(row) for row in A],
        *(np.array(A, dtype=kind) for kind in (np.int8, np.uint64, np.float16, complex, object)),
        sympy.Matrix(A),
        scipy.sparse.csr_array(A),
        scipy.sparse.lil_matrix(A),
        pd.DataFrame(A),
        pd.DataFrame({"a": [1, 0], "b": [2.0, 4.0]}).astype({"a": "Int64"}),
        nx.DiGraph([(1, 1, {"weight": 4}), (1, 0, {"weight": 2}), (0, 0, {"weight": 1})]),
    ],
    ids=lambda matrix: type(matrix).__name__,
)
def test_objects_of_other_libraries(matrix):
    assert Network(matrix, field=5).matrix.tolist() == A


def test_large_integers_never_pass_through_floats():
    big, field = 2**63 + 1, 2**127 - 1
    for matrix in (
        [[big, 1.0], [0, 1]],
        np.array([[big, 1], [0, 1]], np.uint64),
        pd.DataFrame({0: np.array([big, 0], np.uint64), 1: [1.0, 1.0]}),
        sympy.Matrix([[big, 1], [0, 1]]),
    ):
        assert Network(matrix, field=field).matrix.tolist() == [[big, 1], [0, 1]]


@pytest.mark.parametrize(
    ("matrix", "message"),
    [
        (np.array([[1, 0], [0, 0.5]]), "row 2, column 2: 0.5 is not an integer"),
        (np.array([[np.nan]]), "nan is not an integer"),
        ([[float("inf")]], "inf is not an integer"),
        ([[2.0**53]], "too large to be exact"),
        (np.array([[2**24]], np.float32), "too large to be exact"),
        (sympy.Matrix([[sympy.Rational(1, 2)]]), "1/2 is not an integer"),
        (sympy.Matrix([[sympy.Symbol("a")]]), "a is not an integer"),
        (np.array([[1j]]), "not an integer"),
        (np.ma.array(A, mask=[[0, 1], [0, 0]]), "row 1, column 2"),
        (pd.DataFrame(A, index=["a", "b"], columns=["b", "a"]), "another order"),
        (nx.DiGraph([(0, 1)]), "0 -> 1 has no `weight`"),
        (nx.MultiDiGraph([(0, 1)]), "multigraph"),
        ([[EYE, EYE], [EYE, np.eye(3)]], r"block \(2, 2\) is not 2 x 2"),
        ([[EYE, EYE], [EYE]], "row 2 has 1 block"),
        ([[EYE, 1], [EYE, EYE]], r"block \(1, 2\)"),
        (np.zeros((2, 2, 2)), "shape"),
        ([[]], "no entries"),
    ],
)
def test_refusals(matrix, message):
    with pytest.raises(InputError, match=message):
        Network(matrix, field=5)


def test_a_huge_sparse_matrix_is_never_made_dense():
    with pytest.raises(LimitError, match="5,000"):
        Network(scipy.sparse.coo_array((10**6, 10**6)), field=2)


def test_a_grid_of_blocks_gives_the_agents():
    wanted = Network(np.block([[0 * EYE, np.array(A)], [EYE, EYE]]), field=5, agents=2)
    grid = [[0 * EYE, A], [EYE, sympy.eye(2)]]
    edges = [(1, 0, {"weight": A}), (0, 1, {"weight": EYE}), (1, 1, {"weight": EYE})]
    for matrix in (grid, np.array(grid, dtype=int), [[0, A], [EYE, EYE]], nx.DiGraph(edges)):
        assert Network(matrix, field=5) == wanted
    assert Network(grid, field=5, agents=4).agents == 4


def test_galois_rows_and_blocks_bring_their_field():
    gf = galois.GF(8, irreducible_poly="x^3 + x^2 + 1", compile="python-calculate")
    for matrix in ([gf(row) for row in A], [[gf(A)]], [[gf(entry) for entry in row] for row in A]):
        network = Network(matrix)
        assert (network.field.modulus, network.matrix.tolist()) == ((1, 1, 0, 1), A)
        with pytest.raises(InputError, match="galois array over GF"):
            Network(matrix, field=5)
    with pytest.raises(InputError, match="differ in field"):
        Network([gf([1, 0]), galois.GF2([0, 1])])


def test_a_column_serves_as_a_vector():
    assert Network(A, field=5, initial=sympy.Matrix([1, 2]), offset=range(2)).initial == (1, 2)


def test_no_library_is_imported_to_read_lists():
    code = (
        "import sys, gfgraph; gfgraph.Network([[1.0]], field=5); gfgraph.read('example:paper-1');"
        "print({'sympy', 'scipy', 'pandas', 'networkx', 'galois', 'openpyxl'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"


def test_labelled_objects_must_agree_on_the_order():
    def link(source, target):
        return nx.DiGraph([(source, target, {"weight": 1})])

    frame = pd.DataFrame(A, index=["a", "b"], columns=["a", "b"])
    for keys in (
        {"modes": [link("a", "b"), link("b", "a")]},
        {"modes": [link(1, 2), link(2, 3)]},
        {"modes": [frame, frame.iloc[::-1, ::-1]]},
        {"matrix": link("a", "b"), "delays": link("b", "a")},
        {"matrix": frame, "offset": pd.Series({"b": 1, "a": 0})},
    ):
        with pytest.raises(InputError, match="in the same order"):
            Network(**keys, field=5)
    modes = Network(modes=[link(1, 2), link(2, 1)], field=5).modes
    assert [mode.tolist() for mode in modes] == [[[0, 0], [1, 0]], [[0, 1], [0, 0]]]
    assert Network(frame, offset=pd.Series([1, 0]), field=5).offset.tolist() == [1, 0]


def test_a_galois_array_keeps_its_modulus_however_the_size_is_written():
    gf = galois.GF(8, irreducible_poly="x^3 + x^2 + 1", compile="python-calculate")
    for size in (8, np.int64(8), "2^3", "GF(8)"):
        assert Network(gf(A), field=size).field.modulus == (1, 1, 0, 1)
