import pytest

import gfgraph
from gfgraph import InputError

VALUES = [3, 0, 5, 5, 1, 7, 2, 4]
PAIRS = list(enumerate(VALUES))
BITS = [[*f"{x:03b}", *f"{y:03b}"] for x, y in PAIRS]


@pytest.fixture
def read(read_as):
    return lambda text, **options: read_as("map.txt", text, **{"field": None} | options)


def rows(form, cells=PAIRS, header=""):
    return header + "".join(form.format(*row, row=n) + "\n" for n, row in enumerate(cells))


@pytest.mark.parametrize(
    "text",
    [
        rows("{} {}"),
        rows("{:02} {:02}"),
        rows("{};{};", PAIRS[::-1], "An S-box;;\nx;S(x);\n"),
        rows("{1},{0}", header="f(x),x\n"),
        rows("{1} {0}", header="S[x] x\n"),
        "The structure matrix is\n$$L = \\delta_8[4,1,6,6,2,8,3,5],$$\nwhere states count from 1.",
        rows("{:#x} ↦ {:#x}"),
        rows("| {} | {} |", header="| state | next |\n|---|---|\n"),
        rows("{row},{},{}", header=",x,y\n"),
        f"table = {VALUES}",
        f"table = {VALUES}  # eight states",
        "L = delta_8[4 1 6 6 2 8 3 5]",
        "Example 2.1, matrix L\ndelta_8[4 1 6 6 2 8 3 5]  # mine\nL is from 2009",
        "δ₈[4, 1, 6, 6, 2, 8, 3, 5]",
        r"% one line" "\n" r"$x(t+1) = \delta_{2^3}\left[4\ 1\,6~6\;2\quad 8 & 3 5\right] x(t)$",
    ],
)
def test_a_table_of_values_or_a_logical_matrix(read, text):
    network = read(text)
    assert network.table.tolist() == VALUES
    assert not any(note.warning for note in network.notes)


@pytest.mark.parametrize(
    ("text", "names"),
    [
        (rows("{} {} {} {} {} {}", BITS), None),
        (rows("{}{}{} {}{}{}", BITS), None),
        (rows("({}, {}, {}) -> ({}, {}, {})", BITS), None),
        (rows("{},{},{},{},{},{}", BITS[::-1], "a,b,c,A,B,C\n"), "abc"),
        (
            rows("{0},{1},{2},{5},{4},{3}", BITS, "a,b,c,next_c,next_b,next_a\n-,-,-,-,-,bit\n"),
            "abc",
        ),
        (rows("{0} {1} {2} {5} {4} {3}", BITS, "a b c C B A\n"), "abc"),
        (rows("{3} {5} {4} {0} {1} {2}", BITS, "a(k+1) c(k+1) b(k+1) a(k) b(k) c(k)\n"), "abc"),
        (rows("{0}\t{3}\t{1}\t{4}\t{2}\t{5}", BITS, "a\ta'\tb\tb'\tc\tc'\n"), "abc"),
        (rows("{3};{5};{4};{0};{1};{2}", BITS, "a(t+1);c(t+1);b(t+1);a(t);b(t);c(t)\n"), "abc"),
    ],
)
def test_a_truth_table(read, text, names):
    network = read(text)
    assert (network.table.tolist(), network.field.order) == (VALUES, 2)
    assert network.names == (names and tuple(names))


def test_a_table_with_three_levels(read):
    cells = [(a, b, b, (a + b) % 3) for a in range(3) for b in range(3)]
    for options in ({}, {"field": 3}):
        network = read(rows("{} {} {} {}", cells), **options)
        assert network.table.tolist() == [3 * c + d for _, _, c, d in cells]


def test_states_that_count_from_one(read):
    text = rows("{} {}", [(x + 1, y + 1) for x, y in PAIRS])
    with pytest.warns(gfgraph.ReadingWarning, match="from 1"):
        assert read(text).table.tolist() == VALUES
    with pytest.raises(InputError, match="line 1: the state 0 has no row"):
        read(text, ring=9)


def test_what_is_a_matrix_or_a_graph_stays_one(read):
    square = rows("{} {} {} {}", [(0, 0, 0, 1), (0, 1, 1, 1), (1, 0, 0, 0), (1, 1, 1, 0)])
    assert read(square, field=2).matrix.shape == (4, 4)
    assert read(rows("{},{}", header="source,target\n"), field=2).matrix.shape == (8, 8)
    with pytest.warns(gfgraph.ReadingWarning, match="write -> between"):
        assert read("a b a' b'\n" + square, field=2).matrix.shape == (4, 4)
    arrows = "".join(f"{line[:3]} -> {line[4:]}\n" for line in square.splitlines())
    assert read("a b -> a' b'\n" + arrows, field=2).table.tolist() == [1, 3, 0, 2]


SIX = "{},{},{},{},{},{}"


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (rows(SIX, BITS[:2] + BITS[3:]), {}, "line 3: the state 0 1 0 has no row"),
        (rows(SIX, BITS[:-1]), {}, "line 7: the state 1 1 1 has no row, which would follow"),
        (rows(SIX, [*BITS[:-1], BITS[1]]), {}, "line 8: the state 0 0 1 is already on line 2"),
        (rows(SIX, [*BITS, BITS[1]]), {}, "line 9: the state 0 0 1 is already on line 2"),
        (rows(SIX, [*BITS[:-1], "111020"]), {}, "line 8: 2 is out of the range 0 to 1"),
        (rows(SIX, BITS), {"field": 3}, "the state 0 0 2 has no row"),
        (rows(SIX, BITS[:-1]) + "1,1,1,0,0", {}, "line 8: the other rows have 6 numbers"),
        (rows(SIX, BITS[:-1]) + "1,1,1,0,x,0", {}, "line 8, cell 5"),
        ("0,0,0,NaN,1,1\n" + rows(SIX, BITS[1:]), {}, "line 1, cell 4"),
        (rows("{} {}", PAIRS[:4] + PAIRS[5:]), {}, "line 5: the state 4 has no row"),
        (rows("{} {}", PAIRS), {"ring": 9}, "line 8: the state 8 has no row"),
        (rows("{} {}", [*PAIRS[:-1], (7, 8)]), {}, "line 8: 8 is out of the range 0 to 7"),
        (rows("{} {}", [(0, -1), *PAIRS[1:]]), {}, "line 1: -1 is out of the range"),
        (rows("{} {}", [(0, 10**30), *PAIRS[1:]]), {}, "line 1: .* is out of the range"),
        ("\n# L\ndelta_3[1 4 2]", {}, "line 3, entry 2: 4 is out of the range 1 to 3"),
        ("delta_2[1 2 2 1 1 1]", {}, "needs as many entries, not 6.*control"),
        ("delta_3[1 3 2]²", {}, "one logical matrix alone"),
        ("L^2 = delta_3[1 3 2]", {}, "one logical matrix alone"),
        ("L = M ⊗\ndelta_3[1 3 2]", {}, "one logical matrix alone"),
        ("L = M delta_3[1 3 2]", {}, "one logical matrix alone"),
        ("x(t+1) = delta_3[1 3 2] M x(t)", {}, "one logical matrix alone"),
        ("delta_3[1 3 2]^T", {}, "one logical matrix alone"),
        ("delta_3[1 3 2]\ndelta_3[1 1 2]", {}, "one logical matrix alone"),
    ],
)
def test_refusals(read, text, options, message):
    with pytest.raises(InputError, match=message):
        read(text, **options)
