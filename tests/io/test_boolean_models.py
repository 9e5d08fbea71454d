"""One Boolean network in every spelling, and the refusals of what is left out."""

import itertools
import json
import pickle
import random
import subprocess

import pytest

import gfgraph
from gfgraph import InputError, LimitError
from gfgraph.models import model_of

ODD_NAMES = ["GATA-1", "ERK1/2", "Ca2+", "PU.1", "14-3-3", "NF-κB"]


@pytest.fixture
def read(read_as):
    return lambda name, text, **options: read_as(name, text, **{"field": None} | options)


def random_network(seed):
    """For each gene, its inputs and the rows of its truth table that give 1: some, but not all."""
    rng = random.Random(seed)
    size, network = rng.randint(3, 6), []
    for _ in range(size):
        inputs = rng.sample(range(size), rng.randint(1, 3))
        rows = list(itertools.product((0, 1), repeat=len(inputs)))
        network.append((inputs, rng.sample(rows, rng.randrange(1, len(rows)))))
    return network


def states(network):
    return list(itertools.product((0, 1), repeat=len(network)))


def step(network, state):
    return tuple(int(tuple(state[i] for i in inputs) in ones) for inputs, ones in network)


def lines(form, signs=("!", " & ", " | "), header="", names=None):
    """A writer of a line for each gene: {0} is its name, {1} its rule and {2} its row."""
    negation, both, either = signs

    def write(network):
        genes, text = names or [f"g{i}" for i in range(len(network))], header
        for gene, (inputs, ones) in enumerate(network):
            terms = [
                both.join(
                    genes[i] if bit else negation + genes[i]
                    for i, bit in zip(inputs, row, strict=True)
                )
                for row in ones
            ]
            text += form.format(genes[gene], either.join(f"({t})" for t in terms), gene + 1)
        return text

    return write


def cnet(network):
    text = f"# a network\n.v {len(network)}\n"
    text += "".join(f".l {i + 1} {ODD_NAMES[i]}\n" for i in range(len(network)))
    for gene, (inputs, ones) in enumerate(network, 1):
        text += f"\n.n {gene} {len(inputs)} {' '.join(str(i + 1) for i in inputs)}\n"
        for row in ones:
            first = "-" if (1 - row[0], *row[1:]) in ones else row[0]
            text += f"{first}{''.join(map(str, row[1:]))} 1\n"
    return text + ".e End of file\n"


def aeon(network):
    links = [f"g{i} -?? g{gene}\n" for gene, (inputs, _) in enumerate(network) for i in inputs]
    return "".join(links) + lines("${0}: {1}\n")(network)


def sbml(network):
    from biodivine_aeon import BooleanNetwork

    return BooleanNetwork.from_aeon(aeon(network)).to_sbml()


def truth_table(network):
    names = [f"g{i}" for i in range(len(network))]
    rows = [names + [f"{name}'" for name in names]]
    rows += [state + step(network, state) for state in states(network)]
    return "".join(",".join(map(str, row)) + "\n" for row in rows)


WORDS = ("NOT ", " AND ", " OR ")
BNET = lines("{0}, {1}\n", header="targets, factors\n")
SPELLINGS = [
    ("plain.bnet", BNET),
    ("words.txt", lines("{0} = {1}\n", WORDS)),
    ("mixed-case.bnet", lines("{0}, {1}\n", ("Not ", " And ", " oR "))),
    ("logic.txt", lines("{0} <- {1}\n", ("¬", "∧", "∨"))),
    ("colon.txt", lines("{0}: {1}\n")),
    ("equals.bnet", lines("{0} = {1}\n")),
    ("times.txt", lines("{0}(t+1) = {1}; ", WORDS)),
    ("starred.txt", lines("{0} * ={1}\n", ("not ", " and ", " or "), "g0 = g1 = Random\n")),
    ("ranked.txt", lines("3: {0}* = {1}\n", WORDS)),
    ("genes.bnet", lines("{0}, {1}\n", names=ODD_NAMES)),
    ("genes.txt", lines("{0} = {1}\n", WORDS, names=ODD_NAMES)),
    ("tabs.tsv", lines("{0}\t{1}\t\r\n", header="My model\t\t\r\nTargets\tFactors\t\r\n\t\t\r\n")),
    ("bare-tabs.txt", lines("{0}\t{1}\n", WORDS)),
    ("semicolons.csv", lines("{0};{1}\n", header="sep=;\ntarget;rule\n")),
    ("cells.csv", lines('"{0}, {1}"\n', header='"# one column"\n"targets, factors"\n')),
    ("write.csv", lines('"{2}","{0}","{1}"\n', header='"","targets","factors"\n')),
    ("write.table", lines('"{2}" "{0}" "{1}"\n', header='"targets" "factors"\n')),
    ("certain.bn", lines("{0}, {1}, 1.0\n", header="targets, factors, probabilities\n")),
    ("net.cnet", cnet),
    ("cnet.txt", cnet),
    ("net.aeon", aeon),
    ("net.xml", sbml),
    ("truth.csv", truth_table),
]


