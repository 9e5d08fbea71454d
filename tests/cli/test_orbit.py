import pytest

from gfgraph import Network, read, write


def test_the_json_of_the_first_example(run):
    document = run("orbit", "example:paper-1", "--steps", 2, "--json").json()
    matrix, start = read("example:paper-1").matrix, [2, 2, 4, 0, 1, 1]
    later = [(power @ start % 5).tolist() for power in (matrix, matrix @ matrix)]
    assert document["states"] == [start, *later]
    summary = [document[key] for key in ("schema", "depth", "period", "synchronized_from")]
    assert summary == [1, 4, "3", 4]


def test_a_far_time(run):
    listed = run("orbit", "example:paper-1", "--json").json()["states"]
    far = run("orbit", "example:paper-1", "--at", "2^128", "--json").json()["at"]
    assert far == {"time": str(2**128), "state": listed[4 + (2**128 - 4) % 3]}


def test_a_printed_state_can_be_pasted_back(run):
    document = run("orbit", "example:paper-1", "--from", "(2 3 | 2 3 | 2 3)", "--json").json()
    assert (document["depth"], document["synchronized_from"]) == (0, 0)


def test_the_witness_of_a_switched_network_comes_back(run, tmp_path):
    path = tmp_path / "switched.toml"
    write(Network(modes=[[[0, 1], [0, 0]], [[0, 0], [1, 0]]], field=2), path)
    witness = run("analyze", path, "--json").json()["witness"]
    start, modes = (",".join(map(str, witness[key])) for key in ("state", "modes"))
    steps = len(witness["modes"])
    states = run("orbit", path, "--from", start, "--modes", modes, "--steps", steps, "--json")
    assert states.json()["states"][-1] == witness["state"]


def test_a_periodic_orbit_lists_its_phases(run, tmp_path):
    path = tmp_path / "periodic.toml"
    write(Network(modes=[[[2, 0], [2, 0]]], switching=[0, 0], field=3), path)
    document = run("orbit", path, "--from", "1,0", "--json").json()
    assert document["states"] == [[1, 0], [2, 2], [1, 1], [2, 2]]
    assert document["phases"] == [0, 1, 0, 1]


def test_a_start_that_was_reduced_says_so(run):
    outcome = run("orbit", "example:small-apart", "--from", "(7) (0) (-1)")
    assert outcome.out.startswith("Start: the given state, reduced mod 3.\n")
    assert "x(0) = (1 0 2)" in outcome.out


def test_a_negative_time_is_refused_before_any_output(run):
    done = run("orbit", "example:paper-1", "--at", "1-2")
    assert (done.code, done.out) == (2, "")


@pytest.mark.parametrize(
    ("matrix", "field", "typed", "start"),
    [
        ("0 1 0; 0 0 1; 1 0 0", 2, "100", [1, 0, 0]),
        ("0 1 0; 0 0 1; 1 0 0", 3, "01|2", [0, 1, 2]),
        ("2", 7, "100", [2]),  # one coordinate, so one number
        ("0 1 0; 0 0 1; 1 0 0", 11, "100", None),  # 10, 0 and 1, 0, 0 look alike
        ("0 1 0; 0 0 1; 1 0 0", 2, "102", None),
    ],
)
def test_digits_need_no_commas_where_that_is_unambiguous(run, matrix, field, typed, start):
    outcome = run("orbit", "-", "--field", field, "--from", typed, "--json", stdin=matrix.encode())
    assert (outcome.json()["states"][0] if outcome.code == 0 else None) == start


def test_an_unreadable_state_over_an_extension_field_says_how_to_write_an_element(run):
    done = run("orbit", "-", "--field", 9, "--from", "alpha", stdin=b"1")
    assert (done.code, "element of GF(9) by its number; alpha is 3" in done.err) == (2, True)
