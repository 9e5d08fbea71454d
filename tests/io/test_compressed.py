import bz2
import gzip
import io
import lzma
import tarfile
import tracemalloc
import zipfile

import pytest

from gfgraph import InputError, LimitError
from gfgraph.notation.matrices import limits

EDGES = b"1 2 2\n2 3 4\n3 1 3\n"


def zipped(*names, data=EDGES):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name in names:
            archive.writestr(name, data)
    return file.getvalue()


def tarred(name):
    file, member = io.BytesIO(), tarfile.TarInfo(name)
    member.size = len(EDGES)
    with tarfile.open(fileobj=file, mode="w:gz") as archive:
        archive.addfile(member, io.BytesIO(EDGES))
    return file.getvalue()


FILES = {
    "a.edges.gz": gzip.compress(EDGES),
    "a.edges.BZ2": bz2.compress(EDGES),
    "a.edges.xz": lzma.compress(EDGES),
    "a.zip": zipped("folder/a.edges", "__MACOSX/folder/._a.edges"),
    "a.tgz": tarred("folder/a.edges"),
}


@pytest.mark.parametrize("name", FILES)
def test_the_file_inside_is_read_under_its_own_name(read_as, name):
    assert read_as(name, FILES[name]).matrix.tolist() == [[0, 0, 3], [2, 0, 0], [0, 4, 0]]
    with pytest.raises(InputError, match="damaged"):
        read_as(name, FILES[name][:-6])


def test_refusals(read_as):
    with pytest.raises(InputError, match=r"holds 2 files.*b\.csv"):
        read_as("a.zip", zipped("a.csv", "b.csv"))
    with pytest.raises(InputError, match="packed more than 3 times"):
        read_as("a.gz", gzip.compress(gzip.compress(gzip.compress(FILES["a.edges.gz"]))))
    with pytest.raises(InputError, match="an R workspace"):
        read_as("a.RData", gzip.compress(b"RDX3\nX\n\0\0\0\3"))


@pytest.mark.parametrize("pack", [gzip.compress, bz2.compress, lambda d: zipped("a", data=d)])
def test_a_bomb_takes_no_memory(read_as, monkeypatch, pack):
    monkeypatch.setattr(limits, "MAX_FILE_BYTES", 2**24)
    bomb = pack(b"0" * (2**24 + 1))
    monkeypatch.setattr("gfgraph.io.readers.source._drain", lambda file: file.read())
    tracemalloc.start()
    try:
        with pytest.raises(LimitError, match="unpacked file is larger"):
            read_as("a", bomb)
        assert tracemalloc.get_traced_memory()[1] < 2**23
    finally:
        tracemalloc.stop()
