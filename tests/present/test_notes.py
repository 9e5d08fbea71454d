"""Where each kind of output shows a warning."""

import html
import warnings

import pytest

import gfgraph
from gfgraph.core.results import Note, issue_warnings
from gfgraph.models.network import with_notes

DOUBT = Note("doubt", "Line 2: read `f(A)` as <b>no</b> change;\n\\end{document} $ is text.", True)
REMARK = Note("remark", "Line 1 was skipped.")
SHOWN = r"Warning: Line 2: read `f(A)` as <b>no</b> change;\n\end{document} $ is text."


@pytest.fixture
def network(monkeypatch):
    """A network with a warning and a plain note, which every command reads."""
    noted = with_notes(gfgraph.read("example:small-sync"), [DOUBT, REMARK])

    def read(*arguments, **flags):
        issue_warnings(noted.notes)
        return noted

    monkeypatch.setattr("gfgraph.io.read", read)
    with warnings.catch_warnings(action="error", category=gfgraph.ReadingWarning):
        yield noted


@pytest.mark.parametrize(("command", "above"), [("analyze", "The network"), ("orbit", "Depth")])
def test_text_has_it_once_and_under_the_verdict(run, network, command, above):
    code, out, err = run(command, "-")
    lines = out.splitlines()
    assert (code, (out + err).count("Line 2")) == (0, 1)
    assert lines[lines.index(SHOWN) - 1].startswith(above)
    assert REMARK.message in err


@pytest.mark.parametrize("command", ["analyze", "orbit"])
def test_json_marks_only_the_warning(run, network, command):
    assert run(command, "-", "--json").json()["notes"][:2] == [
        {"code": "doubt", "message": DOUBT.message, "warning": True},
        {"code": "remark", "message": REMARK.message},
    ]


@pytest.mark.parametrize("command", ["analyze", "orbit"])
def test_latex_has_it_as_one_comment(run, network, command):
    code, out, err = run(command, "-", "--latex")
    assert [line for line in out.splitlines() if "is text" in line] == [f"% {SHOWN}"]
    assert (code, SHOWN in err) == (0, True)


@pytest.mark.parametrize(("command", "name"), [("draw", "f.tex"), ("export", "g.csv")])
def test_a_command_that_writes_a_file_has_it_on_standard_error(
    run, network, tmp_path, command, name
):
    outcome = run(command, "-", "-o", tmp_path / name)
    assert (outcome.code, outcome.err.splitlines()) == (0, [REMARK.message, SHOWN])


def test_a_report_and_a_notebook_have_it_above_the_facts(run, network, tmp_path, monkeypatch):
    monkeypatch.setattr("gfgraph.report.page.figures_html", lambda *_: "")
    outcome = run("report", "-", "-o", tmp_path / "r.html")
    assert (outcome.code, SHOWN in outcome.err) == (0, True)
    for page in ((tmp_path / "r.html").read_text("utf-8"), gfgraph.analyze(network)._repr_html_()):
        top, facts = page.split('<dl class="facts">')
        assert html.escape(SHOWN) in top
        assert "Line 2" not in facts.split("</dl>")[0]
        assert "<b>no" not in page
