"""Find the matrices in a file that a library reads, known by its first bytes."""

from __future__ import annotations

from gfgraph.core.errors import InputError
from gfgraph.io.readers.found import Found

_UNSUPPORTED = {
    b"MATLAB 7.3": "a MATLAB 7.3 file; save it with save('A.mat', 'A', '-v7')",
    b"\x89HDF\r\n": "an HDF5 file; save the matrix as .npy or CSV",
    b"\xd0\xcf\x11\xe0": "an old or encrypted Office file; save it as .xlsx or CSV",
    b"%PDF-": "a PDF; paste the matrix into a text file",
    b"\x1f\x8b": "compressed; unpack it first",
    b"\x80\x04": "a pickle, which is never loaded; save the matrix with numpy.save",
    b"\x80\x05": "a pickle, which is never loaded; save the matrix with numpy.save",
}


def binary_matrices(data: bytes, suffix: str) -> list[Found] | None:
    """None when `data` is in none of these formats."""
    for start, problem in _UNSUPPORTED.items():
        if data.startswith(start):
            raise InputError(f"the file is {problem}")
    if data.startswith(b"\x93NUMPY"):
        from gfgraph.io.readers.binary.numpy_files import npy_matrices

        return npy_matrices(data)
    if data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return _zipped(data)
    # MATLAB's oldest format has no signature.
    is_mat = data[124:128] in (b"\x00\x01IM", b"\x01\x00MI") or (
        suffix == ".mat" and data[:4].count(0) > 2
    )
    if is_mat or data[:64].lstrip(b"\xef\xbb\xbf \r\n").lower().startswith(b"%%matrixmarket"):
        from gfgraph.io.readers.binary.scipy_files import scipy_matrices

        return scipy_matrices(data, "mat" if is_mat else "mtx")
    return None


def _zipped(data: bytes) -> list[Found]:
    from gfgraph.io.readers.binary.damage import open_archive
    from gfgraph.io.readers.binary.numpy_files import npz_matrices
    from gfgraph.io.readers.binary.scipy_files import scipy_matrices
    from gfgraph.io.readers.binary.sheets import sheet_matrices

    archive = open_archive(data)
    names = archive.namelist()
    if any(name.startswith("xl/") for name in names):
        return sheet_matrices(data, archive)
    if {"format.npy", "shape.npy", "data.npy"} <= set(names):
        return scipy_matrices(data, "npz")
    if not any(name.endswith(".npy") for name in names):
        raise InputError("the file is a zip archive, but neither .xlsx nor .npz; save it as CSV")
    return npz_matrices(archive)
