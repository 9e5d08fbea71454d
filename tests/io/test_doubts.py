"""A reading that is open to doubt gets one warning, and an ordinary file gets none."""

import pytest

from gfgraph import InputError, ReadingWarning

pytestmark = pytest.mark.filterwarnings("error::gfgraph.ReadingWarning")

SWAP = [[0, 1], [1, 0]]
TWO_TABLES = "first gate\n10 1\n01 1\n00 0\n\nsecond gate\n0 1\n1 0\n"
LATEX = r"$B = \begin{pmatrix}1&2&3\\4&0&1\end{pmatrix}$" + "\n\n"
LATEX_SWAP = r"\begin{pmatrix}0&1\\1&0\end{pmatrix}"
COUNTING = [[0, 1, 2, 3], [1, 0, 0, 0], [2, 0, 0, 0], [3, 0, 0, 0]]


@pytest.mark.parametrize(
    ("name", "text", "matrix", "words"),
    [
        ("a.txt", TWO_TABLES, SWAP, "line 7 to line 8 .* other numbers, from line 2.* --pick 2"),
        ("a.txt", "0 1\n1 0\nthen\n1 1 0", SWAP, "other numbers, from line 4"),
        (
            "a.txt",
            "0 1 2 2\n1 0 0 0\nanother gate\n2 0 0 0\n2 0 0 0",
            [[0, 1, 2, 2], [1, 0, 0, 0], [2, 0, 0, 0], [2, 0, 0, 0]],
            "the text inside it, at line 3",
        ),
        ("a.tex", LATEX + LATEX_SWAP, SWAP, "line 3 .* other numbers, from line 1.* --pick 2"),
        ("a.m", "[0 1; 1 0]\nB = [1 2 3; 4 0 1];", SWAP, "line 1 .* from line 2.* --pick 1"),
        ("a.txt", "[[0, 1], [1, 0]]\nup 1 2 3\ndown 4 0 1", SWAP, "other numbers, from line 2"),
        ("edges.csv", "a,b\n0,1\n1,0", SWAP, "square table at line 2 .* `source,target,weight`"),
        ("a.csv", "\n0,1,2,3\n1,0,0,0\n2,0,0,0\n3,0,0,0", COUNTING, r"\(line 2\) .* like labels"),
        ("a.csv", "x2,x1\n0,1\n1,0", SWAP, "headings in line 1 are out of order"),
        ("a.csv", "from\\to,u,v\nu,0,1\nv,2,0", [[0, 1], [2, 0]], "line 1, .* transpose"),
        ("a.dot", "digraph {\nu -> v [dir=both arrowtail=none] }", SWAP, "Line 2 .* both ways"),
        ("a.dot", "digraph { u -> v [arrowhead=none] }", [[0, 0], [1, 0]], "Line 1 .* one way"),
    ],
)
def test_a_doubt_is_issued_once_at_the_callers_line(read_as, name, text, matrix, words):
    with pytest.warns(ReadingWarning, match=words) as issued:
        network = read_as(name, text)
    assert network.matrix.tolist() == matrix
    assert [str(w.message) for w in issued] == [n.message for n in network.notes if n.warning]
    assert [w.filename.endswith("conftest.py") for w in issued] == [True]


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (TWO_TABLES, {"pick": 2}),
        (TWO_TABLES.replace("second gate", "A ="), {}),
        ("Example 1\nThe 2 agents swap:\n\n0 1\n1 0\n\nThat takes 2 steps.\nx0: 1 2", {}),
        (f"{LATEX}A = {LATEX_SWAP}", {}),
        (LATEX_SWAP + r"\begin{pmatrix}x\\y\end{pmatrix}", {}),
        ("[0 1; 1 0]\nx0 = [1; 2];", {}),
        ("  1 2\nu 0 1\nv 1 0", {}),
        ("graph { u -- v [arrowhead=none] }", {}),
    ],
)
def test_no_warning_where_the_file_or_the_user_settles_it(read_as, text, options):
    assert read_as("a.txt", text, **options).matrix.tolist() == SWAP


@pytest.mark.parametrize(
    ("text", "name"),
    [
        (".model inverter\n.names p q\n0 1\n1 0", "BLIF"),
        (".i 1\n.o 1\n0 1\n1 0\n.e", "PLA"),
    ],
)
def test_the_truth_table_of_another_format_is_no_matrix(read_as, text, name):
    with pytest.raises(InputError, match=name):
        read_as("a.txt", text)
