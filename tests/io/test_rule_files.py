import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gfgraph
from gfgraph import InputError, LimitError
from gfgraph.io.readers.rule_files import read_rule_file
from gfgraph.io.readers.source import Source
from gfgraph.models import model_of

GENES = "# one\nTargets, Functions\nA, !B & light # two\nB, SUMGT(A, B, heat, 1) | FALSE\nC,true\n"
CYCLONE = "NUMBER OF VARIABLES: 2\nNUMBER OF STATES: 4\nx1 = MAX(x1, NOT x2)\nx2 = x1*x2 + 3\n"
BARE = "x = y^2 + 1  # a comment\r\n\r\ny(t+1) = max(x, 2) * (y - 1)\r\n"


@pytest.fixture
def read(tmp_path):
    def read_text(text, name="net.txt", **options):
        (tmp_path / name).write_bytes(text.encode())
        return gfgraph.read(tmp_path / name, **options)

    return read_text


@pytest.mark.parametrize("name", ["net.bnet", "net.txt", "net.net", "net.csv"])
@pytest.mark.parametrize("text", [GENES, GENES.replace("Targets, Functions", "")])
def test_boolnet_files_by_ending_or_content(read, name, text):
    network = read(text, name)
    assert network.names == ("A", "B", "C", "light", "heat")
    assert model_of(network).step((1, 0, 0, 1, 1)) == (1, 1, 1, 1, 1)
    assert model_of(network).step((0, 1, 0, 1, 0)) == (0, 0, 1, 1, 0)
    assert [note.message[-12:] for note in network.notes] == ["light, heat."]


@pytest.mark.parametrize("name", ["net.pds", "net.txt"])
def test_cyclone_files(read, name):
    network = read(CYCLONE, name)
    assert (network.ring, model_of(network).step((2, 0))) == (4, (3, 3))
    words = read("NUMBER OF STATES: 2\na = not a AND b xor c\nb = a OR(b)\nc = ~c", name)
    assert (words.field.order, model_of(words).step((0, 1, 1))) == (2, (0, 1, 0))


@pytest.mark.parametrize("name", ["net.rules", "net.txt"])
def test_bare_rules(read, name):
    assert model_of(read(BARE, name, field=5)).step((1, 3)) == (0, 4)
    assert model_of(read(BARE, name, ring=6)).step((1, 3)) == (4, 4)
    with pytest.raises(InputError, match="never guessed"):
        read(BARE, name)


@pytest.mark.parametrize("name", ["net.rules", "net.txt"])
def test_a_name_without_a_rule_is_a_parameter_only_where_values_are_given(read, name):
    text = "x = (x² + c) % 7; y = x"
    assert model_of(read(text, name, field=7, values="c=3")).step((2, 0)) == (0, 2)
    assert model_of(read(text, name, field=7, values="c=1,y=4")).step((2, 0)) == (5, 4)
    assert read(text, name, field=7, values={}).parameters == ("c",)
    with pytest.raises(InputError, match="line 1, column 11: 'c' has no rule"):
        read(text, name, field=7)


@pytest.mark.parametrize("name", ["A.rules", "A.bnet", "A.pds"])
@pytest.mark.parametrize("text", ["1, 2\n3, 4", "A = [1, 2;\n3, 4]", ",a,b\na,1,2\nb,3,4"])
def test_an_ending_alone_does_not_decide(read, name, text):
    assert read(text, name, field=5).matrix.tolist() == [[1, 2], [3, 4]]


