"""Labels, the terser printouts, Octave's saves, and the lines around a table."""

import csv
import io
import subprocess

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gfgraph import InputError
from gfgraph.notation.matrices.text import read_matrix

A = [[1, 2, 0], [0, 3, 4], [2, 0, 1]]
ROWS = "1 2 0\n0 3 4\n2 0 1\n"


@pytest.mark.parametrize(
    "text",
    [
        *("3 3\n" + ROWS, "3\n" + ROWS, "3,3\n" + ROWS.replace(" ", ","), "3 3  1 2 0 0 3 4 2 0 1"),
        *("120\n034\n201", "3 3\n120\n034\n201", "matrix field=5 rows=3 cols=3\n120\n03\n4\n201"),
        *("1 5 3 3\n120\n034\n201", " 1 2 .\n . 3 4\n 2 . 1", " 1 2\\\n .\n . 3 4\n 2 . 1"),
        '3 x 3 sparse Matrix of class "dgCMatrix"\n\n[1,] 1 2 .\n[2,] 0 3 4\n[3,] 2 . 1',
        "0x01,0x02,0x00\n0x00,0x03,0x04\n0x02,0x00,0x01",
    ],
)
def test_terse_printouts(network, text):
    assert network(text).matrix.tolist() == A


def test_a_size_line_is_a_row_where_no_square_is_expected():
    assert read_matrix("2 2\n1 0\n0 1", square=False).entries.tolist() == [[2, 2], [1, 0], [0, 1]]


@pytest.mark.parametrize(
    "header", ["matrix field=7 rows=3 cols=3", "# field = 7", "Field: GF(7)", "% ring=7"]
)
def test_a_header_states_the_field(network, header):
    assert network(f"{header}\n{ROWS}", None).field.order == 7
    with pytest.raises(InputError, match=r"states GF\(7\)"):
        network(f"{header}\n{ROWS}")


@pytest.mark.parametrize("title", ["Ring: 3 agents", "# magnetic field: 3", "# see also GF(7)"])
def test_a_remark_states_no_field(network, title):
    assert network(f"{title}\n{ROWS}").field.order == 5


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("A =\n" + ROWS + "A(1,2) = 0", "line 5 changes A"),
        (ROWS + "A = A'", "line 4 changes A"),
        ("gap> Display(M);\n" + ROWS + "gap> M[1][1] := 0;", "line 5 changes M"),
        (ROWS + "x = mod(A*x, 7)", "speaks of the integers mod 7"),
        ("weight src dst\n" + ROWS, "heads a list of entries"),
        ("targets, factors\nStart, 0", "line 1: .* if these are rules"),
        ("targets, factors\nStart, 0\nG, Start & !G", "if these are rules"),
        ("x = y + 1\n3", "line 1: .* if these are rules"),
        ("Start, 0\nG, Start", "found no matrix"),
        (",b,a,C\na,1,2,0\nb,0,3,4\nd,2,0,1", "the labels do not all match"),
        (",to2,to1\nfrom1,1,2\nfrom2,3,4", "the labels do not all match"),
        ("# name,b,a\na,1,2\nb,3,4", "remove its comment mark"),
        (",a,All\na,1,1\nAll,1,1", "totals"),
        ("# name: A\n# type: int32 matrix\n# ndims: 2\n", "line 2: .* all of it"),
        ("# name: A\n# type: int32 matrix\n# ndims: 2\n 2 2\n 1\n 2\n 3", "line 2: .* all of it"),
    ],
)
def test_refusal(text, cause):
    with pytest.raises(InputError, match=cause):
        read_matrix(text, field=5)


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("north,south\n1,2\n3,4", ("north", "south")),
        ("x11, x12\n1, 2\n3, 4", ("x11", "x12")),
        (", x11, x12\nx11, 1, 2\nx12, 3, 4", ("x11", "x12")),
        ("id, car 2, car 1\ncar 1, 2, 1\ncar 2, 4, 3", ("car 1", "car 2")),
        ("u, 1, 2\nv, 3, 4", ("u", "v")),
        ("u 1, 2\nv 3, 4", ("u", "v")),
        ("u 1 2\nv 3 4", ("u", "v")),
        ("       b  a\nagent\na      2  1\nb      4  3", ("a", "b")),
        ('"","X2b","X1a"\n"1a",2,1\n"2b",4,3', ("1a", "2b")),
        (",20,10\n10,2,1\n20,4,3", ("10", "20")),
        ("Our weights\n1 2\n3 4", None),
        (",0,1\n0,1,2\n1,3,4", None),
        ("     [,1] [,2]\n[1,] 1 2\n[2,] 3 4", None),
    ],
)
def test_labels_become_names(network, text, names):
    found = network(text)
    assert (found.matrix.tolist(), found.names) == ([[1, 2], [3, 4]], names)


