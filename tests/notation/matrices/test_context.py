"""What stands around a matrix is honoured or refused, never dropped."""

import pytest

from gfgraph import InputError

A = [[1, 2], [3, 0]]
TEX = r"\begin{bmatrix} 1 & 2 \\ 3 & 0 \end{bmatrix}"
MATLAB = "A = [1 2; 3 0];\n"
NUMPY = f"import numpy as np\nA = np.array({A})\n"
R = "A <- rbind(c(1, 2), c(3, 0))\n"
ECHO = "\n\nA =\n\n     1     2\n     3     0\n\n"
PRINTOUT = "A = GF(2^3) array. Primitive polynomial = D^3+D^2+1 (13 decimal)\n\n"
PRINTOUT += "Array elements = \n\n   1   2\n   3   0\n"


@pytest.mark.parametrize(
    "after",
    [
        *(r"\transpose", r"\T", r"\inv", "⁻¹", " ⊗ I_2", r"\kron I_2", r"\bigotimes B", " × B"),
        *(r"\mathbin{\otimes} B", r"\ast B", r"\quad \ast B", "^t x(0)", "^T^{-1}", " = A^{-1}"),
        *(" BC", r"\text{ times } B", r"\lambda", " x I_2", "B = C"),
    ],
)
def test_latex_operator_after(network, after):
    with pytest.raises(InputError, match=r"line 1: .* follows the matrix"):
        network(f"A = {TEX}{after}")


@pytest.mark.parametrize(
    "before",
    [
        *("A^T =", "A^{-1} &=", "$Aᵀ$ =", "I - A =", "2A :=", r"A \otimes B =", "PA =", "A' ="),
        *(r"\operatorname{adj}(A) =", "A = BC", r"A = B \times \\ &", "A = kron(I,", "A = inv"),
        r"A^\top \\ &=",
    ],
)
def test_latex_operator_before(network, before):
    with pytest.raises(InputError, match=r"line 1: .*(before the matrix|more than a name)"):
        network(before + TEX)


@pytest.mark.parametrize(
    "text",
    [
        *(f"A = {TEX}{end}" for end in (".", ",", r"\label{a}", r"\tag{3}", r"\quad (1)", r"\\")),
        *(f"A = {TEX}{end}" for end in (r"\quad\text{and } p = 5", r"\qquad p = 5", " =: B")),
        *(f"A = {TEX}{end}" for end in (r"\in \mathbb{F}_5^{2\times 2}", r"\ (\mathrm{mod}\ 5)")),
        *(f"{name} {TEX}" for name in (r"\mathbf{A}_{1,2} &=", r"\tilde{A} :=", "A^{(1)} =")),
        *(f"{name} {TEX}" for name in ("Let A =", r"A = L \otimes I =", r"L(\mathcal{G}) =")),
        *(f"{name} {TEX}" for name in (r"p = 5 \quad \Phi =", r"n &= 2^1 \\ A &=", "The matrix")),
        rf"Over $\mathbb{{F}}_5$, take $A = {TEX}$ as in Example 2.",
        rf"\begin{{equation}}x_{{k+1}} = {TEX} \mathbf{{x}}_k\end{{equation}} We see",
        r"\begin{bmatrix} 1 & 3 \\ 2 & 0 \end{bmatrix}ᵀ",
        MATLAB + "n = size(A, 1);\n[V, D] = eig(A);\nimagesc(A'); axis([0 1 0 1])\ndisp(A)",
        MATLAB + "x0 = [1; 0];\nfor t = 1:9\n x(:, t+1) = mod(A*x(:, t), 5);\nend\ny = A^3*x0",
        MATLAB + "This matrix A (from the paper) is singular.\nA",
        NUMPY + "n = A.shape[0]\nx = A @ x % 5\nprint('A =', A @ A)\nplt.imshow(A)\nA = A % 5",
        NUMPY + "r = np.linalg.matrix_rank(A)\ny = np.dot(A, x0)\nA = A.astype(np.uint8)",
        R + "x <- A %*% x0\nrownames(A) <- c('a', 'b')\nprint(A)",
        f"M = {A}\nA = np.array(M)",
        ">> A = [1 2; 3 0]" + ECHO + ">> p = 5\n\np =\n\n     5\n",
        f">>> A = np.array({A})\n>>> A\narray({A})",
        "matrix(c(1, 2, 3, 0), byrow=TRUE, nrow=2)",
        "n <- 2\nmatrix(data = c(1, 3, 2, 0), ncol = n, 2)",
        "A<-cbind(c(1, 3), c(2, 0))",
        "uint8([1 2; 3 0])",
        "a = {{1, 2}, {3, 0}};\na // MatrixForm",
    ],
)
def test_ordinary_surroundings(network, text):
    assert network(text).matrix.tolist() == A


