import pytest

from gfgraph import read


@pytest.fixture
def read_as(tmp_path):
    """Read text or bytes from a file of this name, by default over GF(5)."""

    def from_content(name, content, **options):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return read(tmp_path / name, **{"field": 5} | options)

    return from_content
