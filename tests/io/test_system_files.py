import json
import tomllib

import galois
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gfgraph import InputError, LimitError, Network, read, write
from gfgraph.io import system_text
from tests.networks import MAP_KINDS, networks

HUGE = 2**521 - 1
EYE = "matrix = [[1, 0], [0, 1]]\n"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("systems")


def from_text(folder, text, name="net.toml", **flags):
    (folder / name).write_text(text, encoding="utf-8")
    return read(folder / name, **flags)


def assert_comes_back(network, folder):
    for name in ("net.toml", "net.json"):
        write(network, folder / name)
        assert read(folder / name) == network


@settings(max_examples=40)
@given(network=networks(*MAP_KINDS, "switched"), name=st.none() | st.text())
def test_any_network_comes_back(folder, network, name):
    assert_comes_back(network.replace(name=name, initial=[1] * network.total_dimension), folder)


@pytest.mark.parametrize(
    "network",
    [
        Network([[-1]], field=HUGE, offset=[-2], initial=[-3], inputs=[[-1, 2]]),
        Network([[-1, 0], [2, 1]], field=HUGE, inputs=[[-1], [0]]),
        Network(modes=[[[-1]], [[1]]], field=HUGE),
        Network([[5, 7], [1, 0]], field=8, modulus="x^3 + x^2 + 1"),
        Network([[2**127]], field=2**128, modulus="x^128 + x^7 + x^2 + x + 1"),
        Network([[1]], field=2, name="'''\"\"\"\n\x7f\x00\\ field = 3 " + ".a" * 50 + "="),
        Network(np.eye(40), field=3, delays=np.ones((40, 40)), inputs=np.ones((40, 30))),
        Network(modes=[np.eye(40), np.ones((40, 40))], field=3, agents=4),
    ],
    ids=range(8),
)
def test_unusual_networks_come_back(folder, network):
    assert_comes_back(network, folder)


MODES = [[[1, 0], [1, 0]], [[0, 1], [0, 1]]]
TWO_MODES = 'modes = ["1 0; 1 0", "0 1; 0 1"]\n'


@pytest.mark.parametrize(
    ("text", "keys"),
    [
        ('lags = ["1 0; 1 0", "0 1; 0 1"]', {"lags": MODES}),
        ('lags = [["1 0", "1 0"], ["0 1", "0 1"]]', {"lags": MODES}),
        (f"lags = {MODES}\ninitial = [1, 2, 3, 4]", {"lags": MODES, "initial": [1, 2, 3, 4]}),
        ('lags = ["a", "2"]\nparameters = ["a"]', {"lags": [[["a"]], [[2]]], "parameters": ["a"]}),
        (EYE + 'outputs = "1 7"', {"matrix": np.eye(2), "outputs": [[1, 2]]}),
        (EYE + 'outputs = ["1 0", "2 3"]', {"matrix": np.eye(2), "outputs": [[1, 0], [2, 3]]}),
        (
            TWO_MODES + 'probabilities = ["1/10", 0.9]',
            {"modes": MODES, "probabilities": ["1/10", "9/10"]},
        ),
        (
            TWO_MODES + 'probabilities = [[0, 1], ["1/3", "2/3"]]',
            {"modes": MODES, "probabilities": [[0, 1], ["1/3", "2/3"]]},
        ),
        ('modes = ["2"]\nprobabilities = [[1]]', {"modes": [[[2]]], "probabilities": [[1]]}),
    ],
)
def test_lags_outputs_and_probabilities_are_read_and_written(folder, text, keys):
    network = from_text(folder, f"field = 5\n{text}")
    assert network == Network(field=5, **keys)
    assert_comes_back(network, folder)


@pytest.mark.parametrize("key", ["lags", "outputs", "probabilities"])
def test_the_advice_to_quote_names_the_key_at_fault(folder, key):
    with pytest.raises(InputError, match=f"quote the value, as in {key} = "):
        from_text(folder, f"field = 5\n{EYE}{key} = [1/2 1/2]")


