"""The arguments that several commands share, and how their text is read."""

from __future__ import annotations

import inspect
import json
import re
import sys
from collections.abc import Callable, Iterable, Sequence
from dataclasses import asdict, dataclass, fields
from decimal import Decimal
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

import typer

from gfgraph.core.errors import InputError

if TYPE_CHECKING:
    from gfgraph.core.results import Note
    from gfgraph.models.network import Network

File = Annotated[
    str,
    typer.Argument(
        metavar="FILE",
        help="A system file, matrix, graph, rules or table; - for standard input; or a built-in "
        "system, like example:paper-1, lfsr:x^4+x+1 or rule:30:12.",
    ),
]
FieldSize = Annotated[
    str | None, typer.Option("--field", metavar="Q", help="The field: 5, 3^2, GF(9) or F_9.")
]
Ring = Annotated[
    str | None, typer.Option("--ring", metavar="N", help="The integers mod N, in place of a field.")
]
NoAgents = Annotated[
    bool, typer.Option("--no-agents", help="Study a plain map, such as an LFSR, without agents.")
]
Values = Annotated[
    str | None,
    typer.Option("--set", metavar="VALUES", help="Set parameters or hold variables, like a=2,b=6."),
]
Agents = Annotated[
    int | None,
    typer.Option(
        "--agents", metavar="N", help="The number of agents; by default one for each row."
    ),
]
Modulus = Annotated[
    str | None,
    typer.Option(
        "--modulus", metavar="POLY", help="The polynomial that defines GF(p^k), like 'x^2+1'."
    ),
]
Pick = Annotated[
    str | None,
    typer.Option(
        "--pick", metavar="NAME", help="The matrix to read, in a file that holds several."
    ),
]
Start = Annotated[
    str | None, typer.Option("--from", metavar="STATE", help="The start, like 2,2,4,0,1,1.")
]
Modes = Annotated[
    str | None,
    typer.Option(
        "--modes",
        metavar="LIST",
        help="Under arbitrary switching, the modes to repeat, like 1,2,2.",
    ),
]
Method = Annotated[
    Literal["auto", "both", "graph", "algebra"],
    typer.Option(
        "--method",
        help="graph enumerates the states, algebra does not, and both compares the two. "
        "auto is both up to 2^24 states, and algebra beyond.",
    ),
]
Budget = Annotated[
    float,
    typer.Option(
        "--budget",
        metavar="SECONDS",
        help="The time allowed to each hard search, such as factoring.",
    ),
]
MaxMemory = Annotated[
    str | None,
    typer.Option(
        "--max-memory",
        metavar="SIZE",
        help="The memory for enumeration, like 12GB; by default a safe share of what is free.",
    ),
]
Json = Annotated[bool, typer.Option("--json", help="Print the result as JSON.")]
Output = Annotated[str, typer.Option("--output", "-o", metavar="OUT", help="The file to write.")]

_SIZE = re.compile(r"([0-9]{1,20}(?:\.[0-9]{1,9})?)\s*(?:([kmgt])(i?))?b?", re.IGNORECASE)


@dataclass(frozen=True)
class Source:
    """The argument FILE, and the flags that say how to read it."""

    file: File
    field: FieldSize = None
    agents: Agents = None
    modulus: Modulus = None
    pick: Pick = None
    ring: Ring = None
    no_agents: NoAgents = False
    values: Values = None

    def network(self) -> Network:
        """Read the file as the flags ask, and return its network.

        It raises `InputError` if both --agents and --no-agents were given, or the file cannot be
        read as a system.
        """
        from gfgraph.io import read

        flags = asdict(self)
        if flags.pop("no_agents"):
            if self.agents is not None:
                raise InputError("give --agents or --no-agents, not both")
            flags["agents"] = False
        return read(flags.pop("file"), **flags)


def with_source(command: Callable[..., None]) -> Callable[..., None]:
    """Decorate a command whose first parameter is a `Source`, so that Typer can call it.

    The function returned has FILE and the flags for reading it in place of that parameter.
    """

    def run(**given: Any) -> None:
        command(Source(**{field.name: given.pop(field.name) for field in fields(Source)}), **given)

    shared, own = (inspect.signature(f, eval_str=True).parameters for f in (Source, command))
    parameters = [p.replace(kind=p.KEYWORD_ONLY) for p in (*shared.values(), *[*own.values()][1:])]
    run.__doc__ = command.__doc__
    run.__annotations__ = {p.name: p.annotation for p in parameters}
    vars(run)["__signature__"] = inspect.Signature(parameters)
    return run


def check_one_format(as_json: bool, latex: bool) -> None:
    """Raise `InputError` if both `--json` and `--latex` were given."""
    if as_json and latex:
        raise InputError("give --json or --latex, not both")


def protect_input(file: str | None, output: str) -> None:
    """Raise `InputError` if the path `output` is the same file as the input `file`, if any.

    A matrix and a result may well share an extension, such as .csv or .tex. It does nothing if
    `file` is None, or if either path does not exist.
    """
    try:
        same = file is not None and Path(file).samefile(output)
    except OSError:
        return
    if same:
        raise InputError(f"writing {output} would destroy the input; choose another name")


