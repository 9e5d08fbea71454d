import io
import random
import re
import struct
import zipfile

import numpy as np
import openpyxl
import pytest
import scipy.io
import scipy.sparse

from gfgraph import InputError, LimitError, read

A = np.array([[1, 2, 0], [4, 0, 3], [0, 1, 1]])


def saved(save, *arguments, **options):
    file = io.BytesIO()
    save(file, *arguments, **options)
    return file.getvalue()


def workbook(**sheets):
    book = openpyxl.Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    return saved(book.save)


@pytest.fixture
def matrix(tmp_path):
    def from_bytes(data, name="data", **options):
        (tmp_path / name).write_bytes(data)
        return read(tmp_path / name, field=5, **options).matrix.tolist()

    return from_bytes


FILES = {
    "npy": lambda: saved(np.save, np.asfortranarray(A).astype(">f4")),
    "npz": lambda: saved(np.savez_compressed, A=A, p=5, x0=A[0]),
    "sparse npz": lambda: saved(scipy.sparse.save_npz, scipy.sparse.csr_array(A)),
    "mat": lambda: saved(scipy.io.savemat, {"A": A * 1.0, "p": 5, "title": "net", "s": {"a": 1}}),
    "sparse mat": lambda: saved(
        scipy.io.savemat, {"A": scipy.sparse.csc_array(A * 1.0)}, do_compression=True
    ),
    "mtx": lambda: saved(scipy.io.mmwrite, scipy.sparse.coo_array(A)),
    "dense mtx": lambda: saved(scipy.io.mmwrite, A * 1.0),
    "xlsx": lambda: workbook(
        Net=[
            ["Title"],
            [],
            [None, "a", "b", "c"],
            ["a", 1, "2", 0.0],
            ["b", 4, 0, 3],
            ["c", 0, 1, 1],
        ]
    ),
}


@pytest.mark.parametrize("kind", FILES)
def test_formats_are_known_by_content(matrix, kind):
    assert matrix(FILES[kind]()) == A.tolist()


@pytest.mark.parametrize(
    "data",
    [
        saved(np.savez, A=A, B=A.T),
        saved(scipy.io.savemat, {"A": A, "B": A.T}),
        workbook(A=A.tolist(), B=A.T.tolist()),
    ],
    ids=["npz", "mat", "xlsx"],
)
def test_several_matrices_are_listed_and_picked(matrix, data):
    with pytest.raises(InputError, match=r"'A' \(3 x 3\), 2. 'B' \(3 x 3\)"):
        matrix(data)
    assert matrix(data, pick="B") == A.T.tolist()


def test_a_stack_is_cut_along_the_axis_of_its_program(matrix):
    assert matrix(saved(np.save, np.stack([A, A.T, A])), pick=2) == A.T.tolist()
    assert matrix(saved(scipy.io.savemat, {"A": np.dstack([A, A.T, A])}), pick=2) == A.T.tolist()


REFUSED = {
    "pickled objects": saved(np.save, A.astype(object)),
    "row 1, column 1: 0.5 is not": saved(np.save, A / 2),
    "too large to be exact": saved(np.save, np.full((2, 2), 2**24, np.float32)),
    "no matrix": saved(np.save, A[0]),
    "damaged": saved(np.save, A)[:-9],
    "sheet 'S': cell B2: the cell is empty": workbook(S=[[1, 2, 0], [4, None, 3], [0, 1, 1]]),
    "cell B1: the formula has no saved value": workbook(S=[[1, "=1+1"], [1, 1]]),
    "cell B2: .* rounded": workbook(S=[[1, 0], [0, 10**15 + 10]]),
    "-v7": b"MATLAB 7.3 MAT-file",
    "neither text": bytes(range(256)),
}


@pytest.mark.parametrize("message", REFUSED)
def test_refusals(matrix, message):
    with pytest.raises(InputError, match=message):
        matrix(REFUSED[message])


def test_declared_sizes_are_refused_before_memory_is_taken(matrix):
    header = {"descr": "<i8", "fortran_order": False, "shape": (10**6, 10**6)}
    bomb = bytearray(saved(np.savez_compressed, A=A))
    size_at = bomb.index(b"PK\x01\x02") + 24
    bomb[size_at : size_at + 4] = (2**31).to_bytes(4, "little")
    assert zipfile.ZipFile(io.BytesIO(bomb)).infolist()[0].file_size == 2**31
    for data in (
        saved(np.lib.format.write_array_header_1_0, header),
        bomb,
    ):
        with pytest.raises(LimitError, match="limit"):
            matrix(data)


def test_a_file_that_crashes_scipy_is_refused(matrix):
    data = bytearray(saved(scipy.io.savemat, {"A": A * 1.0}))
    data[176:178] = b"\xff\x7f"  # a type code that SciPy looks up in a table without a check
    with pytest.raises(InputError, match="MATLAB file is damaged"):
        matrix(data)