@pytest.mark.parametrize(
    ("text", "field", "cause"),
    [
        (TEX + r"\ (\mathrm{mod}\ 4)", 4, "mod 4 are no field"),
        (TEX + r"\in \mathbb{Z}_4^{2 \times 2}", 4, "mod 4 are no field"),
        (TEX + r"\text{ mod } 7", 5, r"GF\(7\)"),
        (TEX + r", \pmod{7}", 5, r"GF\(7\)"),
        (TEX + r"\in \mathbb{F}_7^{2\times 2}", 5, r"GF\(7\)"),
        (TEX + r"\in \mathbb{F}_{2^3}^{2\times 2}", 5, r"GF\(2\^3\)"),
        ("We work over $\\mathrm{GF}(7)$.\n\n" + TEX, 5, r"GF\(7\)"),
        ("Weights mod 4\n1 2\n3 0", 4, "integers mod 4"),
        ("p = 7;\nA = mod([1 2; 3 0], p);", 5, r"GF\(7\)"),
        (NUMPY + "A = A % 7", 5, r"GF\(7\)"),
        (R.strip() + " %% 7", 5, r"GF\(7\)"),
        (f"q = 7\nGF = galois.GF(q)\nM = {A}\nA = GF(M)", 5, r"GF\(7\)"),
        (f"GF = galois.GF(8, irreducible_poly=galois.Poly([1,1,0,1]))\nGF({A})", 8, "own modulus"),
        ("F<w> := GF(4); A := Matrix(F,2,2,[1,2,3,1]);", 4, "taken mod 2"),
        ("A := Matrix(K,2,2,[1,2,3,1]);", 4, "taken mod 2"),
        ("gf([1 2; 3 0], 6)", 64, "--modulus"),
        ("gf([1 2; 3 0], 2)", 5, r"GF\(2\^2\)"),
        ("[[Z(2)^0, 0*Z(2)], [Z(2)^0, Z(2)^0]]", 9, r"GF\(2\)"),
    ],
)
def test_a_stated_field_is_held_against_the_given_one(network, text, field, cause):
    with pytest.raises(InputError, match=cause):
        network(text, field)


@pytest.mark.parametrize(
    "text",
    [
        f"GF = galois.GF(2**3, irreducible_poly=galois.Poly.Str('x^3+x^2+1'))\nA = GF({A})",
        PRINTOUT,
        "gf([1 2; 3 0], 3, 13)",
        ">> A = gf([1 2; 3 0], 3, 'D^3+D^2+1')\n\n" + PRINTOUT,
    ],
)
def test_a_stated_modulus_is_taken(network, text):
    for field in (8, None):
        found = network(text, field)
        assert (found.matrix.tolist(), found.field.modulus) == (A, (1, 1, 0, 1))
    with pytest.raises(InputError, match="another modulus"):
        network(text, 8, modulus="x^3 + x + 1")


def test_fields_of_matlab_and_gap(network):
    assert network("gf([1 2; 3 0], 2)", None).field.order == 4
    assert network("gf([1 2; 3 0], 6)", 64, modulus="x^6 + x + 1").matrix.tolist() == A
    found = network("[[Z(2)^0, 0*Z(2)], [Z(2)^0, Z(2)^0]]", 4)
    assert (found.matrix.tolist(), found.field.order) == ([[1, 0], [1, 1]], 4)


def test_a_one_word_comment_is_no_modulus(network):
    assert network("A = [1 2; 3 0] % weights", 4).matrix.tolist() == A


def test_prose_never_supplies_the_field(network):
    with pytest.raises(InputError, match="field"):
        network("Indices are taken mod 3\n1 2\n3 0", None)


@pytest.mark.parametrize(
    "later",
    [
        *("B = kron(A, eye(2));", "B = eye(2) - A", "B = A'", "B = [A zeros(2); zeros(2) A]"),
        *("kron(A, A)", "B = A * A", "B = A // 2", "B = size(A, 1) * A"),
        *("x = 2; B = A*x", "X = eye(2); B = A*X", "return A.T", "P = A; P = P*A"),
        *("x = x*A", "x = x @ A % 5", "x = A*x + b", "x = mod(b + A*x, 5)", "x = A.dot(x) - b"),
        "x(:, t+1) = A*x(:, t) + B*u",
    ],
)
def test_a_computed_matrix_needs_a_pick(network, later):
    with pytest.raises(InputError, match=r"line 2: .* computes with A.*--pick A"):
        network(MATLAB + later)
    assert network(MATLAB + later, pick="A").matrix.tolist() == A