@pytest.mark.parametrize("start", ["Here, $A =", "$A:", "A* ="])
def test_latex_is_not_taken_for_rules(start):
    text = start + r" \begin{pmatrix} 1 & 2 \\ 3 & 4 \end{pmatrix}"
    assert read_rule_file(Source(text.encode())) is None


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("a.bnet", "targets, factors\nA, B\nB, A &", "line 3, column 7: expected a name"),
        ("a.bnet", "A, B\nB, A\nA, !B", "line 3, .* already has a rule.* probabilistic"),
        ("a.txt", "targets, factors, probabilities\nA, A, 0.5", "probabilistic"),
        ("a.bnet", "A, !A, 0.4", "probabilistic"),
        ("a.bnet", "A, !A[-2]", "time lags"),
        ("a.bnet", "A, all[t=1..3](!A[-t])", "temporal"),
        ("a.bnet", "A, timegt(3) & A", "temporal"),
        ("a.bnet", "A, B + !C", r"column 6: a Boolean network has ! & and \|, but no \+"),
        ("a.bnet", "A, A & 2", "0 or 1"),
        ("a.bnet", "A, A nand B", r"expected & or \|, not 'nand'"),
        ("a.bnet", "targets, factors\n", "no rules"),
        ("a.xml", '<?xml version="1.0"?>\n<sbml level="3">\n</sbml>', "SBML"),
        ("a.txt", "A = True\n1: A* = B and not C\n2: B* = A", "line 3.*asynchronous"),
        ("a.aeon", "a -> b\nb -| a\n$a: !b", "function of b is left open"),
        ("a.bnd", "Node A {\n rate_up = B ? $u : 0;\n}", "probabilistic"),
        ("a.rules", "x = y\n\ny = x[t-1]", "line 3, column 6: time lags"),
        ("a.rules", "field = 2\nx = x", "one more variable"),
        ("a.pds", "x = x", "NUMBER OF STATES"),
        ("a.pds", CYCLONE.replace(": 2", ": 3"), "is 3, but the file has 2 rules"),
        ("a.pds", CYCLONE.replace("*", " AND "), "line 4: AND has a meaning only with 2 states"),
        ("a.pds", CYCLONE.replace("NOT x2", "NOT x3"), "line 3, column 18: 'x3' has no rule"),
    ],
)
def test_refusals(read, name, text, message):
    with pytest.raises(InputError, match=message):
        read(text, name, field=2)


SAMPLES = [
    *[("bnet", GENES), ("pds", CYCLONE), ("rules", BARE)],
    ("txt", "A = B = True\n1: A* = IL-2 and not(B)\n1: B* = A XOR Ca2+\n"),
    ("csv", '"","targets","factors"\n"1","A","sumis(A, B, 1)"\n"2","B","!A"\n'),
    ("cnet", ".v 2\n.l 1 A\n.n 1 2 1 2\n1- 1\n00 0\n.n 2 0\n1\n.e\n"),
    ("txt", "x f(x)\n0 1\n1 4\n2 2\n3 0\n4 4\n5 1\n"),
    ("txt", "a b -> a' b'\n00 -> 01\n01 -> 11\n10 -> 10\n11 -> 00\n"),
    ("tex", "$L = \\delta_{4}[1\\ 4, 2 2]$\n"),
]