def parse_state(text: str | None, network: Network | None = None) -> list[int] | None:
    """Read a typed state, such as `2,2,4` or `(2 2 | 4 0)`, as a list of entries. None gives None.

    Brackets are ignored, and commas, semicolons, bars or spaces part the entries. Given the
    `network`, runs such as `101` or `10|01` are read digit by digit, if that gives the length of a
    state, entries take at most 10 values, and each digit is one of them. Length and range are not
    checked otherwise. If the network names its states, `text` must be such a name, and the list
    holds the state's number. Raises `InputError` for an unknown name, or an entry that is no
    integer.
    """
    from gfgraph.models import model_of

    if text is None:
        return None
    if network is not None and model_of(network).space.labels:
        return list(model_of(network).space.read(text, "the state"))
    what = "a state, like 2,2,4,0,1,1"
    if network is not None and network.field is not None and network.field.degree > 1:
        field = network.field
        what += f" (give an element of {field} by its number; alpha is {field.characteristic})"
    entries = _parse_integers(text, what)
    if network is None or not re.fullmatch(r"[0-9\s|;,()]+", text):
        return entries
    space, digits = model_of(network).space, [int(digit) for digit in re.findall(r"\d", text)]
    lengths = (space.width, space.dimension, len(space.radices))
    is_label = re.fullmatch(r"\d\d+(?:[|;]\d\d+)+", text.strip())  # as a figure writes a history
    packed = (is_label or len(entries) not in lengths) and len(digits) in lengths
    return digits if packed and max(digits) < space.base <= 10 else entries


def parse_mode_list(text: str | None, network: Network) -> tuple[int, ...] | None:
    """Read the text of `--modes`, which counts from 1, as modes counted from 0. None gives None.

    Raises:
        InputError: The text is not integers parted by commas or spaces, such as `1,2,2`; or the
            network does not switch arbitrarily, or has no such mode.
    """
    from gfgraph.core.values.numbering import parse_modes
    from gfgraph.models import model_of

    if text is None:
        return None
    if not model_of(network).branching:
        raise InputError(f"--modes needs arbitrary switching, and this network is {network.kind}")
    numbers = _parse_integers(text, "a list of modes, like 1,2,2")
    return parse_modes(numbers, model_of(network).choices, "--modes", first=1)


def parse_memory(text: str | None) -> int | None:
    """Read the text of `--max-memory`, such as `12GB` or `8GiB`, as bytes. None gives None.

    The units kB to TB are powers of 1000, and KiB to TiB powers of 1024, in either case. A bare
    number is bytes, and a part of a byte is dropped. Other text raises `InputError`.
    """
    if text is None:
        return None
    size = _SIZE.fullmatch(text.strip())
    if size is None:
        raise InputError(f"cannot read --max-memory {text!r}; write it like 500MB, 12GB or 8GiB")
    power = "kmgt".index(size[2].lower()) + 1 if size[2] else 0
    return int(Decimal(size[1]) * (1024 if size[3] else 1000) ** power)


def print_to_stderr(message: str) -> None:
    """Print `message` on standard error, which keeps it out of a result that is piped."""
    print(message, file=sys.stderr)


def print_notes(
    notes: Sequence[Note],
    network: Network | None = None,
    *,
    skip_code: str | None = None,
    with_warnings: bool = True,
) -> None:
    """Print the message of each distinct note on standard error, the warnings last.

    Args:
        notes: The notes of a network or of a result.
        network: The system that they speak of. If it is given, a note that the number of agents was
            assumed is printed only if its coordinates could be shared among agents in another way.
        skip_code: Leave out the notes that have this `code`, unless they are warnings.
        with_warnings: False leaves out the warnings, for a caller that prints them elsewhere.
    """
    from gfgraph.models import model_of
    from gfgraph.present.notes import remarks, warning_texts

    model = None if network is None else model_of(network)
    for text in remarks((note for note in notes if note.code != skip_code), model):
        print_to_stderr(text)
    if with_warnings:
        for text in warning_texts(notes):
            print_to_stderr(text)


def print_lines(lines: Iterable[str]) -> None:
    """Print and flush each line as soon as it comes, since the next may take long."""
    for line in lines:
        print(line, flush=True)


def print_json(document: dict[str, Any]) -> None:
    """Print a JSON object with one key a line, so that long results stay short and can be read."""
    entries = (f"  {json.dumps(key)}: {json.dumps(value)}" for key, value in document.items())
    print("{\n" + ",\n".join(entries) + "\n}", flush=True)


def _parse_integers(text: str, what: str) -> list[int]:
    """Read integers parted by commas, semicolons, bars or spaces, and ignore any brackets.

    `what` names the expected thing in the `InputError`, as in "a state, like 2,2,4". That is raised
    for empty text, an empty entry, or one that is not an integer of at most 1,000 digits. An entry
    may have a sign.
    """
    from gfgraph.core.numbers.integers import format_value

    bare = re.sub(r"[][(){}]", " ", text.replace("−", "-"))
    words = re.split(r"\s*[,;|]\s*|\s+", bare.strip())
    for number, word in enumerate(words, 1):
        if not re.fullmatch(r"[+-]?[0-9]{1,1000}", word):
            raise InputError(
                f"cannot read {format_value(text)} as {what}: entry {number} is no integer"
            )
    return [int(word) for word in words]