def test_files_count_from_one_and_carry_a_version():
    network = Network(modes=[np.eye(2)] * 2, field=2, switching=[1, 0], clusters=[[0], [1]])
    keys = tomllib.loads(system_text(network))
    assert (keys["version"], keys["switching"], keys["clusters"]) == (1, [2, 1], [[1], [2]])


def test_flags_override_the_file(folder):
    text = 'field = 8\nmodulus = "x^3 + x^2 + 1"\nagents = 2\n' + EYE
    assert from_text(folder, text, field="GF(8)").field.modulus == (1, 1, 0, 1)
    assert from_text(folder, text, modulus="x^3 + x + 1").field.modulus == (1, 0, 1, 1)
    assert from_text(folder, text, field=galois.GF(8)).field.modulus == (1, 0, 1, 1)
    network = from_text(folder, text, field=5, agents=1)
    assert (network.field.order, network.agents) == (5, 1)
    assert [note.code for note in network.notes] == ["field_overridden"]
    assert read("example:paper-1", agents=2).agents == 2


def test_notes_survive_clusters(folder):
    network = from_text(folder, "field = 2\nclusters = [[1, 2]]\nmatrix = '3 0; 0 1'")
    assert [note.code for note in network.notes] == ["reduced", "agents_assumed"]


@pytest.mark.parametrize(
    "text", ["field = 5\n" + EYE, json.dumps({"field": 5, "matrix": ["1 0", "0 1"], "name": None})]
)
@pytest.mark.parametrize("frame", ["{}", "```toml\n{}\n```\n"])
def test_standard_input_is_recognised_by_content(run, text, frame):
    text = frame.format(text)
    assert run("analyze", "-", "--json", stdin=text.encode("utf-16")).json()["states"] == "25"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("version = 2\nnew = 1\n" + EYE, "version 2, but this gfgraph reads version 1"),
        ("feild = 5\n" + EYE, "unknown key 'feild'; did you mean 'field'"),
        (EYE, "field is missing"),
        ("field = 6\n" + EYE, "no field with 6 elements"),
        ('field = 4\nmodulus = "x^2 + 1"\n' + EYE, "reducible"),
        ("field = 5\nmatrix = [[1, 0], [0, 1]", "not valid TOML"),
        ("field = 5\nmatrix = [[0.5]]", "row 1, column 1: 0.5 is not an integer"),
        ("field = 5\nmatrix = [[1.00000000000000000001]]", "is not an integer"),
        ("field = 5\nmatrix = [[1e20]]", "too large to be exact"),
        ("field = 5\nmatrix = '''\n1 0\n0 x'''", "in the string of matrix: line 2, cell 2"),
        ("field = 5\nclusters = [[0, 1]]\n" + EYE, "at least 1"),
        ("field = 5\nmodes = [[[1]]]\nswitching = [2]", "mode 2.*counted from 1"),
        ('{"field": 5, "field": 7, "matrix": [[1]]}', "'field' appears twice"),
        ('{"field": 5,\n "matrix": [[1]],}', "line 2, column .*: not valid JSON"),
        ("field =\xa05\n" + EYE, "no-break space"),
        ("", "empty"),
    ],
)
def test_refusals_start_with_the_name_of_the_file(run, folder, text, message):
    with pytest.raises(InputError, match=rf"^{folder}/net\.toml: .*{message}"):
        from_text(folder, text)
    assert run("analyze", folder / "net.toml").code == 2


@pytest.mark.parametrize(
    "text",
    [
        "field = 5\nmatrix = " + "[" * 5_000,
        '{"matrix": ' + "[" * 500_000,
        "field = 5\n" + "a." * 5_000 + "a = 1",
        "field = 5\nmatrix = [[" + "1" * 5_000 + "]]",
    ],
    ids=["TOML nesting", "JSON nesting", "dotted key", "digits"],
)
def test_limits(folder, text):
    with pytest.raises(LimitError, match="limit"):
        from_text(folder, text)


