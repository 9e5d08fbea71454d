"""Save a sweep's chunks in a directory, and load them. `docs/sweeps.md` describes the format."""

from __future__ import annotations

import json
import os
import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import flint
import numpy as np

from gfgraph.core.errors import InputError
from gfgraph.core.files import PathLike, path_text, write_atomically
from gfgraph.core.numbers.integers import decimal_digits, format_value
from gfgraph.io import write
from gfgraph.sweeps.chunks import Chunk, Outcome
from gfgraph.sweeps.plan import MAX_CHUNKS, SweepPlan
from gfgraph.sweeps.result import Case

VERSION = 1

_HEADER = ",".join(["number", *Outcome._fields])
_OUTCOME = r"(?:True,(?:True|False),[0-9]*|False,False,),(?:[0-9]*,){3}(?:%s),|,{7}[\w ]+"
"""The pattern of a row after its number; %s takes what may stand in the column `claim`."""
_WORDS = {"": None, "True": True, "False": False}


class Store:
    """The directory of a saved sweep: a manifest `sweep.json`, and a CSV file for each chunk."""

    def __init__(self, directory: PathLike, settings: dict[str, Any], plan: SweepPlan) -> None:
        """Create the directory, or check that it holds the same sweep.

        A new directory gets the manifest `sweep.json` and the subdirectory `chunks`. A sweep that
        was saved by the compiled kernels cannot be resumed by a plan that does not use them.

        Args:
            directory: The path that the user gave as `out`.
            settings: The JSON values that identify the sweep, which a saved one must match.
            plan: The sweep. A saved sweep keeps its own `chunk_size` in place of the plan's.

        Raises:
            InputError: The directory cannot be made, or holds something else.
        """
        # An empty name, as from an unset shell variable, would mean the working directory.
        if not isinstance(directory, str | os.PathLike) or directory == "":
            raise InputError(f"out (--out) must name a directory, not {format_value(directory)}")
        self._directory = Path(path_text(directory))
        self._chunks, manifest = self._directory / "chunks", self._directory / "sweep.json"
        settings, saved = {"version": VERSION, **settings}, {}
        _make_directory(self._directory)
        if manifest.exists():
            saved = self._read_manifest(manifest, settings, plan.family.count)
        elif self._chunks.exists():
            raise self._refusal("holds chunks without a sweep.json")
        if saved.get("batch") and not plan.in_batch:
            raise self._refusal("holds a sweep that ran without --thorough")
        self.chunk_size: int = saved.get("chunk_size", plan.chunk_size)
        settings["chunk_size"] = self.chunk_size
        self._outcome_pattern = re.compile(_OUTCOME % ("" if plan.claim is None else "True|False"))
        self._manifest, self._settings = manifest, settings | {"batch": plan.in_batch}
        # Thorough results stay marked so until a batch chunk joins them.
        self._manifest_is_stale = saved.get("batch", False) != plan.in_batch
        if not saved:
            self._write_manifest()
        _make_directory(self._chunks)

    def save(self, chunk: Chunk) -> None:
        """Write a finished chunk to its CSV file, atomically, with one row for each network.

        The file is in the subdirectory `chunks`, is named by the first network's number, and
        replaces any earlier one. If a sweep that began without the compiled kernels is resumed with
        them, `sweep.json` is first rewritten to say so.
        """
        if self._manifest_is_stale:
            self._write_manifest()
        ends = [f",{','.join(map(_format_cell, outcome))}\n" for outcome in chunk.outcomes]
        rows = map(
            str.__add__, map(str, chunk.numbers), map(ends.__getitem__, chunk.codes.tolist())
        )
        write_atomically(self._chunk_path(chunk.numbers.start), f"{_HEADER}\n{''.join(rows)}")

    def load(self, numbers: range) -> Chunk | None:
        """Return the saved outcomes of the networks `numbers`, or None if they have not been saved.

        `numbers` must be the whole range of one chunk, as it was saved. The chunk's `sparsest` is
        None. Raise `InputError` if its CSV file cannot be read, or is not a header followed by one
        valid row for each of `numbers`, in order.
        """
        path = self._chunk_path(numbers.start)
        try:
            header, *lines = path.read_text("ascii", errors="replace").splitlines() or [""]
        except FileNotFoundError:
            return None
        except OSError as error:
            raise InputError(f"cannot read {path}: {error.strerror}") from None
        if header == _HEADER and len(lines) == len(numbers):
            starts, _, ends = zip(*(line.partition(",") for line in lines), strict=True)
            places = {end: place for place, end in enumerate(dict.fromkeys(ends))}
            if starts == tuple(map(str, numbers)) and all(
                map(self._outcome_pattern.fullmatch, places)
            ):
                codes = np.array([places[end] for end in ends], np.uint32)
                return Chunk(numbers, list(map(_parse_outcome, places)), codes)
        raise InputError(f"{path} is damaged; delete it, and the same command computes it again")

    def save_disagreements(self, cases: Iterable[Case]) -> None:
        """Write each network as a system file in the subdirectory `disagreements`."""
        write_cases(cases, self._directory / "disagreements")

    def _write_manifest(self) -> None:
        write_atomically(self._manifest, json.dumps(self._settings) + "\n")
        self._manifest_is_stale = False

    def _chunk_path(self, start: int) -> Path:
        """Return the file of the chunk whose first network has the number `start`."""
        return self._chunks / f"{start:010d}.csv"

    def _read_manifest(self, manifest: Path, settings: dict[str, Any], count: int) -> Any:
        """Return the dict in the file `manifest`; raise `InputError` unless it fits this sweep.

        The file must hold a JSON object in which each key of `settings`, and "system", has the same
        value as in `settings`. Its `chunk_size` must be an integer that is at least 1, and at least
        `count` // `MAX_CHUNKS` for a sweep of `count` networks.
        """
        try:
            saved = json.loads(manifest.read_bytes())
        except (OSError, ValueError, RecursionError):
            saved = None
        if not isinstance(saved, dict):
            raise self._refusal("holds a sweep.json that cannot be read")
        for key in (*settings, "system"):
            if saved.get(key) != (value := settings.get(key)):
                change = (
                    "differs"
                    if key in ("claim", "system")
                    else f"is {format_value(saved.get(key))}, not {format_value(value)}"
                )
                raise self._refusal(f"holds a different sweep: its `{key}` {change}")
        size = saved.get("chunk_size")
        if type(size) is not int or size < max(1, count // MAX_CHUNKS):
            raise self._refusal(f"holds a sweep.json whose `chunk_size` is {format_value(size)}")
        return saved

    def _refusal(self, reason: str) -> InputError:
        """Return the error for an unusable directory; `reason` follows its path in the message."""
        return InputError(f"{self._directory} {reason}; choose another directory")


def write_cases(cases: Iterable[Case], directory: Path) -> None:
    """Write each network into `directory`, as a system file named by its number."""
    for case in cases:
        _make_directory(directory)
        write(case.network, directory / f"{case.number:010d}.toml")


def _make_directory(path: Path) -> None:
    """Make a directory and its parents if they are missing, or raise `InputError`."""
    try:
        path.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot make the directory {path}: {error.strerror}") from None


def _format_cell(value: Any) -> str:
    """Return one field of an outcome as a CSV cell: empty for None, and an integer in full."""
    if value is None:
        return ""
    return decimal_digits(value) if type(value) is int and value >> 64 else str(value)


def _parse_outcome(text: str) -> Outcome:
    """Return the outcome in a valid CSV row, given the text after the network's number."""
    *words, disagreement = text.split(",")
    values = [_WORDS[word] if word in _WORDS else int(flint.fmpz(word)) for word in words]
    return Outcome._make([*values, disagreement or None])
