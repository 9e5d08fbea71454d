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
@pytest.mark.parametrize(
    "text", ["1 2\n3 4", "x=1^1\ny=y+y+y^y*1\n", "a=a⊕b\nb=a·b", "1 −2\n3 4\n"]
)
def test_utf_16_without_its_mark(text, encoding):
    assert decode(text.encode(encoding)) == text


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "cp1252", "utf-16", "utf-16-le", "utf-32"]
)
@pytest.mark.parametrize("form", ["{}\x1a", "{}" + 100 * "\x00", "\x1b[1;32m{}\x1b[0m"])
@pytest.mark.parametrize("text", ["1 2\n3 4\n", "1 –2\n3 4\n"])
def test_padding_and_colour_codes_are_dropped(text, form, encoding):
    assert decode(form.format(text).encode(encoding)) == text


def test_one_accent_at_the_end_of_a_long_file():
    text = 200_000 * "1 2\n" + "% café\n"
    assert decode(text.encode()) == decode(text.encode("cp1252")) == text


@pytest.mark.parametrize(
    "data", [bytes(range(256)), b"%PDF-1.7\n\x00\x01", 999 * b"1 " + b"\x00 2"]
)
def test_binary_data_is_refused(data):
    with pytest.raises(InputError, match="neither text nor"):
        decode(data)
