"""Notes and warnings as text, as LaTeX comments and as JSON."""

from __future__ import annotations

import textwrap
from collections.abc import Iterable, Iterator
from typing import Any

from gfgraph.core.results import Note
from gfgraph.models import Model
from gfgraph.present.wording import WIDTH, escape_controls


def remarks(notes: Iterable[Note], model: Model | None = None) -> list[str]:
    """Return the distinct messages, in order, of those `notes` that are not warnings.

    If `model` is given, a note that the number of agents was assumed is left out, unless the
    coordinates could also be shared by several agents of dimension 2 or more.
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
    """Return a dict with `code` and `message` for each note; a warning adds `"warning": True`."""
    return [
        {"code": note.code, "message": note.message} | ({"warning": True} if note.warning else {})
        for note in notes
    ]