def test_a_file_past_the_limit_is_not_read(folder):
    with (folder / "large.csv").open("wb") as file:
        file.truncate(2**29 + 1)
    with pytest.raises(LimitError, match="512 MiB"):
        read(folder / "large.csv", field=2)


def test_missing_files_and_wrong_arguments(folder):
    for source, message in [(folder / "none", "No such file"), (folder, "directory"), (3, "path")]:
        with pytest.raises(InputError, match=message):
            read(source)
    with pytest.raises(InputError, match=r"\.toml, \.json"):
        write(read("example:paper-1"), folder / "net.yaml")


@pytest.mark.parametrize(
    "delays",
    [
        "[[[0, 1], [0, 0]], [[0, 0], [2, 0]]]",
        '["0 1; 0 0", "[[0, 0], [2, 0]]"]',
        '[["0 1", "0 0"], [[0, 0], [2, 0]]]',
    ],
)
def test_delays_for_each_mode(folder, delays):
    modes = 'field = 2\nmodes = ["1 1; 1 1", ["1 1", "1 0"]]\ndelays = '
    assert from_text(folder, modes + delays).delays.tolist() == [[[0, 1], [0, 0]], [[0, 0], [2, 0]]]
    assert from_text(folder, modes + '["0 1", "2 0"]').delays.tolist() == [[0, 1], [2, 0]]


def test_a_ring_and_a_field_replace_each_other(folder):
    ring = from_text(folder, 'field = 4\nmodulus = "x^2+x+1"\n' + EYE, ring="4")
    field = from_text(folder, "ring = 4\n" + EYE, field=4)
    assert (ring.ring, ring.field, field.ring, field.field.order) == (4, None, None, 4)
    assert "given ring replaces the file's own, GF(" in ring.notes[0].message
    assert "given field replaces the file's own, the integers mod 4" in field.notes[0].message
    assert not from_text(folder, "ring = 4\nagents = 2\n" + EYE, ring="4").notes


def test_a_map_without_agents(folder):
    assert from_text(folder, "field = 2\nagents = 2\n" + EYE, agents=False).agents is False
    assert from_text(folder, "1 2\n3 4", "a.txt", ring=6, agents=False).agents is False
    with pytest.raises(InputError, match="`clusters` needs agents"):
        from_text(folder, "field = 2\nagents = false\nclusters = [[1], [2]]\n" + EYE)


@pytest.mark.parametrize("rules", ['["x = y", "y = x + y"]', "'''\n# why\nx = y\ny = x + y'''"])
def test_rules_alone_show_a_system_file(folder, rules):
    network = from_text(folder, f"# Fibonacci\nrules = {rules}", "a.txt", ring=10)
    assert (network.names, network.matrix.tolist()) == (("x", "y"), [[0, 1], [1, 1]])


def test_a_program_may_call_its_variables_as_the_keys_that_show_nothing(folder):
    program = 'names = ["a", "b"]\nparameters = "none"\nA = [[1, 2], [3, 4]]\n'
    assert from_text(folder, program, "a.py", field=5).matrix.tolist() == [[1, 2], [3, 4]]


@pytest.mark.parametrize("matrix", ['[["1-a", "a"], [0, 1]]', '"1-a a; 0 1"', '["1-a a", "0 1"]'])
def test_values_for_the_parameters(folder, run, matrix):
    text = f'field = 7\nparameters = ["a"]\nclusters = [[1, 2]]\nmatrix = {matrix}'
    assert from_text(folder, text).parameters == ("a",)
    for values in ("a=2", {"a": 2}):
        network = from_text(folder, text, values=values)
        assert (network.matrix.tolist(), network.clusters) == ([[6, 2], [0, 1]], ((0, 1),))
    assert run("analyze", folder / "net.toml", "--set", "a=1", "--json").json()["synchronizes"]
    with pytest.raises(InputError, match="parameters"):
        from_text(folder, "field = 7\n" + EYE, values="a=2")
