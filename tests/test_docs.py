"""Run every command and snippet in the docs, page by page, as a reader would."""

import doctest
import importlib
import inspect
import os
import re
import shutil
import socket
import subprocess
import sys
from pathlib import Path

import pytest

import gfgraph

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
FENCE = re.compile(r"^```([\w{}-]*)(.*)\n((?s:.*?))^```$", re.MULTILINE)
# These install packages, so `.ci/run` is what runs them.
RUN_BY_CI = (" install", " test")
every_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def shell(script):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    environment = os.environ | {"PATH": path, "PYTHONPATH": str(ROOT), "PYTHONUTF8": "1"}
    return subprocess.run(
        ["bash", "-ec", script], env=environment, capture_output=True, text=True, timeout=600
    )


def on_a_free_port(script):
    """The reader may have a scheduler of their own on Dask's usual port."""
    with socket.create_server(("127.0.0.1", 0)) as server:
        return script.replace("8786", str(server.getsockname()[1]))


def check_console(block):
    for command, expected in re.findall(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", block, re.M):
        done = shell(command)
        # Progress depends on the machine's speed.
        errors = re.sub(r"(?m)^.*: (\d+%.*|\d+ s)\n", "", done.stderr)
        lines = expected.splitlines(keepends=True)
        pattern = "".join(r"(?:.*\n)*" if line == "...\n" else re.escape(line) for line in lines)
        assert re.fullmatch(pattern, done.stdout + errors), f"$ {command}\n{done.stdout}{errors}"
        assert done.returncode == 0 or expected.strip(), f"$ {command} failed silently"


def check_python(block, names, page):
    if ">>>" not in block:
        exec(block, names)
        return
    example = doctest.DocTestParser().get_doctest(block, names, page.name, None, 0)
    runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE)
    assert not runner.run(example, clear_globs=False).failed
    names.update(example.globs)


def slow_unless_read_first(page):
    is_read_first = page.name in ("README.md", "tutorial.md")
    return pytest.param(page, id=page.name, marks=() if is_read_first else pytest.mark.slow)


@pytest.mark.parametrize("page", [slow_unless_read_first(page) for page in PAGES])
def test_every_snippet_runs(page, tmp_path, monkeypatch, needs):
    needs("bash")
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    names = {"__name__": "__main__"}
    for language, details, block in FENCE.findall(page.read_text(encoding="utf-8")):
        if title := re.search(r'title="(.+)"', details):
            Path(title[1]).write_text(block, encoding="utf-8")
        elif language == "console":
            check_console(block)
        elif language == "python":
            check_python(block, names, page)
        elif language == "sh" and details not in RUN_BY_CI:
            # What the block leaves running ends with it.
            done = shell(
                "trap 'kill $(jobs -p) 2>/dev/null || true' EXIT\n" + on_a_free_port(block)
            )
            assert done.returncode == 0, f"{block}\n{done.stderr}"
        else:
            assert language not in ("", "bash", "shell"), f"no test would run this:\n{block}"


@every_page
def test_every_link_leads_somewhere(page):
    text = FENCE.sub("", page.read_text(encoding="utf-8"))
    targets = re.findall(r"\]\((?!https?:|#)([^)#\s]+\.\w+|[^)#\s]+/)[)#]", text)
    assert [target for target in targets if not (page.parent / target).exists()] == []


@every_page
def test_every_link_to_a_heading_finds_it(page):
    text = FENCE.sub("", page.read_text(encoding="utf-8"))
    links = re.findall(r"\]\(([^)#\s:]+\.md|)#([^)\s]+)\)", text)
    missing = [
        f"{target}#{anchor}"
        for target, anchor in links
        if anchor not in anchors(page.parent / target if target else page)
    ]
    assert missing == []


def anchors(page):
    headings = re.findall(r"^#+ (.+)", FENCE.sub("", page.read_text(encoding="utf-8")), re.M)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_every_public_name_is_in_the_reference():
    reference = (ROOT / "docs" / "api.md").read_text(encoding="utf-8")
    listed = re.findall(r"^\.\. auto\w+:: gfgraph\.(\w+)(?:\(\))?$", reference, re.M)
    assert sorted(listed) == sorted(gfgraph.__all__)


def test_every_flag_is_documented(run):
    manual = "".join(page.read_text(encoding="utf-8") for page in PAGES)
    commands = re.findall(r"^  (\w+)  ", run("--help").out.split("Commands:")[1], re.M)
    assert len(commands) == 9
    for command in commands:
        flags = re.findall(r"^  (?:-\w, )?(--[\w-]+)", run(command, "--help").out, re.M)
        assert [flag for flag in flags if flag not in manual] == []


def public_objects():
    names = [getattr(gfgraph, name) for name in gfgraph.__all__]
    modules = [item for item in names if inspect.ismodule(item)]
    names += [getattr(module, name) for module in modules for name in module.__all__]
    return [item for item in names if inspect.isfunction(item) or inspect.isclass(item)]


@pytest.mark.parametrize(
    "function", [*filter(inspect.isfunction, public_objects())], ids=lambda item: item.__name__
)
def test_a_public_function_has_an_example_and_says_what_it_returns(function):
    assert ">>>" in function.__doc__
    assert "Returns:" in function.__doc__


def test_the_examples_in_docstrings(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    sources = sorted((ROOT / "gfgraph").rglob("*.py"))
    for source in (path for path in sources if ">>> " in path.read_text(encoding="utf-8")):
        parts = source.relative_to(ROOT).with_suffix("").parts
        module = importlib.import_module(".".join(parts).removesuffix(".__init__"))
        assert not doctest.testmod(module, extraglobs={"gfgraph": gfgraph}).failed, module


def test_every_path_in_the_code_map_exists():
    text = (ROOT / "docs" / "code-map.md").read_text(encoding="utf-8")
    paths = re.findall(r"`(\w+/[\w/]*(?:\.py)?)`", text)
    missing = [p for p in paths if not ((ROOT / p).exists() or (ROOT / "gfgraph" / p).exists())]
    assert (len(paths) > 30, missing) == (True, [])
