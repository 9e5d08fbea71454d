"""One matrix, as people paste it. It is not symmetric, so a transposition would show."""

import pytest

from gfgraph.core.errors import InputError, LimitError

A = [[1, 2, 0], [4, 0, 3], [0, 1, 1]]
ROWS = "1 2 0\n4 0 3\n0 1 1\n"
CSV = ROWS.replace(" ", ",")
LIST = "[[1, 2, 0], [4, 0, 3], [0, 1, 1]]"
MATLAB = "[1 2 0; 4 0 3; 0 1 1]"
TEX = r"\begin{pmatrix} 1 & 2 & 0 \\ 4 & 0 & 3 \\ 0 & 1 & 1 \end{pmatrix}"

SPELLINGS = {
    "tabs": ROWS.replace(" ", "\t"),
    "tabs and spaces": "1\t2 0\n4 0\t3\n0\t1\t1",
    "comma and space": ROWS.replace(" ", ", "),
    "spaced commas": ROWS.replace(" ", " , "),
    "trailing commas": CSV.replace("\n", ",\n"),
    "one line": "1 2 0; 4 0 3; 0 1 1",
    "one line of commas": "1,2,0;4,0,3;0,1,1",
    "semicolons end rows": CSV.replace("\n", ";\n"),
    "decimal commas": "1,0;2,0;0,0\n4,0;0,0;3,0\n0,0;1,0;1,0",
    "decimal commas and spaces": "1,0 2,0 0,0\n4,0 0,0 3,0\n0,0 1,0 1,0",
    "three decimals": "1,000;2,000;0,000\n4,000;0,000;3,000\n0,000;1,000;1,000",
    "quoted": '"1","2","0"\n"4","0","3"\n"0","1","1"',
    "scientific": "1e0 20e-1 0.\n4.0E+00 -0 +3\n0 1. 1.000",
    "typeset": "−4\u00a02\u20090\n–1 ０ 3\u2028\u200b0 1 1",
    "blank rows": "\n\n" + ROWS.replace("\n", "\n\n"),
    "title with a number": "Example 1\n" + ROWS,
    "title as wide as a row": "Table 2 1\n" + ROWS,
    "title with brackets": "Matrix (mod 5) [3 agents], 2024\n" + CSV + "Source: our own\n",
    "title with a size": "3 x 3\n" + ROWS,
    "settings": "field 5\nagents 3\n" + ROWS,
    "comments": "# saved 1 2 3\n1 2 0 # first\n% 9 9 9\n4 0 3\n0 1 1",
    "offset in a sheet": ",,,,\n,1,2,0,\n,4,0,3,\n,0,1,1,",
    "header": "a,b,c\n" + CSV,
    "labels": "x,1,2,0\ny,4,0,3\nz,0,1,1",
    "remarks": "a,b,c,Remark\n1,2,0,checked\n4,0,3,\n0,1,1,checked",
    "columns in another order": ",y,z,x\nx,2,0,1\ny,0,3,4\nz,1,1,0",
    "labels last": "z,y,x,state\n0,2,1,x\n3,0,4,y\n1,1,0,z",
    "TeX after a line break": rf"\begin{{align}} \\ {TEX} \\ \end{{align}}",
    "named index": "id,a,b,c\n1,1,2,0\n2,4,0,3\n3,0,1,1",
    "named corner": "agent,1,2,3\n1,1,2,0\n2,4,0,3\n3,0,1,1",
    "numbered columns": "agent,1,2,3\nx,1,2,0\ny,4,0,3\nz,0,1,1",
    "pandas csv": ",0,1,2\n0,1,2,0\n1,4,0,3\n2,0,1,1",
    "pandas print": "   0  1  2\n0  1  2  0\n1  4  0  3\n2  0  1  1\n\n[3 rows x 3 columns]",
    "R print": "     [,1] [,2] [,3]\n[1,]    1    2    0\n[2,]    4    0    3\n[3,]    0    1    1",
    "R wrapped": " [,1] [,2]\n[1,] 1 2\n[2,] 4 0\n[3,] 0 1\n [,3]\n[1,] 0\n[2,] 3\n[3,] 1",
    "R table": '"V1" "V2" "V3"\n"1" 1 2 0\n"2" 4 0 3\n"3" 0 1 1',
    "R csv": '"","V1","V2","V3"\n"1",1,2,0\n"2",4,0,3\n"3",0,1,1',
    "R by row": "A <- matrix(c(1, 2, 0,\n 4, 0, 3, 0, 1, 1), nrow = 3, byrow = TRUE)",
    "R by column": "matrix(c(\n1,4,0,\n2,0,1,\n0,3,1\n), 3, 3)",
    "R rbind": "rbind(c(1,2,0), c(4,0,3), c(0,1,1))",
    "Markdown": "| a | b | c |\n|--:|:-:|---|\n| 1 | 2 | 0 |\n| 4 | 0 | 3 |\n| 0 | 1 | 1 |",
    "Markdown index": "| |0|1|2|\n|-|-|-|-|\n|0|1|2|0|\n|1|4|0|3|\n|2|0|1|1|",
    "fenced": f"```python\n{LIST}\n```",
    "block rules": "1 2 | 0\n4 0 | 3\n----+--\n0 1 | 1",
    "Julia": "3×3 Matrix{Int64}:\n" + ROWS,
    "SymPy pretty": "⎡1  2  0⎤\n⎢       ⎥\n⎢4  0  3⎥\n⎢       ⎥\n⎣0  1  1⎦",
    "SymPy": "Matrix([\n[1, 2, 0],\n[4, 0, 3],\n[0, 1, 1]])",
    "MATLAB columns": "A =\n Columns 1 through 2\n\n1 2\n4 0\n0 1\n\n Column 3\n\n0\n3\n1\n",
    "Octave columns": "A =\n Columns 1 and 2:\n\n1 2\n4 0\n0 1\n\n Column 3:\n\n0\n3\n1\n",
    "Octave save": "# Created by Octave\n# name: A\n# type: matrix\n# rows: 3\n" + ROWS,
    "MATLAB signs": "[1 -3 0; 4 0 -2; 0 1 +1]",
    "MATLAB script": f"clear; clc\np = 5; % it's [the] field\nA = ...\n mod({MATLAB}, p);\ndisp(A)",
    "MATLAB lines": "A = [ ...\n1, 2, ...\n 0 % one\n4 0 3\n0 1 1\n];",
    "MATLAB block comment": "%{\nA = [9 9; 9 9]\n%}\nA = " + MATLAB,
    "MATLAB transpose": "A = [1 4 0; 2 0 1; 0 3 1]';",
    "MATLAB nested": "[[1 2 0]; [4 0 3]; [0 1 1]]",
    "variable called matrix": f"matrix = {MATLAB};",
    "with a vector": f"A = {MATLAB}\nx0 = [1 0 0.5]",
    "NumPy transpose": "import numpy as np\nA = np.array([[1,4,0],[2,0,1],[0,3,1]], dtype=int).T",
    "NumPy wrapped": "[[1. 2.\n  0.]\n [4. 0.\n  3.]\n [0. 1.\n  1.]]",
    "NumPy reshape": "np.array([1, 2, 0, 4, 0, 3, 0, 1, 1]).reshape(3, 3)",
    "NumPy scalars": LIST.replace("4", "np.int64(4)"),
    "NumPy mod": f"np.array({LIST}) % 5",
    "session": ">>> A = np.array([[1, 2, 0],\n...  [4, 0, 3],\n...  [0, 1, 1]])\n>>> A.shape",
    "notebook": f"Out[3]:\narray({LIST})",
    "tuples": "((1, 2, 0), (4, 0, 3), (0, 1, 1))",
    "list of tuples": "[(1, 2, 0), (4, 0, 3), (0, 1, 1),]",
    "JSON strings": '[["1", "2", "0"], ["4", "0", "3"], ["0", "1", "1"]]',
    "rows without an outer list": "[1, 2, 0],\n[4, 0, 3],\n[0, 1, 1]",
    "galois": f"GF({LIST}, order=5)",
    "galois source": f"GF = galois.GF(5)\nA = GF({LIST})",
    "galois in one": f"galois.GF(5)({LIST})",
    "Sage": f"sage: A = matrix(GF(5), {LIST})",
    "Sage flat": "Matrix(GF(5), 3, 3, [1,2,0, 4,0,3, 0,1,1])",
    "Sage blocks": "[1 2|0]\n[4 0|3]\n[---+-]\n[0 1|1]",
    "Mathematica": "(* A *) a = {{1, 2, 0}, {4, 0, 3}, {0, 1, 1}} // MatrixForm",
    "Mathematica transpose": "Transpose[{{1, 4, 0}, {2, 0, 1}, {0, 3, 1}}]",
    "Mathematica postfix": "{{1, 4, 0}, {2, 0, 1}, {0, 3, 1}} // Transpose",
    "GAP": f"gap> A := {LIST} * One(GF(5));;",
    "GAP unit": f"A := {LIST} * Z(5)^0;",
    "GAP print": "[ [ Z(5)^0, Z(5), 0*Z(5) ], [ Z(5)^2, 0*Z(5), Z(5)^3],\n[0*Z(5),Z(5)^0,Z(5)^4]]",
    "NumPy string": 'np.matrix("1 2 0; 4 0 3; 0 1 1")',
    "reduced later": f"A = {MATLAB};\nA = mod(A, 5);",
    "R with a vector": "x <- c(1, 2)\nA <- t(matrix(c(1,2,0,4,0,3,0,1,1), 3))",
    "TeX subscript": r"\begin{matrix}1&4&0\\2&0&1\\0&3&1\end{matrix}_{3\times 3}^T",
    "TeX in prose": f"Let the matrix be\n\\[ A = {TEX} \\in \\mathbb{{F}}_5^{{3\\times 3}}. \\]",
    "TeX dynamics": f"$x(t+1) = {TEX} x(t) \\pmod{{5}}$",
    "TeX with its state": TEX + r"\begin{pmatrix} x_1 \\ x_2 \\ x_3 \end{pmatrix}",
    "TeX decorated": (
        "\\left[\\begin{array}{@{}r|rr@{}} % 9 & 9 \\\\\n"
        r"\phantom{-}1 & \mathbf{2} & \, 0 \\[2pt] \hline -\!1 & {0} & \textcolor{red}{3} \\"
        r"\cline{1-2} 0 & 1 & ~1 \\ \end{array}\right]"
    ),
    "TeX transpose": r"\begin{bmatrix*}[r]1&4&0\\2&0&1\\0&3&1\end{bmatrix*}^{\mathsf{T}}",
    "TeX rows": r"1 & 2 & 0 \\ 4 & 0 & 3 \\ 0 & 1 & 1",
    "TeX table": (
        "\\begin{tabular}{l|ccc}\\toprule\n & $x$ & $y$ & $z$ \\\\ \\midrule\n"
        "$x$ & 1 & 2 & 0 \\\\\n$y$ & 4 & 0 & 3 \\\\\n$z$ & 0 & 1 & 1 \\\\\n\\end{tabular}"
    ),
}

