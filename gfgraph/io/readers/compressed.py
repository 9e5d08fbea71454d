"""Unpack a file that is compressed, or alone in an archive."""

from __future__ import annotations

import io
import re
from collections.abc import Callable
from importlib import import_module
from itertools import islice
from pathlib import PurePosixPath
from typing import IO

from gfgraph.core.errors import InputError
from gfgraph.core.numbers.integers import format_value, pluralize
from gfgraph.io.readers.binary.corrupt_files import library_errors_as_damage, open_archive
from gfgraph.io.readers.source import Source
from gfgraph.notation.matrices.limits import MAX_MATRICES, check_bytes

_MODULES = {b"\x1f\x8b": "gzip", rb"BZh[1-9](?:1AY&SY|\x17rE8P)": "bz2", b"\xfd7zXZ\x00": "lzma"}
_ENDING = re.compile(r"\.(?:gz|gzip|bz2|xz)$", re.IGNORECASE)
_CLUTTER = re.compile(r"(?:^|/)(?:__MACOSX/|\._|\.DS_Store$)")
_MOST_LAYERS = 3


def unpack(source: Source) -> Source:
    """Return the one file inside a compressed file or archive, or `source` if it is neither.

    It undoes gzip, bzip2, xz, zip and tar, up to `_MOST_LAYERS` inside one another. A workbook or
    an .npz is left packed. More layers, damage, or an archive without exactly one file raise
    `InputError`; content past `MAX_FILE_BYTES` raises `LimitError`.
    """
    for _ in range(_MOST_LAYERS + 1):
        inner = _decompress(source) or _from_zip(source.data) or _from_tar(source.data)
        if inner is None:
            return source
        source = inner
    raise InputError(f"the file is packed more than {_MOST_LAYERS} times; unpack it first")


def _decompress(source: Source) -> Source | None:
    """Return the content of a gzip, bzip2 or xz file, named without that ending, or else None.

    The format is known by the first bytes. Damage raises `InputError`, and content past
    `MAX_FILE_BYTES` raises `LimitError`.
    """
    for start, module in _MODULES.items():
        if re.match(start, source.data):
            with library_errors_as_damage("compressed"):
                data = _read_within_limit(import_module(module).open, source.data)
            return Source(data, _ENDING.sub("", source.name))
    return None


def _read_within_limit(opener: Callable[[IO[bytes]], IO[bytes]], data: bytes) -> bytes:
    """Return the bytes of `data` decompressed by `opener`, a function such as `gzip.open`.

    A result of more than `MAX_FILE_BYTES` raises `LimitError`. The size is measured in a first
    pass, so that a decompression bomb takes no memory. The opener's own errors on damaged data pass
    unchanged.
    """
    with opener(io.BytesIO(data)) as file:
        while file.read(2**20):
            check_bytes(file.tell(), "the unpacked file")
    with opener(io.BytesIO(data)) as file:
        return file.read()


def _from_zip(data: bytes) -> Source | None:
    """Return the one file in a zip archive; None if `data` is no zip, or is a workbook or .npz.

    The result has the member's name. Damage, or any other number of files, raises `InputError`;
    content past `MAX_FILE_BYTES` raises `LimitError`.
    """
    if not data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return None
    archive = open_archive(data)
    names = [member.filename for member in archive.infolist() if not member.is_dir()]
    if any(name.startswith("xl/") or name.endswith(".npy") for name in names):
        return None  # a workbook or an .npz
    name = _only_member(names)
    with library_errors_as_damage("zip"), archive.open(name) as file:
        return Source(file.read(archive.getinfo(name).file_size + 1), name)


def _from_tar(data: bytes) -> Source | None:
    """Return the one file in an uncompressed tar archive, or None if `data` is no such archive.

    The result has the member's name. Damage, any other number of files, or more than `MAX_MATRICES`
    entries raise `InputError`; a file past `MAX_FILE_BYTES` raises `LimitError`.
    """
    if data[257:263] not in (b"ustar\x00", b"ustar ") or b"\x00" not in data[:257]:
        return None
    import tarfile

    with (
        library_errors_as_damage("tar"),
        tarfile.open(fileobj=io.BytesIO(data), mode="r:") as archive,
    ):
        members = list(islice(archive, MAX_MATRICES + 1))
        if len(members) > MAX_MATRICES:
            raise InputError(f"the archive has more than {MAX_MATRICES:,} entries; unpack it")
        name = _only_member([member.name for member in members if member.isfile()])
        check_bytes(archive.getmember(name).size, "the unpacked file")
        return Source((archive.extractfile(name) or io.BytesIO()).read(), name)


def _only_member(names: list[str]) -> str:
    """Return the one file name among an archive's `names`, macOS clutter aside, or else refuse.

    The `InputError` is raised for no file, for several, and for the parts of an OpenDocument or
    Word file.
    """
    names = [name for name in names if not _CLUTTER.search(name)]
    if {"content.xml", "word/document.xml"} & set(names):
        raise InputError("the file is an office document, but not .xlsx; save it as .xlsx or CSV")
    if len(names) != 1:
        listed = format_value([PurePosixPath(name).name for name in names[:5]], 120)
        raise InputError(
            f"the archive holds {pluralize(len(names), 'file')}, {listed}; unpack the one to read"
        )
    return names[0]
