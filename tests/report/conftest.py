"""A headless browser that opens reports as files."""

from contextlib import nullcontext
from unittest import mock

import pytest
from playwright.sync_api import sync_playwright

from gfgraph.report import page, write_report
from tests.report.cases import SOURCES
from tests.report.reader import Reader

QUIET = [
    *("--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking"),
    *("--disable-component-update", "--disable-sync"),
]


@pytest.fixture(scope="session")
def report_file(tmp_path_factory):
    """The report of a named case, written once. Its figures take most of the time."""
    folder = tmp_path_factory.mktemp("reports")

    def written(name, figures=True, budget=0):
        path = folder / f"{name}-{budget}{'' if figures else '-bare'}.html"
        with nullcontext() if figures else mock.patch.object(page, "figures_html", lambda *_: ""):
            if not path.exists():
                write_report(SOURCES[name], path, budget=budget)
        return path

    return written


@pytest.fixture
def without_figures(monkeypatch):
    """Leave the figures out of each report that the test writes."""
    monkeypatch.setattr(page, "figures_html", lambda *_: "")


@pytest.fixture(scope="module")
def launch():
    browsers = {}
    with sync_playwright() as playwright:

        def browser_at(path):
            if path not in browsers:
                browsers[path] = playwright.chromium.launch(executable_path=path, args=QUIET)
            return browsers[path]

        yield browser_at


@pytest.fixture
def open_report(needs, launch, report_file):
    """Open a report. Whatever the test does, the page must ask for nothing and log nothing."""
    browser, readers = launch(needs("chromium")), []

    def opened(name, *, phone=False, figures=False, fragment="", budget=0, **settings):
        size = {"width": 390, "height": 700} if phone else {"width": 1200, "height": 900}
        tab = browser.new_page(viewport=size, has_touch=phone, is_mobile=phone, **settings)
        readers.append(Reader(tab, report_file(name, figures, budget).as_uri(), fragment))
        return readers[-1]

    yield opened
    for reader in readers:
        reader.page.close()
        assert {url for url in reader.requests if not url.startswith("blob:")} == {reader.address}
        assert reader.complaints == []