REFUSALS = {
    "0,1,2\n" + CSV: "line 1 could be a header or data",
    "1,1,2,0\n2,4,0,3\n3,0,1,1": "could be an index or data",
    ",a,b\n0,1,2\n1,3,4\n2,0,1": "3 rows and 2 columns",
    ",a,b\n7,1,2\n9,3,4\n8,0,1": "line 2, cell 1: this column has no heading",
    "x1,x2,x3\n0,1,1\n1,0,1": "2 rows and 3 columns",
    "1,2,a\n4,0,b\n0,1,c": "line 1, cell 3: 'a' is not an integer",
    ",a,Total\na,1,1\nTotal,1,1": "totals",
    "row,col,value\n1,1,4\n1,2,3\n2,1,1": "a list of entries",
    "1,2,0\n4,,3\n0,1,1": "line 2, cell 2: the cell is empty",
    "1,2,0\n4,0,\n0,1,1": "line 2, cell 3: the cell is empty",
    ",2,0\n4,0,3\n0,1,1": "line 1, cell 1: the cell is empty",
    "1\t2\t0\n4\t\t3\n0\t1\t1": "line 2, cell 2: the cell is empty",
    "1 2 0\n4 0\n0 1 1": "line 2 has 2 entries, but line 1 has 3",
    "1 2 0\n4 O 3\n0 1 1": "line 2, cell 2: 'O' is not an integer",
    "l 2 0\n4 0 3\n0 1 1": "line 1, cell 1: 'l' is not an integer",
    "1,2,0\n4,0,3\nNaN,1,1": "line 3, cell 1: 'NaN'",
    "#DIV/0!,2,0\n4,0,3\n0,1,1": "line 1, cell 1: '#DIV/0!'",
    "x,1,2\ny,3,0.5": "line 2, cell 3: '0.5' is not an integer",
    "1 2\n4 0\n0.5 1": "line 3, cell 1: '0.5' is not an integer",
    ";2,0;\n4,0,3;\n0,1,1;": "line 2, cell 1",
    "1,x\n3,": "line 1, cell 2",
    "0.5 0.5\n0.5 0.5": "line 1, cell 1: '0.5' is not an integer",
    "1 0\n0 1.0000000000000000001": "is not an integer",
    "1 0\n0 9007199254740993.0": "line 2, cell 2: .* too large to be exact",
    "1 0\n0 1e999999999": "too large to be exact",
    "1 0\n0 1e-999999999": "not an integer",
    "1;0\n0;1,23E+11": "may have been rounded",
    "1;0\n0;1,000": "line 2, cell 2: '1,000' could have a decimal mark or a thousands",
    "1;0\n0;1.000": "thousands",
    '1,0\n0,"1,000"': "thousands",
    "1,0\n0,1 000": "thousands",
    "[[1,000], [2,000]]": "thousands",
    "120\n403\n11": "separate the entries",
    "1 . 2\n. 1 .\n1 0 1": "write 0",
    "A =\n 1.0e+03 *\n\n1.0000 2.0000\n3.0000 4.0000": "line 2: .* scales the entries",
    " Columns 3 through 4\n1 2\n3 4": "paste the whole printout",
    "# type: sparse matrix\n1 1 4\n1 2 3\n2 1 1": "save full",
    "1 2\n...\n3 4": "line 2, cell 1: the matrix was shortened",
    "[[1 2 ... 4]\n [1 2 ... 4]\n [1 2 ... 4]]": "line 1, row 1, cell 3: .* shortened",
    "[[1 2]\n ...\n [3 4]]": "shortened",
    "array([[1, 2],\n ...,\n [3, 4]])": "shortened",
    "[1 - 2 3; 4 5 6; 7 8 9]": "line 1, row 1, cell 1: '1-2' is arithmetic",
    "[1-2 3; 4 5]": "'1-2' is arithmetic",
    "[1/2 3; 4 5]": "arithmetic",
    "[1:2; 4 5]": "'1:2' is not an integer",
    "[[1, 2],\n [3, a]]": "line 2, row 2, cell 2: 'a' is not an integer",
    "[a 1; 1 b]": "if it is a parameter, list it under `parameters` in a system file",
    "[[1,,2], [3,4]]": "cell 2: the cell is empty",
    "[[1, 2], [3]]": r"row 2 \(line 1\) has 1 entry",
    "[[1, 2], [3, 4]": "never closed",
    "[[1;2] [3;4]]": "blocks",
    "2*" + MATLAB: "does not work that out",
    "A = -" + MATLAB: "does not work that out",
    "A = 2 * ...\n" + MATLAB: "does not work that out",
    "2 *\n" + MATLAB: "outside the brackets",
    MATLAB + "^2": "does not work that out",
    MATLAB + " + eye(3)": "does not work that out",
    f"inv({MATLAB})": "does not work that out",
    f"kron({MATLAB}, [1 0; 0 1])": "does not work that out",
    f"np.array({LIST})[::-1]": "does not work that out",
    "{{1, 2}, {3, 4}} // Inverse": "does not work that out",
    f"A = {MATLAB};\nA(1, 2) = 3;": "line 2 changes A",
    f"A = {MATLAB};\nA(1, :) = [1 1 1];": "line 2 changes A",
    f"A = {MATLAB};\nA = A';": "line 2 changes A",
    f"A = {LIST}\nA[0][1] += 1": "line 2 changes A",
    f"GF({LIST}, order=7)": r"states GF\(7\), but the field given is GF\(5\)",
    f"F = GF(7)\nmatrix(F, {LIST})": r"states GF\(7\)",
    f"{LIST} * One(GF(7))": r"states GF\(7\)",
    f"mod({MATLAB}, 7)": r"states GF\(7\)",
    f"matrix(Zmod(4), {LIST})": "integers mod 4 are no field",
    f"matrix(GF(4), {LIST})": "taken mod 2",
    TEX + r"\pmod{7}": r"states GF\(7\)",
    "A = 2" + TEX: "before the matrix",
    r"A = -\left(" + TEX + r"\right)": "before the matrix",
    r"A = \frac{1}{2}" + TEX: "before the matrix",
    r"I_2 \otimes " + TEX: "before the matrix",
    TEX + "^{-1}": "follows the matrix",
    r"\left(" + TEX + r"\right)^2": "follows the matrix",
    TEX + r" \otimes I_2": "follows the matrix",
    TEX.replace("4", r"\dots"): "row 2, cell 1: .* shortened",
    TEX.replace("4", r"1\,000"): "thousands",
    TEX.replace("4", ""): "row 2, cell 1: the cell is empty",
    r"\begin{bmatrix}" + TEX + r" & 0 \\ 0 & I\end{bmatrix}": "made of blocks",
    r"\begin{bmatrix} 1 & 2": "no matching",
    f"np.array({LIST}) // 2": "does not work that out",
    f"np.array({LIST}) % p + 1": "does not work that out",
    f"A = {LIST}\nfor i in range(3): A[i][i] = 0": "line 2 changes A",
    "matrix([1, 2, 3, 4], 2)": "does not work that out",
    "-\n" + MATLAB: "outside the brackets",
    r"A = \operatorname{adj}" + TEX: "before the matrix",
    TEX + r"\\ &+ I": "follows the matrix",
    TEX + "P": "follows the matrix",
    "Dear reader": "found no matrix",
    "Example 1": "found no matrix",
    " \n": "empty",
}


