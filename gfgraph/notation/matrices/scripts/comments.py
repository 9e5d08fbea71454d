"""Take the comments and strings out of a script, by the rules of its language."""

from __future__ import annotations

import re
from functools import cache
from itertools import groupby
from typing import Any, NamedTuple

from gfgraph.notation.matrices.scripts.languages import Language

CONTINUATION = "\x01"
"""Stands for a line end that does not end a statement."""

_SPECIAL = r"""#%'"`/(\\."""
_AFTER_VALUE = r"(?:(?<=[\w\])])|(?<=[\w\])] ))"
_DIVISION = r"(?:% ?\w+|// ?[0-9A-Z]\w*)(?= *(?:[-+*/;)#]|$))"
_DOUBLE = r'"(?:[^"\\\n]|\\.|"")*"|"[^"\n]*"'
_SINGLE = r"(?<![\w\])}.'\"])'(?:[^'\n]|'')*'"
_C_COMMENT = r"/\*(?s:.*?)(?:\*/|\Z)"
_STARRED = (r"\(\*", r"\*\)")
_BLOCK = (r"^[ \t]*[%#]\{[ \t]*$", r"^[ \t]*[%#]\}[ \t]*$")


class _Rules(NamedTuple):
    """How one language writes comments and strings, as regular expressions.

    Text that matches `code` is neither, though it looks so. `nested` holds the opener and the
    closer of comments that nest.
    """

    lexer: str | None
    """The name of a Pygments lexer, or None. The other patterns go before its own rules."""
    code: str = ""
    comment: str = ""
    string: str = ""
    nested: tuple[str, str] | None = None


# Pygments' lexers for Octave and Mathematica nest no comments and know no escaped quote, and
# Octave's takes the transpose in c{1}' for a string. Each would hide the statements that follow.
_RULES = {
    Language.PYTHON: _Rules("python"),
    Language.SAGE: _Rules("python", code=r"(?<=\w\w\w)'"),
    Language.R: _Rules(
        "r",
        code=r"(?<=\w\w)'|%[^%\n]*%",
        string=r"""`[^`]*`|(?<=\b[rR])(["'])(-*)[(\[{](?s:.*?)[)\]}]\2\1""",
    ),
    Language.GAP: _Rules("gap", string=r'"""(?s:.*?)"""|"(?s:[^"\\]|\\.)*"|' + r"'\\?.'"),
    Language.MAPLE: _Rules("gap", string="`[^`\n]*`", nested=_STARRED),
    Language.MAGMA: _Rules(None, comment=rf"//.*|{_C_COMMENT}", string=r'"(?s:[^"\\]|\\.)*"'),
    Language.MATHEMATICA: _Rules(None, string=r'"(?s:[^"\\]|\\.)*"', nested=_STARRED),
    Language.MATLAB: _Rules(
        None,
        comment=r"^[ \t]*[%#].*\n|[%#].*|\.\.\..*\n",
        string=rf"{_DOUBLE}|{_SINGLE}",
        nested=_BLOCK,
    ),
    Language.JULIA: _Rules(
        None, comment="#.*", string=rf'"""(?s:.*?)"""|{_DOUBLE}|{_SINGLE}', nested=("#=", "=#")
    ),
    Language.PASTE: _Rules(
        None,
        code=rf"{_AFTER_VALUE}(?:%[*/ox]?%|(?:%|//)=|{_DIVISION})",
        comment=rf"(?:[%#]|//).*|{_C_COMMENT}|\(\*(?s:.*?)(?:\*\)|\Z)",
        string=rf"{_DOUBLE}|{_SINGLE}",
        nested=_BLOCK,
    ),
}


class Code(NamedTuple):
    """A script with its comments and strings taken out."""

    text: str
    """Each string is there as its index in `strings`, between double quotes."""
    strings: list[str]
    comments: list[str]


def split_code(text: str, language: Language) -> Code:
    """Split a script into its code, strings and comments. Each line keeps its number.

    In the code, a string becomes its index in `strings` between double quotes, and a comment
    becomes a space. Each line end inside either becomes `CONTINUATION`.
    """
    if not re.search(r"""[#%'"`/]|\(\*|\.\.\.""", text):
        return Code(text, [], [])
    from pygments.token import Comment, String

    pieces, strings, comments = [], list[str](), []
    tokens = _lexer(language).get_tokens_unprocessed(text)
    runs = groupby(tokens, lambda token: (token[1] in Comment, token[1] in String))
    for (is_comment, is_string), run in runs:
        piece = "".join(token[2] for token in run)
        if is_comment:
            comments.append(piece)
            piece = " " + CONTINUATION * piece.count("\n")
        elif is_string and re.fullmatch(r"`[\w.]+`", piece):
            piece = piece[1:-1]
        elif is_string:
            strings.append(piece.strip("'\"`"))
            piece = f'"{len(strings) - 1}"' + CONTINUATION * piece.count("\n")
        pieces.append(piece)
    return Code("".join(pieces), strings, comments)


@cache
def _lexer(language: Language) -> Any:
    """Return a Pygments lexer that marks the comments and the strings of a language."""
    from pygments.lexer import RegexLexer, inherit
    from pygments.lexers import find_lexer_class_by_name
    from pygments.token import Comment, String, Text

    rules = _RULES[language]
    opener, closer = rules.nested or ("(?!)", "(?!)")
    nesting = (opener, Comment, "nested")
    own = [(rules.code, Text), (rules.comment, Comment), (rules.string, String)]
    # Passing over plain code in one step keeps a large matrix quick.
    root = [nesting, *(rule for rule in own if rule[0]), (rf"[^{_SPECIAL}\n]+|[\n(.]", Text)]
    states = {
        "root": [*root, inherit if rules.lexer else (".", Text)],
        "nested": [nesting, (closer, Comment, "#pop"), ("(?s:.)", Comment)],
    }
    base = find_lexer_class_by_name(rules.lexer) if rules.lexer else RegexLexer
    return type(base)(language.name, (base,), {"tokens": states})()