@pytest.mark.parametrize(("name", "write"), SPELLINGS, ids=[name for name, _ in SPELLINGS])
def test_every_spelling_gives_the_same_successors(read, tmp_path, name, write):
    for seed in range(1 if write in (aeon, sbml) else 8):
        network = random_network(seed)
        result = read(name, write(network))
        assert not any(note.warning for note in result.notes)
        gfgraph.write(result, tmp_path / "saved.toml")
        for copy in (gfgraph.read(tmp_path / "saved.toml"), pickle.loads(pickle.dumps(result))):
            assert (copy, copy.names) == (result, result.names)
        model = model_of(result)
        assert all(model.step(state) == step(network, state) for state in states(network))


@pytest.mark.slow
def test_every_spelling_gives_boolnets_attractors(read, tmp_path, needs):
    networks = [random_network(seed) for seed in range(6)]
    for number, network in enumerate(networks):
        (tmp_path / f"{number}.bn").write_text(BNET(network))
    script = """library(BoolNet); for (i in 0:5) {
        found <- getAttractors(loadNetwork(paste0(i, ".bn")))$attractors
        texts <- sapply(found, function(a) paste(c(a$basinSize, a$involvedStates), collapse = ","))
        cat("[[", paste(texts, collapse = "],["), "]]\\n") }"""
    (tmp_path / "run.R").write_text(script)
    answers = subprocess.check_output([needs("Rscript"), "run.R"], cwd=tmp_path, text=True)
    for network, answer in zip(networks, answers.splitlines(), strict=True):
        expected = {(basin, frozenset(codes)) for basin, *codes in json.loads(answer)}
        for name, write in SPELLINGS:
            cycles = gfgraph.analyze(read(name, write(network)), attractors=64).attractors
            assert expected == {  # BoolNet's first gene is the lowest bit
                (c.basin, frozenset(sum(b << i for i, b in enumerate(s)) for s in c.states))
                for c in cycles
            }, name


def test_names_without_rules_are_inputs(read):
    network = read("a.txt", "Bcl-2 = Ca2+(t) and not(IL-2)")
    assert network.names == ("Bcl-2", "Ca2+", "IL-2")
    assert [note.code for note in network.notes] == ["inputs_assumed"]
    assert model_of(network).step((0, 1, 0)) == (1, 1, 0)


def test_a_gene_may_be_spelled_like_an_operator(read):
    network = read("a.bnet", "Not, NOT ORC1 and Notch\nORC1, Not xor Notch\nNotch, Not")
    assert model_of(network).step((1, 0, 1)) == (1, 0, 1)


def test_an_input_may_be_spelled_like_an_operator(read):
    with pytest.warns(gfgraph.ReadingWarning, match="line 1.*and is read as an input"):
        network = read("a.bnet", "a, and & b\nb, !not | (a)")
    assert network.names == ("a", "b", "and", "not")
    assert model_of(network).step((0, 1, 1, 1)) == (1, 0, 1, 1)


def test_booleannets_start_values(read):
    rules = "A* = B and not C\nB* = A\n"
    network = read("a.txt", "A = C = True\nB = False\nidle = 0\n" + rules)
    assert (network.names, network.initial) == (("A", "B", "C", "idle"), (1, 0, 1, 0))
    assert [note.code for note in network.notes] == ["inputs_assumed", "synchronous_updates"]
    network = read("a.txt", "A = C = True\nB = Random\n" + rules)
    assert network.initial is None
    assert "start values" in network.notes[-1].message


def test_the_constants_and_labels_of_a_cnet_file(read):
    with pytest.warns(gfgraph.ReadingWarning, match="line 3 .* always 0: Cyclin_D. .*`.n 1 1 1`"):
        network = read("a.cnet", ".v 3\n.l 1 Cyclin D\n.n 1 0\n.n 2 0\n1\n.n 3 2 1 2\n1 1 1\n")
    assert (network.names, model_of(network).step((1, 1, 0))) == (
        ("Cyclin_D", "x2", "x3"),
        (0, 1, 1),
    )


def test_a_cnet_table_that_lists_only_some_zeros_is_warned_of(read):
    with pytest.warns(gfgraph.ReadingWarning, match="always 0: x1"):
        read("a.cnet", ".v 1\n.n 1 1 1\n1 0")
    assert not read("a.cnet", ".v 2\n.n 1 1 1\n- 0\n.n 2 0\n0").notes


@pytest.mark.parametrize(("second", "names"), [("Q/2", ("P", "Q/2")), ("P", ("x1", "x2"))])
def test_a_cnet_file_may_name_its_nodes_in_comments(read, second, names):
    text = f".v 2\n# 1 = P\n.n 1 1 2\n1 1\n# 2 = {second}\n.n 2 1 1\n0 1"
    assert read("a.cnet", text).names == names


