"""Random scripts give the matrix that the real interpreter is left with, or a refusal."""

import random
import subprocess
from collections import Counter

import pytest

from gfgraph.core.errors import InputError
from gfgraph.notation.matrices.found import choose
from gfgraph.notation.matrices.settling import settle
from gfgraph.notation.matrices.text import text_matrices
from tests.notation.matrices.grammars import GRAMMARS, PRIME, script

COUNT = 750


def interpreted(grammar, program, texts, folder):
    """The matrix A of each script that runs, by its number."""
    for number, text in enumerate(texts):
        (folder / f"{number}{grammar.suffix}").write_text(text)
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


def read(text, suffix, pick):
    try:
        written = choose(text_matrices(text, suffix=suffix), pick)
        entries = settle(written, field=PRIME).entries
    except InputError:
        return None
    return len(entries), (entries % PRIME).ravel().tolist()


@pytest.mark.slow
@pytest.mark.parametrize("language", GRAMMARS)
def test_a_script_gives_the_interpreters_matrix_or_a_refusal(language, needs, tmp_path):
    grammar, chance = GRAMMARS[language], random.Random(language)
    texts, are_plain = zip(*(script(grammar, chance) for _ in range(COUNT)), strict=True)
    results = interpreted(grammar, needs(grammar.command[0]), texts, tmp_path)
    assert len(results) > 0.9 * COUNT
    total, taken = Counter(), Counter()
    for number, matrix in results.items():
        text, suffix = texts[number], grammar.suffix.lower()
        # Without its ending, the language is told from the content.
        readings = [read(text, suffix, None), read(text, suffix, "A"), read(text, "", "A")]
        assert all(reading in (None, matrix) for reading in readings), text
        total[are_plain[number]] += 1
        taken[are_plain[number]] += readings[0] is not None
    print(
        f"{language}: read {taken.total()} of {total.total()} scripts, and {taken[True]} of the "
        f"{total[True]} that only spell A out and use it"
    )
    assert taken[True] > 0.97 * total[True]
