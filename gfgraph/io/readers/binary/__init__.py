"""Find the matrices in a binary file, whose format is known by its first bytes."""

from __future__ import annotations

import struct

from gfgraph.core.errors import InputError
from gfgraph.io.readers.source import Source
from gfgraph.notation.matrices.found_matrices import FoundMatrix

_UNSUPPORTED = {
    b"MATLAB 7.3": "a MATLAB 7.3 file; save it with save('A.mat', 'A', '-v7')",
    b"\x89HDF\r\n": "an HDF5 file; save the matrix as .npy or CSV",
    b"\xd0\xcf\x11\xe0": "an old or encrypted Office file; save it as .xlsx or CSV",
    b"%PDF-": "a PDF; paste the matrix into a text file",
    b"\x28\xb5\x2f\xfd": "compressed with Zstandard; unpack it first",
    b"7z\xbc\xaf": "a 7z archive; unpack it first",
    b"Rar!\x1a": "a RAR archive; unpack it first",
    b"RDX2\n": "an R workspace; save the matrix with write.csv or dput",
    b"RDX3\n": "an R workspace; save the matrix with write.csv or dput",
    b"X\n\x00\x00\x00": "an .rds file; save the matrix with write.csv or dput",
    b"Octave-1-": "in Octave's binary format; save it with save('-v7', 'A.mat', 'A')",
    b"\x80\x04": "a pickle, which is never loaded; save the matrix with numpy.save",
    b"\x80\x05": "a pickle, which is never loaded; save the matrix with numpy.save",
}


def binary_matrices(source: Source, square: bool) -> list[FoundMatrix] | None:
    """Return the matrices in a .npy, .npz, .mat or .xlsx file, or None for any other format.

    The format is told from the first bytes of `source.data`, and any zip archive gives a list,
    which may be empty. `square` says that a square matrix is expected, which helps to find it in a
    sheet.

    A damaged file raises `InputError`, and so does a binary format that is recognised but not read,
    such as HDF5. A file past a limit such as `MAX_MATRICES` raises `LimitError`. A fault of one
    matrix is raised only when that matrix is loaded.
    """
    data = source.data
    for start, problem in _UNSUPPORTED.items():
        if data.startswith(start):
            raise InputError(f"the file is {problem}")
    if data.startswith(b"\x93NUMPY"):
        from gfgraph.io.readers.binary.numpy_files import npy_matrices

        return npy_matrices(data)
    if data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return _zip_matrices(data, square)
    if data[124:128] in (b"\x00\x01IM", b"\x01\x00MI") or _is_matlab_v4(data):
        from gfgraph.io.readers.binary.scipy_files import scipy_matrices

        return scipy_matrices(data, "mat")
    return None


def _is_matlab_v4(data: bytes) -> bool:
    """Return whether `data` starts like a MATLAB version 4 file.

    That format has no signature, but starts with a type, a shape, a flag and a name ended by zero.
    """
    for order, machine in (("<", 0), (">", 1_000)) if len(data) > 20 else ():
        kind, _, _, is_complex, length = struct.unpack_from(f"{order}5I", data)
        if 0 <= kind - machine <= 52 and is_complex < 2 and 0 < length < 4_096:
            return data[19 + length : 20 + length] == b"\x00"
    return False


def _zip_matrices(data: bytes, square: bool) -> list[FoundMatrix]:
    """Return the matrices in the bytes of a zip archive: a workbook, or a dense or sparse .npz.

    `square` says that a square matrix is expected, which helps to find it in a sheet.

    An archive that is damaged raises `InputError`, and one that unpacks past `MAX_FILE_BYTES`
    raises `LimitError`. Any other zip without .npy members gives an empty list.
    """
    from gfgraph.io.readers.binary.corrupt_files import open_archive
    from gfgraph.io.readers.binary.numpy_files import npz_matrices
    from gfgraph.io.readers.binary.scipy_files import scipy_matrices
    from gfgraph.io.readers.binary.sheets import sheet_matrices

    archive = open_archive(data)
    names = archive.namelist()
    if any(name.startswith("xl/") for name in names):
        return sheet_matrices(data, archive, square)
    if {"format.npy", "shape.npy", "data.npy"} <= set(names):
        return scipy_matrices(data, "npz")
    return npz_matrices(archive)
