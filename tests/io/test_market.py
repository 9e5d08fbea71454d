import io

import numpy as np
import pytest
import scipy.io
import scipy.sparse

from gfgraph import InputError, LimitError

BANNER = "%%MatrixMarket matrix coordinate integer general\n"
ENTRIES = "3 3 2\n1 2 4\n3 1 2\n"  # which would pass for a 3 x 3 matrix
WHOLE = BANNER + ENTRIES
A = [[0, 4, 0], [0, 0, 0], [2, 0, 0]]


def market(kind, body):
    return f"%%MatrixMarket matrix {kind}\n{body}"


def cells(mark, quote=""):
    rows = [[*line.split(), "", ""][:5] for line in WHOLE.splitlines()]
    return "".join(mark.join(quote + cell + quote for cell in row) + "\n" for row in rows)


@pytest.mark.parametrize(
    "content",
    [
        WHOLE[1:],
        WHOLE.upper(),
        WHOLE.replace("\n", "\r"),
        WHOLE.replace("\n", " \r\n\r\n").rstrip(),
        WHOLE.replace(" ", "\xa0"),
        WHOLE.encode("utf-16"),
        WHOLE.replace("%%Matrix", "%% Matrix "),
        f"```\n{WHOLE}```",
        f"% written today\nA ring\n{WHOLE}",
        f"\x1b[32m{BANNER[:-1]}\x1b[0m\n{ENTRIES}",
        BANNER + "%\n 3 3 2\n% first\n1 2 +4 % why\n3 1 2\n% end",
        BANNER + "3 3 3\n1 2 0\n3 1 2\n1 2 4\n",
        "".join(f'"{line}"\n' for line in WHOLE.splitlines()),
        *(cells(mark) for mark in ",;\t"),
        cells(",", '"'),
        market("coordinate real general", "3 3 2\n1 2 0.4D+01\n3 1 2.\n"),
        market("coordinate real general", "3;3;2\n1;2;4,0\n3;1;2,0\n"),
        market("coordinate complex general", "3 3 2\n1 2 4 0\n3 1 2 0.0\n"),
    ],
)
@pytest.mark.parametrize("name", ["a.mtx", "a.txt"])
def test_as_tools_and_people_save_it(read_as, name, content):
    assert read_as(name, content).matrix.tolist() == A


@pytest.mark.parametrize("sparse", [False, True])
@pytest.mark.parametrize("kind", [int, float])
@pytest.mark.parametrize("mirror", [0, 1, -1])
def test_what_scipy_writes(read_as, sparse, kind, mirror):
    matrix = np.random.default_rng(0).integers(-3, 4, (6, 6)) * 60
    matrix = (matrix + mirror * matrix.T).astype(kind)
    file = io.BytesIO()
    scipy.io.mmwrite(file, scipy.sparse.coo_array(matrix) if sparse else matrix)
    assert (b"symmetric" in file.getvalue()) == bool(mirror)
    assert (read_as("a", file.getvalue(), field=1009).matrix == matrix % 1009).all()


@pytest.mark.parametrize(
    ("content", "matrix"),
    [
        (market("coordinate pattern symmetric", "2 2 2\n1 2\n2 2\n"), [[0, 1], [1, 1]]),
        (market("coordinate integer skew-symmetric", "2 2 1\n1 2 1\n"), [[0, 1], [4, 0]]),
        (market("array integer symmetric", "2 2\n1\n2\n2\n3\n"), [[1, 2], [2, 3]]),
        (BANNER + "2 2 0\n\n", [[0, 0], [0, 0]]),
        (BANNER + f"1 1 1\n1 1 {10**30 + 3}\n", [[3]]),
        ("% MatrixMarket matrix array integer general\nA = [1 2; 3 4];", [[1, 2], [3, 4]]),
        ("1 2\n3 4", [[1, 2], [3, 4]]),
    ],
)
def test_other_matrices(read_as, content, matrix):
    assert read_as("a.mtx", content).matrix.tolist() == matrix


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (market("array integer symmetric", "3 3\n1\n2\n3\n4\n"), "declares 6 .* cut short"),
        (market("array integer skew-symmetric", "3 3\n1\n2\n"), "declares 3 .* cut short"),
        (market("array integer symmetric", "2 2\n1\n2\n3\n4\n"), "lack the symmetry"),
        (market("array integer general", "2 2\n1 2\n3 4\n"), "line 3 .* 2 numbers, not 1"),
        (market("array real general", "1 1\n1.2346e+05\n"), "line 3: .* may have been rounded"),
        (market("array complex general", "1 1\n1 1\n"), "imaginary"),
        (market("coordinate integer symmetric", "2 2 2\n1 2 1\n2 1 1\n"), "listed twice"),
        (market("coordinate integer lower", ENTRIES), "banner must say"),
        (BANNER + "1 1 1\n1 1 1.5\n", "line 3 is not an entry"),
        (BANNER + "2 2 2\n1 2 1\n1 2 0\n", "row 1, column 2 is listed twice"),
        (BANNER + "2 2 1\n0 1 1\n", "row 0, column 1 lies outside"),
        (BANNER + "2 2 99999999999\n1 2 1\n", "declares"),
        (WHOLE + "2 2 1\n", "declares 2 entries, but has 3"),
        (WHOLE + "done\n", "line 5"),
        (BANNER + "% over GF(7)\n" + ENTRIES, r"GF\(7\)"),
        (BANNER, "ends before"),
        (ENTRIES, "without its banner"),
    ],
)
def test_refusals(read_as, content, words):
    with pytest.raises(InputError, match=words):
        read_as("a.mtx", content)


def test_a_declared_size_is_refused_before_memory_is_taken(read_as):
    with pytest.raises(LimitError, match="limit"):
        read_as("a.mtx", BANNER + "1000000 1000000 1\n1 1 1\n")
