"""Have SciPy read a file in a process of its own, since damage can crash its compiled readers."""

from __future__ import annotations

import io
import json
import zipfile

from gfgraph.core.child_processes import ChildFailure, ChildTimeout, run_child
from gfgraph.core.errors import InputError, LimitError
from gfgraph.io.readers.binary.corrupt_files import damaged_file_error
from gfgraph.io.readers.binary.numpy_files import npz_matrices
from gfgraph.notation.matrices.found_matrices import FoundMatrix, faulty_matrix

KINDS = {"mat": "MATLAB", "npz": "sparse .npz"}
"""The name, for messages, of each kind of file that SciPy reads."""
_SECONDS = 120


def scipy_matrices(data: bytes, kind: str) -> list[FoundMatrix]:
    """Return the matrices in the bytes of a MATLAB file (`kind` "mat") or a sparse .npz ("npz").

    SciPy runs in a child process. A variable that is no matrix, or a file that SciPy rejects, gives
    an item that raises when it is loaded.

    Raises:
        InputError: The file crashed SciPy's reader.
        LimitError: Reading took more than `_SECONDS`.
        ChildFailure: The child process failed for another reason.
    """
    program = f"from gfgraph.io.readers.binary.scipy_child import main; main({kind!r})"
    try:
        output, _ = run_child("SciPy's reader", program, data, _SECONDS)
    except ChildTimeout as error:
        raise LimitError(f"{error}; save the matrix alone") from None
    except ChildFailure as error:
        if error.crashed:
            raise damaged_file_error(KINDS[kind], "SciPy's reader stopped on it") from None
        raise
    archive = zipfile.ZipFile(io.BytesIO(output))
    found = npz_matrices(archive)
    for name, shape, is_limit, message in json.loads(archive.read("refused.json")):
        refusal = (LimitError if is_limit else InputError)(message)
        found.append(faulty_matrix(name, refusal, shape and tuple(shape)))
    return found
