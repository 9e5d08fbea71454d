"""Turn whatever a library makes of a damaged file into one message."""

from __future__ import annotations

import io
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager

from gfgraph.core.errors import GFGraphError, InputError
from gfgraph.notation.matrices.limits import check_bytes


@contextmanager
def library_reading(kind: str) -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # they concern styles and other parts that go unread
            yield
    except GFGraphError:
        raise
    except Exception as error:  # on damaged input, these libraries raise nearly every type
        raise damaged(kind, str(error) or type(error).__name__) from None


def damaged(kind: str, detail: str) -> InputError:
    detail = "".join(filter(str.isprintable, detail[:120]))
    return InputError(f"the {kind} file is damaged ({detail}); save it again")


def open_archive(data: bytes) -> zipfile.ZipFile:
    """A zip archive whose members, which are cut at their declared sizes, fit the limit."""
    with library_reading("zip"):
        archive = zipfile.ZipFile(io.BytesIO(data))
    members = archive.infolist()
    check_bytes(sum(member.file_size for member in members), "the unpacked file")
    # Python inflates the other methods without a bound.
    if {member.compress_type for member in members} - {zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED}:
        raise damaged("zip", "it uses a compression that neither .xlsx nor .npz does")
    return archive