@pytest.mark.parametrize(
    "later",
    [
        *("np.fill_diagonal(A, 0)", "A **= 2", "A //= 2", "A[0] %= 2", "diag(A) <- 0", "A .+= 1"),
        *("A.flat[0] = 3", "A[0].reverse()", "np.add(A, 1, out=A)", "[A, b] = deal(B, c)"),
        *("A = A // 2", "A = A.astype(bool)", "B = A; B[0, 0] = 2"),
    ],
)
def test_a_changed_matrix_is_refused_even_when_picked(network, later):
    with pytest.raises(InputError, match="line 3 changes"):
        network(NUMPY + later, pick="A")


@pytest.mark.parametrize(
    "text",
    [
        *(f"np.array({A}, dtype=bool)", f"np.array({A}).astype(bool)", "logical([1 2; 3 0])"),
        *("uint8([1 -1; 3 4])", "int8([1 128; 3 4])", "single([1 16777217; 3 4])"),
    ],
)
def test_a_type_must_hold_the_entries(network, text):
    with pytest.raises(InputError, match=r"line 1: \w+ changes the entries"):
        network(text)


def test_an_unequal_echo_is_another_matrix(network):
    with pytest.raises(InputError, match="several matrices"):
        network(">> A = [1 2; 3 1]" + ECHO)


@pytest.mark.parametrize(
    "text",
    ["field = 5\nmatrix = [1 2; 3 4]", f"field = GF(5)\nmatrix = {A}", "matrix = [1 2\n3 4]"],
)
def test_toml_says_to_quote(network, text):
    with pytest.raises(InputError, match=r"line \d.*quote the value"):
        network(text, name="net.toml")


COLUMN = r"\left[\begin{array}{c} x_1(t) \\ x_2(t) \end{array}\right]"


@pytest.mark.parametrize(
    "after",
    [
        *("x(t) + b", "x_k - x_{k-1}", r"\mathbf{x}[k] \\ &+ B u[k]", r"x^{(k)} \oplus c"),
        *("X^{-1}", r"x \otimes I", COLUMN + r"+ \begin{bmatrix} 1 \\ 1 \end{bmatrix}"),
    ],
)
def test_a_term_after_the_state_is_not_dropped(network, after):
    with pytest.raises(InputError, match=r"line 1: .* follows the matrix and its state.*offset"):
        network(f"x(t+1) = {TEX}{after}")


@pytest.mark.parametrize("state", ["x(t-1)", "x^{(k-1)}", "x^*", "x_{k+1}.", r"x \pmod 5", COLUMN])
def test_a_state_alone_may_follow(network, state):
    assert network(f"y = {TEX}{state}").matrix.tolist() == A


def test_a_tabular_in_a_formula(network):
    table = r"\left[\begin{tabular}{cc} 1 & 3 \\ 2 & 0 \end{tabular}\right]"
    assert network(f"A = {table}^T").matrix.tolist() == A
    with pytest.raises(InputError, match="before the matrix"):
        network(f"A = 2{table}")


@pytest.mark.parametrize("rows", ["⎡1 2⎤\n⎣3 0⎦", "[1 2\n3 0]"])
def test_an_operation_on_a_line_of_its_own(network, rows):
    after = [f"A =\n{rows}\n{line}" for line in ("T", "⊤ .", "⊗ I2", "− I")]
    for text in (*after, f"A = I2 ⊗\n{rows}", f"A = I −\n{rows}"):
        with pytest.raises(InputError, match="does not work that out"):
            network(text)
    for text in (f"T\n{rows}", f"A = L ⊗ I\n{rows}", f"p = 5\n{rows}\nTable 1"):
        assert network(text).matrix.tolist() == A


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("A = [[1, 3] [2, 0]]", "as in Julia, columns"),
        ("A =\n\n   (2,1)        4\n", r"line 3: .*full\(A\)"),
        (f'field = 5\nmatrix = """{TEX}"""', "leave backslashes alone"),
    ],
)
def test_what_only_looks_like_rows(network, text, cause):
    with pytest.raises(InputError, match=cause):
        network(text)


@pytest.mark.parametrize("text", ["[[1 2] [3 0]]", "[[1, 2]\n [3, 0]]", "[[1, 2]; [3, 0]]"])
def test_lists_that_can_only_be_rows(network, text):
    assert network(text).matrix.tolist() == A


def test_a_factor_above_the_rows(network):
    with pytest.raises(InputError, match="'A = 2' scales the entries"):
        network("A = 2\n⎡1 2⎤\n⎣3 0⎦")
