"""Turn any text into LaTeX that prints it."""

from __future__ import annotations

import unicodedata

# The default text font lacks these or borrows them from fonts that may be missing. The typewriter
# font has each at its ASCII code, in every encoding.
_TYPEWRITER = '"$<>\\^_`{}~'
_ACCENTS = dict(
    zip("\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0323\u0327",
        "`'^~=u.\"rHvdc", strict=True)
)  # fmt: skip
_COMMANDS = (
    "αalpha βbeta γgamma δdelta εvarepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu νnu ξxi "
    "πpi ρrho ςvarsigma σsigma τtau υupsilon φvarphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta "
    "ΛLambda ΞXi ΠPi ΣSigma ΥUpsilon ΦPhi ΨPsi ΩOmega ×times ·cdot ≈approx ≠neq ≤leq ≥geq "
    "→rightarrow ←leftarrow ∞infty ±pm ⊗otimes ⊆subseteq ∈in ⋯cdots 𝕊mathbb{S} 𝔽mathbb{F}"
)
_MATH = {
    **{entry[0]: f"\\{entry[1:]}" for entry in _COMMANDS.split()},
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


def escaped(text: str) -> str:
    r"""ASCII LaTeX, for text mode, that prints `text` on one line under pdflatex.

    A character that TeX's own fonts lack shows as its code point. Only 𝕊 and 𝔽 need a package,
    amssymb.

    >>> print(escaped("5% of λ, é, 中"))
    5\% of \ensuremath{{\lambda}}, \'{e}, {[}U+4E2D{]}
    """
    return "".join(_spelled(letter) for letter in unicodedata.normalize("NFC", text))


def _spelled(letter: str) -> str:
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