def test_columns_out_of_order_above_rows_without_labels_get_a_note():
    assert "row_order" in [note.code for note in read_matrix("x2,x1\n1,2\n3,4").notes]
    assert "row_order" not in [note.code for note in read_matrix("x1,x2\n1,2\n3,4").notes]


LABELS = [
    *(["north", "south", "west"], ["5 V, 20 mA", "2nd", "Ünï"], ["10", "20", "35"]),
    *(["a", "7", "NA"], ["x_1", "x_2", "x_10"], ["R&D", "a;b", 'the "hub"'], ["1", "2", "3"]),
]


@settings(max_examples=300)
@given(
    labels=st.sampled_from(LABELS),
    rows=st.permutations(range(3)),
    columns=st.permutations(range(3)),
    corner=st.sampled_from(["", "agent", "from/to", "Unnamed: 0"]),
    delimiter=st.sampled_from(",;\t|"),
    quoting=st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL, csv.QUOTE_NONNUMERIC]),
    cell=st.sampled_from([int, float]),
    above=st.sampled_from([[], [["Table 1"], []], [["Weights", "", "", ""]]]),
    margin=st.sampled_from([[], [""]]),
)
def test_a_labelled_table_is_read_however_it_is_sorted_and_saved(
    labels, rows, columns, corner, delimiter, quoting, cell, above, margin
):
    text = io.StringIO()
    header = [corner, *(labels[j] for j in columns)]
    body = [[labels[i], *(cell(A[i][j]) for j in columns)] for i in rows]
    table = [[*margin, *row, *margin] for row in (*above, header, *body)]
    csv.writer(text, delimiter=delimiter, quoting=quoting).writerows(table)
    matrix = read_matrix(text.getvalue(), field=5)
    assert matrix.entries.tolist() == [[A[i][j] for j in rows] for i in rows]
    assert list(matrix.names or labels) == [labels[i] for i in rows]


def test_what_octave_saves(network, needs):
    expected = dict.fromkeys(("A", "S", "I", "F", "G"), A)
    expected["B"] = [[int(entry > 0) for entry in row] for row in A]
    expected["D"] = [[1, 0, 0], [0, 2, 0], [0, 0, 3]]
    expected["P"] = [[0, 1, 0], [0, 0, 1], [1, 0, 0]]
    program = """A = [1 2 0; 0 3 4; 2 0 1]; S = sparse(A); I = int32(A); F = single(A); B = A > 0;
        global G; G = A; D = diag(1:3); P = eye(3)([2 3 1], :); s = "1 2"; n = 3; r = 1:3;
        save -text - A S I F G B D P s n r"""
    command = [needs("octave"), "--quiet", "--norc", "--eval", program]
    saved = subprocess.run(command, capture_output=True, text=True, timeout=120).stdout
    assert {name: network(saved, pick=name).matrix.tolist() for name in expected} == expected


@pytest.mark.parametrize("text", ["a,1,0\na,a+1,1\na+1,0,1", "a 0 1\n0 1 1\n1 1 0"])
def test_letters_that_could_be_entries_are_not_skipped_as_labels(network, text):
    with pytest.raises(InputError, match="labels or entries"):
        network(text, field=4)


def test_letters_are_labels_where_they_cannot_be_entries(network):
    assert network("x,0,1\n0,1,2\n1,3,4").matrix.tolist() == [[1, 2], [3, 4]]
    assert network(",a,b\na,1,2\nb,3,0", field=4).matrix.tolist() == [[1, 2], [3, 0]]


@pytest.mark.parametrize(("header", "field"), [("q=7 n=2", 7), ("p = 7", 7), ("p=3, q=9", 9)])
def test_a_header_that_sets_the_order_contradicts_another_field(network, header, field):
    text = f"{header}\n1 2\n3 4"
    assert network(text, field=field).matrix.tolist() == [[1, 2], [3, 4]]
    with pytest.raises(InputError, match=rf"speaks of GF\({field}\)"):
        network(text, field=5)
