"""Turn whatever error a library raises on a corrupt file into one clear message."""

from __future__ import annotations

import io
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager

from gfgraph.core.errors import GFGraphError, InputError
from gfgraph.notation.matrices.limits import check_bytes


@contextmanager
def library_errors_as_damage(kind: str) -> Iterator[None]:
    """Within this context, report any library's exception as an `InputError` about a damaged file.

    `kind` names the format in the message, such as "xlsx". Warnings are silenced, and gfgraph's own
    errors pass unchanged.
    """
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # they concern styles and other parts that go unread
            yield
    except GFGraphError:
        raise
    except Exception as error:  # on damaged input, these libraries raise nearly every type
        raise damaged_file_error(kind, str(error) or type(error).__name__) from None


def damaged_file_error(kind: str, detail: str) -> InputError:
    """Return the error for a damaged file of the format `kind`, with `detail` as its cause."""
    detail = "".join(filter(str.isprintable, detail[:120]))
    return InputError(f"the {kind} file is damaged ({detail}); save it again")


def open_archive(data: bytes) -> zipfile.ZipFile:
    """Open `data` as a zip archive; raise `LimitError` if it would unpack past `MAX_FILE_BYTES`.

    Damage, or a compression other than deflate, raises `InputError`. The declared sizes can be
    trusted, since `zipfile` cuts each member at its own.
    """
    with library_errors_as_damage("zip"):
        archive = zipfile.ZipFile(io.BytesIO(data))
    members = archive.infolist()
    check_bytes(sum(member.file_size for member in members), "the unpacked file")
    # Python inflates the other methods without a bound.
    if {member.compress_type for member in members} - {zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED}:
        raise damaged_file_error("zip", "it uses a compression that neither .xlsx nor .npz does")
    return archive