@pytest.mark.parametrize(("kind", "count"), [("npy", 300), ("npz", 300), ("xlsx", 60), ("mat", 3)])
def test_damaged_files_give_a_matrix_or_a_refusal(matrix, kind, count):
    chance, whole, refused = random.Random(0), FILES[kind](), 0
    for _ in range(count):
        data = bytearray(whole)
        for _ in range(chance.randint(1, 30 if kind == "mat" else 3)):
            data[chance.randrange(len(data))] = chance.randrange(256)
        try:
            matrix(data)
        except (InputError, LimitError):
            refused += 1
    assert refused > 0


def test_a_formula_without_a_saved_value_is_no_empty_cell(matrix):
    rows = [[1, 2, "=A1"], [3, 4, "=A2"], ["=A1", "=B1", "=B2"]]
    with pytest.raises(InputError, match="cell C1: the formula has no saved value"):
        matrix(workbook(Net=rows))
    assert matrix(workbook(Net=A.tolist(), Other=rows), pick="Net") == A.tolist()


def rewritten(data, changes):
    result = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(result, "w") as new:
        for name in old.namelist():
            content = old.read(name)
            for pattern, replacement in changes.items():
                content = re.sub(pattern, replacement, content)
            new.writestr(name, content)
    return result.getvalue()


def test_a_formulas_zero_counts_only_once_a_program_has_computed_it(matrix):
    placeholder = rewritten(workbook(S=[[1, "=A1-1"], [3, 4]]), {rb"<v ?/>|<v></v>": b"<v>0</v>"})
    with pytest.raises(InputError, match="cell B1: the formula has no saved value"):
        matrix(placeholder)
    assert matrix(rewritten(placeholder, {b'fullCalcOnLoad="1"': b""})) == [[1, 0], [3, 4]]


def test_a_sheet_may_list_edges_or_hold_matrix_market(matrix):
    edges = [["Links"], [], [None, "Weight", "To", "From"]]
    edges += [[None, 2, 2, 1], [None, 4, 3, 2], [None, 3, 1, 3]]
    assert matrix(workbook(S=edges)) == [[0, 0, 3], [2, 0, 0], [0, 4, 0]]
    market = [["%%MatrixMarket", "matrix", "coordinate", "integer", "general"]]
    market += [[3, 3, 2], [1, 2, 4], [3, 1, 2]]
    assert matrix(workbook(S=market)) == [[0, 4, 0], [0, 0, 0], [2, 0, 0]]


@pytest.mark.slow
def test_the_oldest_matlab_format_in_either_byte_order_and_by_content(matrix):
    for order, kind in (("<", 0), (">", 1_000)):
        header = struct.pack(f"{order}5I", kind, 3, 3, 0, 2) + b"A\0"
        assert matrix(header + A.astype(f"{order}f8").tobytes("F")) == A.tolist()


@pytest.mark.slow
def test_a_matlab_object_is_listed_and_the_matrix_beside_it_read(matrix):
    def element(kind, content):
        return struct.pack("<2I", kind, len(content)) + content + bytes(-len(content) % 8)

    inner = saved(scipy.io.savemat, {"x": np.zeros((6, 1), np.uint32)})[128:]
    texts = b"".join(element(1, text) for text in (b"title", b"MCOS", b"string"))
    string = element(14, element(6, struct.pack("<2I", 17, 0)) + texts + inner)
    whole = saved(scipy.io.savemat, {"A": A})
    for data in (whole + string, whole[:128] + string + whole[128:]):
        assert matrix(data) == A.tolist()
    with pytest.raises(InputError, match="title is a MATLAB object"):
        matrix(whole + string, pick="title")


@pytest.mark.slow
def test_a_struct_is_listed_but_not_read(tmp_path):
    path = tmp_path / "work.mat"
    scipy.io.savemat(path, {"plant": {"A": A}, "B": A.T})
    assert "'plant'" in read(path, field=5).notes[0].message
    with pytest.raises(InputError, match="plant is a struct array"):
        read(path, field=5, pick="plant")


def test_a_strict_open_xml_workbook(read_as):
    book, usual, strict = openpyxl.Workbook(), io.BytesIO(), io.BytesIO()
    for row in (["", "u", "v"], ["u", 1, 2], ["v", 3, 4]):
        book.active.append(row)
    book.save(usual)
    with zipfile.ZipFile(usual) as source, zipfile.ZipFile(strict, "w") as target:
        for name in source.namelist():
            xml = source.read(name).replace(b"<workbook ", b'<workbook conformance="strict" ')
            for part in (b"spreadsheetml", b"officeDocument", b"drawingml"):
                xml = xml.replace(
                    b"schemas.openxmlformats.org/%b/2006/" % part, b"purl.oclc.org/ooxml/%b/" % part
                )
            target.writestr(name, xml)
    network = read_as("a.xlsx", strict.getvalue())
    assert (network.matrix.tolist(), network.names) == ([[1, 2], [3, 4]], ("u", "v"))
