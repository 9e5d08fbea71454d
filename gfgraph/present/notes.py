"""Notes and warnings as text, as LaTeX comments and as JSON."""

from __future__ import annotations

import textwrap
from collections.abc import Iterable, Iterator
from typing import Any

from gfgraph.core.results import Note
from gfgraph.models import Model
from gfgraph.present.wording import WIDTH, escape_controls


def remarks(notes: Iterable[Note], model: Model | None = None) -> list[str]:
    """Return the message of each distinct note that is not a warning, and is worth printing.

    Given the `model`, the assumed number of agents is mentioned only if another could be meant.
    """
    hidden = () if model is None or model.could_have_other_agents else ("agents_assumed",)
    printed = (note for note in notes if not note.warning and note.code not in hidden)
    return list(dict.fromkeys(note.message for note in printed))


def warning_texts(notes: Iterable[Note]) -> list[str]:
    """Return `Warning: ` and the message, on one line, for each distinct warning among `notes`.

    A message may quote the user's file, so its control characters are written as escapes.
    """
    messages = dict.fromkeys(note.message for note in notes if note.warning)
    return [f"Warning: {escape_controls(message)}" for message in messages]


def warning_lines(notes: Iterable[Note]) -> Iterator[str]:
    """Yield the warnings among `notes`, wrapped to the width of a terminal."""
    for text in warning_texts(notes):
        yield from textwrap.wrap(text, WIDTH, subsequent_indent="  ", break_on_hyphens=False)


def warning_comments(notes: Iterable[Note]) -> list[str]:
    """Return one LaTeX comment line for each warning among `notes`."""
    return [f"% {text}" for text in warning_texts(notes)]


def notes_json(notes: Iterable[Note]) -> list[dict[str, Any]]:
    """Return each note as a JSON object. Only a warning has the key `warning`."""
    return [
        {"code": note.code, "message": note.message} | ({"warning": True} if note.warning else {})
        for note in notes
    ]
