"""The settings with which `sphinx-build docs site` builds the manual. It needs no network."""

import re

from sphinx.application import Sphinx

import gfgraph

project = "gfgraph"
author = "The gfgraph project"
release = gfgraph.__version__

extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon"]
myst_heading_anchors = 3
smartquotes = False  # it would turn the two hyphens of a flag into a dash

default_role = "py:obj"
autodoc_default_options = {"members": True}
autodoc_member_order = "bysource"
napoleon_use_ivar = True
autodoc_typehints = "none"  # each docstring says in words what its arguments may be
toc_object_entries_show_parents = "hide"

html_theme = "pydata_sphinx_theme"
html_title = "gfgraph"
html_show_copyright = False
html_show_sourcelink = False
html_theme_options = {"navigation_with_keys": False}
html_sidebars = {"index": [], "tutorial": [], "gallery": [], "api": [], "glossary": []}

_FILE_FENCE = re.compile(r'^```(\w+) title="(.+)"$', re.MULTILINE)
_CONTENTS = re.compile(r"^<!-- pages: (.+) -->$", re.MULTILINE)


def _to_myst(app: Sphinx, page: str, source: list[str]) -> None:
    """Rewrite two marks that read well as plain Markdown into the directives that they mean.

    A fence with `title="NAME"` is a file of that name, and gets it as a caption. A comment
    `<!-- pages: a b -->` lists the pages that lie under this one in the site's menus.
    """
    text = _FILE_FENCE.sub(r"```{code-block} \1\n:caption: \2\n", source[0])
    source[0] = _CONTENTS.sub(
        lambda pages: "\n".join(["```{toctree}", ":hidden:", "", *pages[1].split(), "```"]), text
    )


def setup(app: Sphinx) -> None:
    """Register `_to_myst`; Sphinx calls this."""
    app.connect("source-read", _to_myst)