@settings(max_examples=1000)
@given(st.integers(0, 10**9))
def test_mutated_files_give_no_traceback(tmp_path_factory, seed):
    rng = random.Random(seed)
    suffix, text = rng.choice(SAMPLES)
    pieces = [*"()[]{},=^*+-!&|~#:'.\n\t\x0c\u2028 019²٣xé", "(t)", "max(", "sumlt(", "9" * 5000]
    for _ in range(rng.randint(1, 4)):
        at = rng.randrange(len(text))
        text = (
            text[:at]
            + rng.choice([*pieces, text[at // 2 : at], ""])
            + text[at + rng.randint(0, 3) :]
        )
    path = tmp_path_factory.getbasetemp() / f"mutated.{suffix}"
    path.write_bytes(text.encode())
    try:
        model = model_of(gfgraph.read(path, field=4 if suffix == "rules" else None))
    except (InputError, LimitError) as error:
        assert len(str(error)) < 700
    else:
        assert len(model.step((0,) * model.space.width)) == model.space.width


@pytest.mark.parametrize(
    ("polynomial", "options", "last_row"),
    [
        ("x^4+x+1", {"field": 2}, [1, 1, 0, 0]),
        ("2x^2 + x + 3", {"field": 5}, [1, 2]),
        ("(z + 1)^2", {"ring": 8}, [7, 6]),
        ("alpha*x^2 + x + alpha", {"field": 4}, [1, 3]),
    ],
)
def test_shift_registers(polynomial, options, last_row):
    network = gfgraph.read(f"lfsr:{polynomial}", **options)
    assert (network.matrix[-1].tolist(), network.matrix[0, 1]) == (last_row, 1)
    assert network.agents is False


def test_every_elementary_automaton():
    state = (0, 0, 0, 1, 0, 1, 1, 1)  # it holds every neighbourhood
    for number in range(256):
        near = (4 * state[i - 1] + 2 * state[i] + state[(i + 1) % 8] for i in range(8))
        model = model_of(gfgraph.read(f"rule:{number}:8"))
        assert model.step(state) == tuple(number >> cells & 1 for cells in near)
    assert max(gfgraph.analyze(gfgraph.read("rule:90:37")).cycles) == 87_381


@pytest.mark.parametrize(
    ("source", "options", "message"),
    [
        ("lfsr:x^4+x+1", {}, "never guessed"),
        ("lfsr:2x+1", {"field": 2}, "constant"),
        ("lfsr:2x+1", {"ring": 4}, "no inverse"),
        ("lfsr:x+y", {"field": 2}, "column 3: 'y'"),
        ("lfsr:x^99999", {"field": 2}, "limit is 5,000"),
        ("rule:256:4", {}, "0 to 255"),
        ("rule:30", {}, "rule:30:12"),
        ("rule:30:9999", {}, "limit is 5,000"),
        ("rule:30:4", {"field": 3}, r"over GF\(2\)"),
    ],
)
def test_bad_shorthands(source, options, message):
    with pytest.raises((InputError, LimitError), match=message):
        gfgraph.read(source, **options)


PDS = "NUMBER OF VARIABLES: 2\nNUMBER OF STATES: {}\n\nx = {}\ny = y\n"
DOUBTS = [
    (
        "a.rules",
        "# S\nx = 5*x^3 + 6",
        8,
        "integer_reduced",
        r"line 2.* 1 in GF.*write alpha\^2 \+ 1",
    ),
    ("a.rules", "x = 7*x\ny = 3*y", 9, "integer_reduced", r"write 2\*alpha \+ 1\..* 1 more"),
    ("a.rules", "x = max(x, 2)", 4, "integer_reduced", "line 1.*which is 0.*write alpha"),
    ("a.rules", "x = min(x*x, 5)", 5, "integer_reduced", "which is 0.*a larger field"),
    ("a.rules", "x = min(x + 1, 2)", 3, "sum_wraps", r"like min\(x, 1\) \+ 1"),
    ("a.rules", "x = max(0, x - 1)", 3, "sum_wraps", r"like max\(x, 1\) - 1"),
    ("a.rules", "y = !y & x\nx = x ^ 1", 2, "caret_is_power", r"line 2.*exclusive or is \+"),
    ("a.rules", "x = x*!y + y\ny = x", 2, "plus_is_xor", r"line 1.*write \|"),
    ("a.bnet", "targets, factors\na, sumgt(a, a, b, 1)\nb, !b", 2, "repeated_argument", "line 2"),
    ("a.bnet", "a, maj(a & b, b & a, b)\nb, !b", 2, "repeated_argument", "BoolNet drops"),
    ("a.bnet", "p53, !Mdm2\nMdm2, P53", 2, "input_resembles_variable", "line 2.*if it is p53"),
    ("a.pds", PDS.format(4, "x^5"), None, "exponent_not_reduced", "line 4.*the exponent 2"),
    ("a.pds", PDS.format(3, "MIN(x + y, 2)"), None, "sum_wraps", "line 4"),
]


@pytest.mark.parametrize(("name", "text", "field", "code", "message"), DOUBTS)
def test_a_doubtful_reading_is_warned_of_once(read, name, text, field, code, message):
    with pytest.warns(gfgraph.ReadingWarning, match=message) as caught:
        network = read(text, name, field=field)
    assert len(caught) == 1
    assert [note.code for note in network.notes if note.warning] == [code]


@pytest.mark.parametrize(
    ("name", "text", "field"),
    [
        ("a.rules", "x = (alpha^2 + 1)*x^3 + alpha + 1 + 27*x^1", 8),
        ("a.rules", "x = max(12*x^1, 4) + min(x + 1, 3)", 5),
        ("a.rules", "x = min(x, 1) + 1\ny = max(y, 1) - 1", 3),
        ("a.rules", "x = x**1 + y^2\ny = (!x & y) + 1", 2),
        ("a.rules", "x(t+1) = !x*y\ny = sumgt(x, x, y, 1)", 2),
        ("a.bnet", "a, sumgt(a, b, 1, 1)\nb, maj(a, !a, c)", 2),
        ("a.pds", PDS.format(4, "x^3"), None),
        ("a.pds", PDS.format(3, "x^5"), None),
    ],
)
def test_ordinary_rules_get_no_warning(read, name, text, field):
    assert not any(note.warning for note in read(text, name, field=field).notes)


def test_a_shift_register_is_warned_of_its_coefficients_alone():
    assert not gfgraph.read("lfsr:x^4+x^1+1", field=2).notes
    with pytest.warns(gfgraph.ReadingWarning, match="write alpha"):
        gfgraph.read("lfsr:x^2+2x+1", field=4)
