"""Random scripts give the matrix that the real interpreter is left with, a warning or a refusal."""

import random
import re
import subprocess
from collections import Counter

import pytest

from gfgraph.core.errors import InputError
from gfgraph.notation.matrices.field_resolution import resolve_field
from gfgraph.notation.matrices.found_matrices import choose_matrix
from gfgraph.notation.matrices.text import text_matrices
from tests.notation.matrices.grammars import COMPANIONS, GRAMMARS, PRIME, script

COUNT = 750


def interpreted(grammar, program, texts, folder):
    """The matrix A of each script that runs, by its number."""
    for number, text in enumerate(texts):
        (folder / f"{number}{grammar.suffix}").write_text(text)
    for name, text in COMPANIONS.items():
        (folder / name).write_text(text)
    runner = folder / f"runner{grammar.suffix}"
    runner.write_text(grammar.runner.replace("<count>", str(len(texts))))
    command = [program, *grammar.command[1:], runner.name]
    done = subprocess.run(
        command, cwd=folder, capture_output=True, text=True, input="", timeout=600
    )
    results = {}
    for line in done.stdout.splitlines():
        if line.startswith("result "):
            number, height, *entries = (int(word) for word in line.split()[1:])
            results[number] = (height, [entry % PRIME for entry in entries])
    return results


def outcome(text, suffix, pick, expected):
    """Return "refused", "warned", "read", or "misread" if the entries are wrong with no warning."""
    try:
        written = choose_matrix(text_matrices(text, suffix=suffix), pick)
        entries = resolve_field(written, field=PRIME).entries
    except InputError:
        return "refused"
    if any(note.warning for note in written.notes):
        return "warned"
    return "read" if (len(entries), (entries % PRIME).ravel().tolist()) == expected else "misread"


@pytest.mark.slow
@pytest.mark.parametrize("language", GRAMMARS)
def test_no_script_is_misread_without_a_warning(language, needs, tmp_path):
    grammar, chance = GRAMMARS[language], random.Random(language)
    texts, are_plain = zip(*(script(grammar, chance) for _ in range(COUNT)), strict=True)
    results = interpreted(grammar, needs(grammar.command[0]), texts, tmp_path)
    assert len(results) > 0.9 * COUNT
    outcomes, plain_outcomes = Counter(), Counter()
    for number, matrix in results.items():
        text, suffix = texts[number], grammar.suffix.lower()
        # Without its ending, the language is told from the content. A word alone on a line is
        # then a title, and no call of another script.
        ways = [(suffix, None), (suffix, "A")]
        if not re.search(r"(?m)^ *tweak$", text):
            ways.append(("", "A"))
        readings = [outcome(text, ending, pick, matrix) for ending, pick in ways]
        assert "misread" not in readings, text
        outcomes[readings[0]] += 1
        if are_plain[number]:
            plain_outcomes[readings[0]] += 1
    print(f"{language}: {dict(outcomes)}; of those that only use A, {dict(plain_outcomes)}")
    assert plain_outcomes["refused"] < 0.03 * plain_outcomes.total()
    assert plain_outcomes["read"] > 0.7 * plain_outcomes.total()
