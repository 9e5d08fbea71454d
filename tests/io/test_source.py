"""Bytes become the text that was written."""

import pytest

from gfgraph import InputError
from gfgraph.io.readers.source import decode


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-32"])
@pytest.mark.parametrize("text", ["", "x=1^1\ny=y+y+y^y*1\n", "a=a⊕b\nb=a·b", "⎡1 2⎤\n⎣3 4⎦"])
def test_short_formulas_are_not_taken_for_another_script(text, encoding):
    assert decode(text.encode(encoding)) == text


@pytest.mark.parametrize("text", ["1 –2\n3 –4\n", "é,b\n1,2\n3,4\n", "x = x² + y\ny = x·y\n"])
def test_windows_1252(text):
    assert decode(text.encode("cp1252")) == text


@pytest.mark.parametrize(
    ("comment", "encoding"),
    [
        ("这是矩阵", "gbk"),
        ("行列、その表", "cp932"),
        ("матрица связей", "cp1251"),
        ("행렬", "euc-kr"),
    ],
)
def test_a_comment_in_another_code_page(read_as, comment, encoding):
    script = f"% {comment}\nA = [1 2; 3 4];\n".encode(encoding)
    assert read_as("a.m", script).matrix.tolist() == [[1, 2], [3, 4]]


@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be"])
def test_utf_16_without_its_mark_is_named(encoding):
    with pytest.raises(InputError, match="without a byte-order mark"):
        decode("1 2\n3 4\n".encode(encoding))
