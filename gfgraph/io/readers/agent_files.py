"""Read one agent's matrices F and B, of x -> F x + B u, for a design on a topology."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from gfgraph.build.feedback import require_one_matrix
from gfgraph.core.errors import InputError
from gfgraph.core.numbers.field import Field
from gfgraph.core.results import Note
from gfgraph.core.values.arrays import Array
from gfgraph.io.readers.formats import parse_source
from gfgraph.io.readers.reading import read
from gfgraph.io.readers.source import Source
from gfgraph.models import Network, model_of
from gfgraph.notation.matrices.field_resolution import resolve_field
from gfgraph.notation.matrices.found_matrices import FoundMatrix, choose_matrix
from gfgraph.notation.places import prefix_errors


def read_dynamics(path: str, inputs_path: str | None, **flags: Any) -> Network:
    """Read the file of `--dynamics`, and return the network whose one plain matrix is F.

    Args:
        path: The file that holds F.
        inputs_path: The file of `--inputs`, or None. The file of F may have `inputs` only if it is
            this file too, since they would otherwise go unused.
        flags: Keyword arguments for `read`, such as `field`.

    Raises:
        InputError: The file cannot be read, its system is not x -> F x over a field, or it has
            `clusters` or unused `inputs`.
    """
    network = read(path, **flags)
    with prefix_errors(path):
        require_one_matrix(model_of(network), "--dynamics")
    refusal = f"--dynamics needs one plain matrix, but {path} has"
    if network.clusters is not None:
        raise InputError(f"{refusal} `clusters`")
    if network.inputs is not None and (inputs_path is None or Path(inputs_path) != Path(path)):
        raise InputError(f"{refusal} `inputs`; for a protocol with them, give --inputs {path}")
    return network


def read_inputs(path: str, field: Field) -> tuple[Array, tuple[Note, ...]]:
    """Return the matrix B in a file, over `field`, and the notes on how it was read.

    B is the file's only matrix, the one that it calls B, or the `inputs` of a system file. The path
    "-" is standard input.

    Raises:
        InputError: The file has no such matrix, states another field, or is a system file on
            standard input.
    """
    with prefix_errors("standard input" if path == "-" else path):
        if isinstance(content := parse_source(Source.from_path(path), square=False), list):
            resolved = resolve_field(choose_matrix(_keep_matrix_b(content), None), field=field)
            return resolved.entries, resolved.notes
        if "inputs" not in content or path == "-":
            raise InputError("--inputs needs a bare matrix, or a system file that has `inputs`")
    network = read(path, field=None if content.keys() & {"field", "ring"} else field)
    if network.field != field or network.inputs is None:
        scalars = model_of(network).space.scalars
        raise InputError(f"{path}: its inputs are over {scalars}, but the agents are over {field}")
    return network.inputs, ()


def _keep_matrix_b(found: list[FoundMatrix]) -> list[FoundMatrix]:
    """Return a list of the only matrix in `found`, or else of the one that is called B.

    An empty list stays empty. Several matrices raise `InputError` unless exactly one has the name
    or alias "B".
    """
    named = [item for item in found if "B" in (item.name, *item.aliases)]
    if len(found) > 1 and len(named) != 1:
        raise InputError("found several matrices; --inputs needs just one, or one that is called B")
    return named or found