@pytest.mark.parametrize("name", SPELLINGS)
def test_spelling(network, name):
    assert network(SPELLINGS[name]).matrix.tolist() == A


@pytest.mark.parametrize("text", REFUSALS)
def test_refusal_names_the_cause_and_the_place(network, text):
    with pytest.raises(InputError, match=rf"matrix\.txt: .*{REFUSALS[text]}"):
        network(text)


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-32", "cp1252"])
def test_encodings_and_line_ends(network, encoding, ending):
    assert network(("Größe\n" + CSV).replace("\n", ending), encoding=encoding).matrix.tolist() == A


@pytest.mark.filterwarnings("ignore::gfgraph.ReadingWarning")
def test_notes_say_what_was_skipped_changed_and_reduced(network):
    def codes(text):
        return [note.code for note in network(text, agents=1).notes]

    assert codes(CSV) == []
    assert codes("A title\n6,0\n0,1") == ["skipped", "reduced"]
    assert codes("[1 2; 3 4]'") == ["transposed"]
    assert codes("0 1 2 3\n1 0 0 0\n2 0 0 0\n3 0 0 0") == ["labels_as_entries"]
    assert "line 1 ('A title')" in network("A title\n" + CSV).notes[0].message


@pytest.mark.parametrize(
    "text",
    [
        "A = [1 2; 3 4]; B = [0 1; 1 1];",
        "A =\n 1 2\n 3 4\nB =\n 0 1\n 1 1",
        r"$A = \begin{bmatrix}1&2\\3&4\end{bmatrix}, ~B = \begin{bmatrix}0&1\\1&1\end{bmatrix}$",
    ],
)
def test_several_matrices_are_listed_and_picked(network, text):
    with pytest.raises(InputError, match=r"1. 'A' \(2 x 2\), 2. 'B' \(2 x 2\).*--pick"):
        network(text)
    with pytest.raises(InputError, match="no matrix is called 'C'"):
        network(text, pick="C")
    assert network(text, pick="B").matrix.tolist() == [[0, 1], [1, 1]]
    assert network(text, pick=1).matrix.tolist() == [[1, 2], [3, 4]]


