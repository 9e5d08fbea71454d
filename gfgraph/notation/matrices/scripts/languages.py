"""Decide which language a script is in, from its ending and its content."""

from __future__ import annotations

import re
from enum import Enum


class Language(Enum):
    """A language in which a script or a printout may be written."""

    MATLAB = "MATLAB"
    SAGE = "Sage"
    """Also Python that does not end in .py: there, ^ is taken for a power."""
    PYTHON = "Python"
    R = "R"
    MATHEMATICA = "Mathematica"
    GAP = "GAP"
    MAGMA = "Magma"
    MAPLE = "Maple"
    JULIA = "Julia"
    PASTE = "a printout"
    """Lists that show no sign of a language."""

    @property
    def is_python(self) -> bool:
        """Whether it is Python or Sage."""
        return self in (Language.PYTHON, Language.SAGE)

    @property
    def ends_by_semicolon(self) -> bool:
        """Whether a line end means nothing, and := assigns."""
        return self in (Language.GAP, Language.MAGMA, Language.MAPLE)

    @property
    def has_spaced_lists(self) -> bool:
        """Whether `[1 -2]` has two entries, and a line end in a list ends a row."""
        return self.is_python or self in (Language.MATLAB, Language.JULIA, Language.PASTE)

    @property
    def passes_copies(self) -> bool:
        """Whether a second name, or a function, gets a copy of a matrix."""
        return self in (Language.MATLAB, Language.R, Language.MATHEMATICA, Language.MAGMA)


_ENDINGS = {
    ".m": (Language.MATLAB, Language.MATHEMATICA, Language.MAGMA),
    ".py": (Language.PYTHON,),
    ".sage": (Language.SAGE,),
    ".r": (Language.R,),
    ".jl": (Language.JULIA,),
    **dict.fromkeys((".wl", ".wls", ".nb"), (Language.MATHEMATICA,)),
    **dict.fromkeys((".g", ".gap", ".gi"), (Language.GAP,)),
    **dict.fromkeys((".magma", ".mag", ".mgm"), (Language.MAGMA,)),
    **dict.fromkeys((".mpl", ".maple"), (Language.MAPLE,)),
}
_ROWS = r"\[[^][;]*[0-9][^][;]*;"
_END = r"(?:^|[;,]) *end\b"
# The first language wins a tie.
_SIGNS = {
    Language.MATLAB: (
        *(_ROWS, _END, r"^>> |^octave[:0-9]*>", r"\b(?:disp|fprintf|gf)\(|^ *(?:clc|clear)\b"),
        *(r"[^\s.] *\.\.\.+ *(?:$|[^\W\d])", r"\bend(?:for|if|while|function)\b"),
        r"^\w+\([^()]*\) *=[^=]",
        r"(?<![\w.])(?:ones|zeros|eye|size|reshape)\(.*;",
    ),
    Language.SAGE: (
        *(r"^ *(?:import|from) \w", r"\b(?:np|numpy|galois|sympy)\.", r"^ *def \w+\("),
        *(r"^ *(?:for|if|while) .*: *$", r"^(?:>>>|sage:|In \[)", r"\w\.<\w+>"),
        r"(?:\bmatrix|= *MatrixSpace)\( *(?:GF|ZZ|Zmod|[FKR],)(?<!:= MatrixSpace\(GF)",
    ),
    Language.R: (
        *(r"[\w)\]\"`] *<<?-", r"\b(?:matrix|[rc]bind|structure)\(\s*(?:\w+ *= *)?c\("),
        *(r"\b(?:library|structure|[rc]bind|new)\(", r"\b(?:nrow|ncol|byrow) *="),
    ),
    Language.MATHEMATICA: (
        r"\{\s*\{",
        r"\b(?!Out)[A-Z][a-z]\w+\[|^In\[[0-9]+\]:=",
        r"\(\*.{0,99}\*\)",
    ),
    Language.GAP: (":=", r"^gap>", r"\b(?:Z\([0-9]|One\(|Zmod[pn]Z)", r":=.*;;|\b(?:od|fi);"),
    Language.MAGMA: (
        *(":=", r"\w<\w+> *:=", r"[\w)] *! *\[", r"\bend (?:for|if|while|function);"),
        r"^> *\w+ *:= *Matrix\( *(?:GF|FiniteField|[FK],)",
        r"\A(?=(?s:.*):=)(?s:.*)(?:^|;) *(?://|/\*)",
    ),
    Language.MAPLE: (
        *(":=", r"(?:^|[=(]) *<\s*[-<0-9][^>]*[,|]", r"^with\(|\bend (?:do|proc)\b"),
        r"^> *\w+ *:= *Matrix\( *[\[0-9]",
    ),
    Language.JULIA: (_ROWS, _END, r"^julia>|^ *using \w", r"\bprintln\(|\w!\(|\w\[[0-9]+, *[0-9]"),
}
_ASIDE = re.compile(r"""[#%].*|(?<![\w\])}.'])(?:"[^"\n]*"|'[^'\n]*')""")
_LONG_ROW = re.compile(r"(?<=[0-9])[-0-9, ]{40,}(?=[0-9])")
_PYTHON_ROWS = re.compile(r"[\])]\s*,\s*[\[(]")
_NOT_PYTHON = re.compile(
    r"^\s*(?:%|//|/\*)|(?:%|//) *[^\W\d]\w* +(?!for |if )[^\W\d]|[,;] *(?:%|//)", re.M
)


def detect_language(text: str, suffix: str) -> Language:
    """Return the language of a script, from its file's ending or else from its `text`.

    `suffix` is the ending in lower case, such as ".m", or "" if there is none. If it does not
    settle the matter, the language wins of whose typical syntax the text shows the most, and MATLAB
    wins a tie. Without any such syntax or a known ending, nested lists like Python's give `SAGE`,
    and anything else gives `PASTE`, which stands for a printout in no particular language.
    """
    allowed = _ENDINGS.get(suffix, tuple(_SIGNS))
    if len(allowed) == 1:
        return allowed[0]
    code = _ASIDE.sub("", _LONG_ROW.sub(" ", text))
    scores = {
        language: sum(bool(re.search(sign, code, re.MULTILINE)) for sign in _SIGNS[language])
        for language in allowed
    }
    best = max(scores, key=scores.__getitem__)
    if scores[best] or suffix in _ENDINGS:
        return best
    is_python = _PYTHON_ROWS.search(code) and not _NOT_PYTHON.search(text)
    return Language.SAGE if is_python else Language.PASTE
