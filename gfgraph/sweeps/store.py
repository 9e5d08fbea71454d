"""The directory in which a sweep saves its chunks. `docs/sweeps.md` describes the format."""

from __future__ import annotations

import json
import os
import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import flint

from gfgraph.core.errors import InputError
from gfgraph.core.files import PathLike, write_atomically
from gfgraph.core.numbers.integers import decimal, shown
from gfgraph.io import write
from gfgraph.sweeps.chunks import Row
from gfgraph.sweeps.result import Case

VERSION = 1

_HEADER = ",".join(Row._fields)
_LINE = re.compile(
    r"[0-9]+,(?:(?:(?:True|False),){2}[0-9]*,[0-9]+,[0-9]+,[0-9]*,(?:True|False)?,|,{7}[\w ]+)"
)
_WORDS = {"": None, "True": True, "False": False}


class Store:
    def __init__(self, directory: PathLike, settings: dict[str, Any]) -> None:
        """Start the directory, or check that it holds the sweep with these settings."""
        # An empty name, as from an unset shell variable, would mean the working directory.
        if not isinstance(directory, str | os.PathLike) or directory == "":
            raise InputError(f"out (--out) must name a directory, not {shown(directory)}")
        self._directory = Path(directory)
        self._chunks, manifest = self._directory / "chunks", self._directory / "sweep.json"
        settings = {"version": VERSION, **settings}
        _make_directory(self._directory)
        if manifest.exists():
            self._require_same(manifest, settings)
        elif self._chunks.exists():
            raise self._refusal("holds chunks without a sweep.json")
        else:
            write_atomically(manifest, json.dumps(settings) + "\n")
        _make_directory(self._chunks)

    def save(self, rows: list[Row]) -> None:
        lines = (",".join(map(_spelled, row)) for row in rows)
        write_atomically(self._path(rows[0].number), "\n".join([_HEADER, *lines, ""]))

    def load(self, numbers: range) -> list[Row] | None:
        """The rows of a chunk, if it is saved."""
        path = self._path(numbers.start)
        try:
            header, *lines = path.read_text("ascii", errors="replace").splitlines() or [""]
        except FileNotFoundError:
            return None
        except OSError as error:
            raise InputError(f"cannot read {path}: {error.strerror}") from None
        if header == _HEADER and all(map(_LINE.fullmatch, lines)):
            rows = list(map(_parsed, lines))
            if [row.number for row in rows] == list(numbers):
                return rows
        raise InputError(f"{path} is damaged; delete it, and the same command computes it again")

    def save_disagreements(self, cases: Iterable[Case]) -> None:
        write_cases(cases, self._directory / "disagreements")

    def _path(self, start: int) -> Path:
        return self._chunks / f"{start:010d}.csv"

    def _require_same(self, manifest: Path, settings: dict[str, Any]) -> None:
        try:
            saved = json.loads(manifest.read_bytes())
        except (OSError, ValueError, RecursionError):
            saved = None
        if not isinstance(saved, dict):
            raise self._refusal("holds a sweep.json that cannot be read")
        for key, value in settings.items():
            if saved.get(key) != value:
                change = (
                    "differs"
                    if key == "claim"
                    else f"is {shown(saved.get(key))}, not {shown(value)}"
                )
                raise self._refusal(f"holds a different sweep: its `{key}` {change}")

    def _refusal(self, reason: str) -> InputError:
        return InputError(f"{self._directory} {reason}; choose another directory")


def write_cases(cases: Iterable[Case], directory: Path) -> None:
    """One system file for each, named by its number."""
    for case in cases:
        _make_directory(directory)
        write(case.network, directory / f"{case.number:010d}.toml")


def _make_directory(path: Path) -> None:
    try:
        path.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot make the directory {path}: {error.strerror}") from None


def _spelled(value: Any) -> str:
    if value is None:
        return ""
    return decimal(value) if type(value) is int and value >> 64 else str(value)


def _parsed(line: str) -> Row:
    *words, disagreement = line.split(",")
    values = [_WORDS[word] if word in _WORDS else int(flint.fmpz(word)) for word in words]
    return Row._make([*values, disagreement or None])