def test_a_full_table_of_many_inputs_becomes_a_short_rule(read):
    rows = "".join(f"{k:012b} {int(k != 2**11)}\n" for k in range(2**12))
    others = "".join(f".n {k} 1 {k}\n1 1\n" for k in range(2, 13))
    network = read("a.cnet", f".v 12\n.n 1 12 {' '.join(map(str, range(1, 13)))}\n{rows}{others}")
    assert network.rules[0].count("x") == 13
    assert [model_of(network).step((1,) + (0,) * 10 + (bit,))[0] for bit in (0, 1)] == [0, 1]


def test_aeons_other_operators_and_its_inputs(read):
    network = read("a.aeon", "i -? a\nb -? a\na -> b\ni -| b\n$a: b ^ i\n$b: i => a\n")
    assert network.names == ("a", "b", "i")
    assert network.notes[0].message.endswith("keep their values: i.")
    for a, b, i in itertools.product((0, 1), repeat=3):
        assert model_of(network).step((a, b, i)) == (b ^ i, int(i <= a), i)


def test_without_the_extra_the_message_says_how_to_install_it(read, monkeypatch):
    monkeypatch.setattr("gfgraph.io.readers.boolean.aeon.find_spec", lambda name: None)
    with pytest.raises(InputError, match=r"pip install 'gfgraph\[biology\]'"):
        read("a.aeon", "a -> a\n$a: a")


@pytest.mark.parametrize("text", ["a, b+c & a", "a, a-b\nb, !a"])
def test_an_input_that_looks_like_a_formula_is_warned_of(read, text):
    with pytest.warns(gfgraph.ReadingWarning, match="line 1.*read as one input"):
        read("a.bnet", text)


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("a.bnet", "a, a+b\nb, !a", r"line 1, column 5: .* no \+"),
        ("a.bnet", "a, !b\ntargets, factors\nb, a", "line 1.*above the header"),
        ("a.txt", "A* = not B\nB = A or B", r"line 2.*write B\* = EXPR"),
        ("a.txt", "A* = not B\n2: B* = A", "line 2.*asynchronous"),
        ("a.txt", "A* = A or Random", "line 1, column 11: .*probabilistic"),
        ("a.txt", "My model\nA = NOT A", "Boolean model among other text"),
        ("a.bnet", "a, b AND NOT", "but the line ends"),
        ("a.txt", "A = B(t-1) AND A\nB = A", "time lags"),
        ("a.txt", "A = B[-2] AND A", "time lags"),
        ("a.txt", "A = A AND B XOR C", "add brackets"),
        ("a.txt", "# signs\nup down -1\ndown up 1\n", "threshold network"),
        ("a.R", 'library(BoolNet)\nnet <- loadNetwork("a.bn")', "R script"),
        ("a.m", 'g := CambridgeMatrix(1, GF(2), 2, ["01", "11"]);', "Magma script"),
        ("a.rules", "s ^= s << 13", "bit shifts"),
        ("a.rules", "s = s + (s >> 1)", "bit shifts"),
        ("a.cnet", ".v 1\n.n 1 1 1\n- 1\n0 0", "line 4: this row contradicts"),
        ("a.cnet", ".v 1\n.n 1 1 1\n01 1", "line 3: a row of this table is 1 input"),
        ("a.cnet", ".v 1\n.n 1 1 2\n0 1", "line 2: expected a number from 1 to 1"),
        ("a.cnet", ".v 2\n.n 1 2 2\n0 1", "line 2: it announces"),
        ("a.cnet", ".v 2\n.n 1 1 2\n0 1", "node 2 of 2 has no table"),
        ("a.cnet", ".v 1\n.n 1 0\n.n 1 0", "line 3: node 1 already"),
        ("a.cnet", ".v 2\n.l 1 x2\n.n 1 0\n.n 2 0", "both called x2"),
        ("a.cnet", ".n 1 0", "must come first"),
        ("a.cnet", ".v 1\n.n 1 21" + " 1" * 21, "at most 20 inputs"),
        ("a.aeon", "a -> a\n$a: f(a)", "left open"),
        ("a.aeon", "a -> a\n$a: " + "(" * 50_000 + "a" + ")" * 50_000, "cannot read it"),
    ],
    ids=lambda value: value[:20],
)
def test_refusals(read, name, text, message):
    with pytest.raises((InputError, LimitError), match=message):
        read(name, text, field=2)


@pytest.mark.parametrize(
    "text",
    [
        "source,target,weight\nUS,Trinidad and Tobago,2",
        "id,up,down,remark\nup,0,0,not used\ndown,2,0,R&D",
        "Matrix: weights and agents\nup: 0 0\ndown: 2 0",
    ],
)
def test_a_table_with_such_words_is_no_boolean_model(read, text):
    assert read("a.csv", text, field=5).matrix.tolist() == [[0, 0], [2, 0]]


def test_a_starred_rule_is_never_read_in_another_field(read):
    with pytest.raises(InputError, match=r"over GF\(2\)"):
        read("a.rules", "x *= y\ny *= x", field=7)


def test_more_than_two_levels_are_refused(read):
    text = sbml(random_network(0)).replace('maxLevel="1"', 'maxLevel="2"', 1)
    with pytest.raises(InputError, match="not Boolean"):
        read("a.sbml", text)
