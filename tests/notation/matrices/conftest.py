import pytest

from gfgraph import read


@pytest.fixture
def network(tmp_path):
    """The network that a file with this text gives, over GF(5) unless another field is given."""

    def from_text(text, field=5, name="matrix.txt", encoding="utf-8", **options):
        (tmp_path / name).write_bytes(text.encode(encoding))
        return read(tmp_path / name, field=field, **options)

    return from_text
