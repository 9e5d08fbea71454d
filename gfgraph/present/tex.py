"""The table of TeX symbols, and LaTeX that prints any text."""

from __future__ import annotations

import unicodedata


def _symbols_by_name(entries: str) -> dict[str, str]:
    """Turn entries such as `αalpha βbeta` into `{"alpha": "α", "beta": "β"}`."""
    return {entry[1:]: entry[0] for entry in entries.split()}


ITALIC_SYMBOLS = _symbols_by_name(
    "αalpha βbeta γgamma δdelta εvarepsilon εepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu "
    "νnu ξxi πpi ρrho ςvarsigma σsigma τtau υupsilon φvarphi φphi χchi ψpsi ωomega ℓell"
)
"""The part of `SYMBOLS` that TeX sets in italics."""
SPACED_SYMBOLS = _symbols_by_name(
    "×times ≈approx ≠neq ≠ne ≤leq ≤le ≥geq ≥ge →rightarrow →to ↦mapsto ←leftarrow ±pm ⊗otimes "
    "⊕oplus ⊂subset ⊆subseteq ∈in ∉notin ≡equiv ∩cap ∪cup ∘circ ∧wedge ∨vee ∼sim"
)
"""The part of `SYMBOLS` that has a space on each side: relations and binary operators."""
SYMBOLS = ITALIC_SYMBOLS | SPACED_SYMBOLS | _symbols_by_name(
    "ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΥUpsilon ΦPhi ΨPsi ΩOmega ·cdot ∞infty ⋯cdots "
    "…dots …ldots ⊤top ∑sum ¬neg 𝔽mathbb{F} ℤmathbb{Z} ℕmathbb{N} 𝕊mathbb{S} 𝕎mathbb{W}"
)  # fmt: skip
"""The character that each TeX command prints, by the command's name without its backslash."""
COMMANDS = {symbol: f"\\{name}" for name, symbol in reversed(SYMBOLS.items())}
"""The math-mode command for each character: of several in `SYMBOLS`, the first."""

# The default text font lacks these or borrows them from fonts that may be missing. The typewriter
# font has each at its ASCII code, in every encoding.
_TYPEWRITER = '"$<>\\^_`{}~'
_ACCENTS = dict(
    zip("\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0323\u0327",
        "`'^~=u.\"rHvdc", strict=True)
)  # fmt: skip
_MATH = {
    # These three would need amssymb, which an orbit's or a sweep's table does not ask for.
    **{symbol: command for symbol, command in COMMANDS.items() if symbol not in "ℤℕ𝕎"},
    **{letter: f"^{digit}" for digit, letter in enumerate("⁰¹²³⁴⁵⁶⁷⁸⁹")},
    **{letter: f"_{digit}" for digit, letter in enumerate("₀₁₂₃₄₅₆₇₈₉")},
    "ο": "o",
    "−": "-",
    "°": r"^\circ",
    "|": "|",
}
_LETTERS = r"ß\ss æ\ae Æ\AE œ\oe Œ\OE ø\o Ø\O ł\l Ł\L ı\i …\dots –-- —--- ‘` ’' “`` ”''"
_SPELLINGS = {
    **{letter: f"\\texttt{{\\char{ord(letter)}}}" for letter in _TYPEWRITER},
    **{letter: f"\\{letter}" for letter in "#%&"},
    **{letter: f"\\ensuremath{{{{{math}}}}}" for letter, math in _MATH.items()},
    **{entry[0]: f"{{{entry[1:]}}}" for entry in _LETTERS.split()},
    # Braces keep these from forming ligatures or optional arguments.
    **{letter: f"{{{letter}}}" for letter in "-'[]"},
}


def escape_tex(text: str) -> str:
    r"""Return ASCII LaTeX, for text mode, that prints `text` on one line under pdflatex.

    A character that TeX's own fonts lack shows as its code point. Only 𝕊 and 𝔽 need a package,
    amssymb.

    >>> print(escape_tex("5% of λ, é, 中"))
    5\% of \ensuremath{{\lambda}}, \'{e}, {[}U+4E2D{]}
    """
    return "".join(_character_tex(letter) for letter in unicodedata.normalize("NFC", text))


def _character_tex(letter: str) -> str:
    """Return text-mode LaTeX for one character, or for its code point if TeX cannot print it.

    Any white space becomes one space. A Latin letter may carry one accent, and a code point is
    written like `[U+4E2D]`.
    """
    if letter in _SPELLINGS:
        return _SPELLINGS[letter]
    if letter.isspace():
        return " "
    if letter.isascii() and letter.isprintable():
        return letter
    base, *marks = list(unicodedata.normalize("NFD", letter))
    if base.isascii() and base.isalpha() and len(marks) == 1 and marks[0] in _ACCENTS:
        dotless = base == "i" and _ACCENTS[marks[0]] not in "dc"
        return f"\\{_ACCENTS[marks[0]]}{{{_SPELLINGS['ı'] if dotless else base}}}"
    return f"{{[}}U+{ord(letter):04X}{{]}}"
