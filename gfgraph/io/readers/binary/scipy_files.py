"""Have SciPy read a file in a process of its own, since damage can crash its compiled readers."""

from __future__ import annotations

import io
import json
import subprocess
import sys
import zipfile

from gfgraph.core.errors import InputError, LimitError
from gfgraph.io.readers.binary.damage import damaged
from gfgraph.io.readers.binary.numpy_files import npz_matrices
from gfgraph.io.readers.found import Found, faulty

KINDS = {"mat": "MATLAB", "mtx": "Matrix Market", "npz": "sparse .npz"}
_SECONDS = 120
# The child takes our import path, so that it finds this gfgraph and nothing in the user's folder.
_CHILD = (
    "import sys; sys.path[:] = sys.argv[2:]; "
    "from gfgraph.io.readers.binary.scipy_child import main; main(sys.argv[1])"
)


def scipy_matrices(data: bytes, kind: str) -> list[Found]:
    command = [sys.executable, "-P", "-c", _CHILD, kind, *map(str, sys.path)]
    try:
        done = subprocess.run(command, input=data, capture_output=True, timeout=_SECONDS)
    except subprocess.TimeoutExpired:
        raise LimitError(f"reading took over {_SECONDS} s; save the matrix alone") from None
    except OSError as error:
        raise InputError(f"cannot start Python to read the file: {error}") from None
    if done.returncode:
        raise damaged(KINDS[kind], "SciPy's reader stopped on it")
    archive = zipfile.ZipFile(io.BytesIO(done.stdout))
    found = npz_matrices(archive)
    for name, shape, is_limit, message in json.loads(archive.read("refused.json")):
        refusal = (LimitError if is_limit else InputError)(message)
        found.append(faulty(name, refusal, shape and tuple(shape)))
    return found