def test_blank_lines_part_square_matrices(network):
    assert network("1 2\n3 4\n\n0 1\n1 1", pick="2").matrix.tolist() == [[0, 1], [1, 1]]


def test_a_stated_field_is_taken_when_none_is_given(network):
    assert network(f"GF({LIST}, order=2^3)", field=None).field.order == 8
    source = f"F = galois.GF(2**3, irreducible_poly='x^3 + x^2 + 1')\nA = F({LIST})"
    assert network(source, field=8).field.modulus == (1, 1, 0, 1)
    assert network(source, field=8, modulus="x^3+x^2+1").field.modulus == (1, 1, 0, 1)


def test_gap_elements_of_an_extension_field(network):
    # Z(9) is a root x of x^2 + 2x + 2, so its square is x + 1, and Z(3) is 2.
    text = "[ [ Z(3^2), Z(3^2)^2 ], [ Z(3), 0*Z(3) ] ]"
    assert network(text, field=None).matrix.tolist() == [[3, 4], [2, 0]]
    with pytest.raises(InputError, match="Conway"):
        network(text, field=9, modulus="x^2 + 1")


@pytest.mark.parametrize("size", [2**63, 2**64, 10**30])
def test_long_integers_stay_exact(network, size):
    assert network(f"{size + 1},0\n0,1", field=2**127 - 1).matrix[0, 0] == size + 1


@pytest.mark.parametrize(
    "text",
    ["[" * 100 + "1" + "]" * 100, "1" * 4_001, "1," * 6_000, "\n" * 2_000_001 + "1,x"],
    ids=["nesting", "digits", "columns", "lines"],
)
def test_limits(network, text):
    with pytest.raises(LimitError, match=r"limit|more than"):
        network(text)
