"""Keep a user's text plain text in the DOT language."""

from __future__ import annotations

import re

_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f\ud800-\udfff\ufffe\uffff]")
_ESCAPES = str.maketrans({"\\": "\\\\", '"': '\\"', "\n": "\\n", "&": "&amp;"})


def quote_dot_label(text: str) -> str:
    r"""Return a quoted DOT label that pydot writes unchanged and that Graphviz shows as `text`.

    Left to themselves, they read `<...>` as HTML, `\N` as the node's name and `&lt;` as `<`.
    """
    return f'"{replace_unprintable(text).translate(_ESCAPES)}"'


def replace_unprintable(text: str) -> str:
    """Return `text` with U+FFFD in place of each character that DOT or XML cannot hold."""
    return _UNPRINTABLE.sub("\ufffd", text)
