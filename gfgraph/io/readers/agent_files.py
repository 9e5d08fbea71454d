"""Read one agent's F and B, for a design on a topology."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from gfgraph.build.feedback import require_one_matrix
from gfgraph.core.errors import InputError
from gfgraph.core.numbers.field import Field
from gfgraph.core.results import Note
from gfgraph.core.values.arrays import Array
from gfgraph.io.readers.formats import content_of
from gfgraph.io.readers.reading import read
from gfgraph.io.readers.source import Source, read_bytes
from gfgraph.models import Network, model_of
from gfgraph.notation.matrices.found import Found, choose
from gfgraph.notation.matrices.settling import settle
from gfgraph.notation.places import located


def read_dynamics(path: str, inputs_path: str | None, **flags: Any) -> Network:
    """The network whose matrix is F. It may have `inputs` only if B is to come from it too."""
    network = read(path, **flags)
    with located(path):
        require_one_matrix(model_of(network), "--dynamics")
    unused = ["clusters"] + ["inputs"] * (inputs_path is None or Path(inputs_path) != Path(path))
    for key in unused:
        if getattr(network, key) is not None:
            advice = f"; for a protocol with them, give --inputs {path}" * (key == "inputs")
            raise InputError(f"--dynamics needs one plain matrix, but {path} has `{key}`{advice}")
    return network


def read_inputs(path: str, field: Field) -> tuple[Array, tuple[Note, ...]]:
    """B: the file's only matrix, the one that it calls B, or the `inputs` of a system file."""
    with located("standard input" if path == "-" else path):
        source = Source(read_bytes(None)) if path == "-" else Source(read_bytes(path), path)
        if isinstance(content := content_of(source, square=False), list):
            settled = settle(choose(_called_b(content), None), field=field)
            return settled.entries, settled.notes
        if "inputs" not in content or path == "-":
            raise InputError("--inputs needs a bare matrix, or a system file that has `inputs`")
    network = read(path, field=None if content.keys() & {"field", "ring"} else field)
    if network.field != field or network.inputs is None:
        scalars = model_of(network).space.scalars
        raise InputError(f"{path}: its inputs are over {scalars}, but the agents are over {field}")
    return network.inputs, ()


def _called_b(found: list[Found]) -> list[Found]:
    named = [item for item in found if "B" in (item.name, *item.aliases)]
    if len(found) > 1 and len(named) != 1:
        raise InputError("found several matrices; --inputs needs just one, or one that is called B")
    return named or found
