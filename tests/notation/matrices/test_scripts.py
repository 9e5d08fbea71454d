"""Scripts and sessions, above all in the languages that have no interpreter here."""

import subprocess

import pytest

from gfgraph import InputError, LimitError, ReadingWarning

A = [[1, 2], [3, 4]]
BRACES = "{{1, 2}, {3, 4}}"
GAP_SESSION = f"""gap> A := {A}*One(GF(5));
[ [ Z(5)^0, Z(5) ], [ Z(5)^3, Z(5)^2 ] ]
gap> Display(A);
 1 2
 3 4
gap> Order(A);
8
gap> Eigenvalues(GF(25), A);
[ Z(5^2)^3, Z(5^2)^15 ]
"""
SAGE_SESSION = """sage: A = matrix(GF(5), [[1, -3], [3, 4]]); A
[1 2]
[3 4]
sage: A.charpoly()
x^2 + 3
sage: A.kernel()
Vector space of degree 2 and dimension 0 over Finite Field of size 5
Basis matrix:
[]
"""
SIMULATION = """clear all; close all
A = [1 2; .... the first agent
     3 4];
x = [1; 0];
for t = 1:9, x = step(A, x); end
set(gca, 'XTick', [0 5 10 15]); hold on
function y = step(M, x)
  y = mod(M*x, 5);
end
"""

STATING_GF5 = [
    *(GAP_SESSION, SAGE_SESSION, SIMULATION),
    *(f"A := Z(5)^0*{A};", "A := [[3, 1], [4, 2]]*Z(5);", f"ImmutableMatrix(5, {A}*Z(5)^0);"),
    "F := GF(5);; o := One(F);; z := Z(5);; A := [[o, z], [z^3, -Z(5)^0]];",
    *("MS = MatrixSpace(GF(5), 2, 2)\nA = MS([1, 2, 3, 4])", f"MatrixSpace(GF(5), 2).matrix({A})"),
    *(f"A = matrix({A}).change_ring(GF(5))", f"A = matrix({A})\nw = A*vector(GF(5), [1, 0])"),
    *("A := GL(2, 5)![1, 2, 3, 4];", f"M := MatrixAlgebra(GF(5), 2); // all\nA := M ! {A};"),
    *("nmod_mat(2, 2, [1, 2, 3, 4], 5)", "<2 x 2 integer matrix mod 5>\n[1 2]\n[3 4]"),
    "fmpz_mod_mat(2, 2, [fmpz_mod(1, 5), fmpz_mod(2, 5), fmpz_mod(3, 5), fmpz_mod(4, 5)], 5)",
    f"step = Mod[A.#, 5] &;\nA = {BRACES};",
    f"A = {A}\ny = [sum(a * b for a, b in zip(row, x)) % 5 for row in A]",
    f"A = {A}\np = 2 * 3 - 1\ny = [sum(A[i][j] * x[j] for j in (0, 1)) % p for i in (0, 1)]",
    *("# field=5\n[1 2; 3 4]", "[1 2; 3 4] (mod 5)"),
]
STATING_NONE = [
    *("A := <<1|2>, <3|4>>;", "A := <<1, 3>|<2, 4>>:", "with(LinearAlgebra):\nA := <1, 2; 3, 4>;"),
    *("<1, 3 | 2, 4>", f"(* a (* nested *) A = {{{{9}}}} *)\nA = {BRACES}", "Let A = [1 2; 3 4]."),
    "structure(c(1, 3, 2, 4), dim = c(2L, 2L))",
    "A <-\nt(structure(1:4, .Dim = c(2L, 2L)))",
    'structure(list(a = c(1, 3), b = c(2, 4)), class = "data.frame", row.names = c(NA, -2L))',
    'new("dgCMatrix", i = c(0L, 1L, 0L, 1L), p = c(0L, 2L, 4L), Dim = c(2L, 2L), x = c(1,3,2,4))',
    "> A <- matrix(c(1, 3,\n+ 2, 4), 2)\n> A\n     [,1] [,2]\n[1,] 1 2\n[2,] 3 4\n> det(A)\n[1] -2",
    "julia> A = [1 2; 3 4]\n2×2 Matrix{Int64}:\n 1  2\n 3  4\n\njulia> rank(A)\n2",
    f"In[1]:= A = {BRACES}\nOut[1]= {BRACES}\nIn[2]:= Det[A]\nOut[2]= -2",
    f'def main():\n    """A = [[9]]"""\n    A = {A}\n    print(A)\nif __name__ == "x":\n    main()',
    f"cipher = dict(L=matrix({A}), rounds=4)",
    "M = [[0x01, 0b10], [0x3, 4]]",
    f"From Smith's paper (2020):\n{A}\nThat's all.",
]


@pytest.mark.parametrize("text", STATING_GF5)
def test_a_script_that_states_its_field(network, text):
    found = network(text, None)
    assert (found.matrix.tolist(), found.field.order) == (A, 5)
    with pytest.raises(InputError, match=r"states GF\(5\)"):
        network(text, 7)


@pytest.mark.parametrize("text", STATING_NONE)
def test_a_script_that_states_no_field(network, text):
    assert network(text, 7).matrix.tolist() == A


def test_a_negative_mask_is_no_modulus(network):
    assert network(f"A = np.array({A})\ny = (A @ x) & -1", 7).matrix.tolist() == A


@pytest.mark.parametrize(
    "text",
    [
        "A = [1 2; 3 4];\nfor k = 1:25\n  x = mod(A*x, 256);\nend",
        "A = [1 2; 3 4];\ny = A*x;\nx = rem(y, 2^8);",
        f"A = np.array({A})\nx = (A @ x) & 0xFF",
        f"A = np.array({A})\nA %= 256",
        "A = [1 2; 3 4];\nx = bitand(A*x, 255);",
        f"A = {BRACES};\nNullSpace[A, Modulus -> 256]",
        "A <- rbind(c(1, 2), c(3, 4))\nstep <- function(x) (A %*% x) %% 256",
        f"A = {BRACES};\nstep[x_] := Mod[A . x, 256]",
        *(f"matrix(Zmod(256), {A})", f"A := {A}*One(Integers mod 256);"),
        *(f"A := {A}*ZmodnZObj(1, 256);", f"matrix over Integers mod 256:\n{A}"),
        r"A = \begin{pmatrix} 1 & 2 \\ 3 & 4 \end{pmatrix} \pmod{256}",
        "$x(t+1) = A x(t) \\pmod{256}$\n\n$A = \\begin{pmatrix} 1 & 2 \\\\ 3 & 4 \\end{pmatrix}$",
    ],
)
def test_a_composite_modulus_means_a_ring(network, text):
    found = network(text, None)
    assert (found.matrix.tolist(), found.field, found.ring) == (A, None, 256)
    with pytest.raises(InputError, match=r"mod (256|2\^8) are no field; give `ring`"):
        network(text, 256)
    with pytest.raises(InputError, match="the ring given is the integers mod 12"):
        network(text, None, ring=12)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.wl", f"A = {BRACES}; f = Mod[#.A, 5] &;\nA[[1, 2]] = 0;"),
        ("a.wl", f"A = {BRACES};\nDo[A[[i, i]] = 0, {{i, 2}}]"),
        ("a.wl", f"A = {BRACES};\nA //= Transpose"),
        ("a.wl", f"A = {BRACES};\nPart[A, 1, 1] = 0"),
        ("a.m", f"A := Matrix({A}); // the weights\nn := #A; A[1, 1] := 0;"),
        ("a.magma", f"A := Matrix({A});\nSwapRows(~A, 1, 2);"),
        ("a.mpl", f"A := Matrix({A}):\nA[1, 1] := 0:"),
        ("a.jl", "A = [1 2; 3 4]; B = A\nB .= 0"),
        ("a.sage", f"A = matrix({A})\nA.echelonize()"),
        ("a.txt", ">> A = [1 2; 3 4];\nA(1, 1) = 0;"),
        ("a.py", f"A = {A}\nfor row in A: row[0] = 1"),
        ("a.py", f"def f(M):\n    M[0][0] = 1\nA = {A}\nf(A)"),
    ],
)
def test_a_pick_hides_no_change(network, name, text):
    with pytest.raises(InputError, match=r"line 2 changes A"):
        network(text, name=name, pick="A")


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("a.wl", f"A = {BRACES} // MatrixPower[#, 2] &", "line 1: .* computes with the entries"),
        ("a.R", "A <- diag(2) +\n  matrix(c(1, 1, 1, 1), 2)", "line 1: .* computes with the"),
        ("a.m", f"A = {A};", "line 1: MATLAB joins lists"),
        ("a.m", "A = circshift(eye(2), 1);\nP = [1 2; 3 4];", "sets A without writing out"),
        ("a.m", "A = [1 2; 3 4];\nx = mod(A*x, 5);\ny = mod(A*x, 7);", r"line 3: .* both GF\(5\)"),
        ("a.m", "A = [1 2; 3 4];\nx = gf(x, 3); y = A*x;", r"states GF\(2\^3\)"),
        ("a.txt", "A = [1 2; 3 4]\n- 2*eye(2)", "line 2: .* stands outside the brackets"),
        ("a.txt", "The inverse of A = [1 2; 3 4]", "line 1: .* is more than a matrix"),
        ("a.R", "v <- c(1, 2, 3, 4); v <- v %% 2\nA <- matrix(v, 2)", r"states GF\(2\)"),
        ("a.m", "A = [0x0e 1; -1 0];", "hexadecimal entries set the type"),
        ("a.sage", "a = 3\nA = matrix([[a, 1], [0, 1]])", "line 2, row 1, cell 1: 'a' is not an"),
    ],
)
def test_refusal(network, name, text, cause):
    with pytest.raises(InputError, match=cause):
        network(text, name=name)


@pytest.mark.parametrize(
    ("text", "field"),
    [
        ("F.<b> = GF(4)\nA = matrix(F, [[b, 1], [0, b + 1]])", None),
        ("F = GF(4, 'b'); b = F.gen()\nA = matrix(F, 2, [b, 1, 0, b^2])", None),
        ("> F<w> := GF(4);\n> A := Matrix(F, 2, 2, [w, 1, 0, w^2]);\n> A;\n[w 1]\n[0 w^2]", None),
        ("GF([[α, 1],\n    [0, α + 1]], order=2^2)", None),
        ("A := [[Z(4), 3], [2, Z(4) + Z(2)^0]]*One(GF(4));", None),
        ("z = Z(4)\n z^1   1\n   . z^2", None),
        ("[    a     1]\n[    0 a + 1]", 4),
        ("a,1\n0,a+1", 4),
        (r"\begin{pmatrix} \alpha & 1 \\ 0 & \alpha^{2} \end{pmatrix}", 4),
    ],
)
def test_entries_in_the_root_of_the_modulus(network, text, field):
    assert network(text, field).matrix.tolist() == [[2, 1], [0, 3]]


def test_a_letter_rests_on_the_modulus(network):
    # a^3 is a + 1 for the Conway polynomial, and a^2 + 1 for the other.
    assert network("[[a^3, 0], [0, 1]]", 8).matrix[0, 0] == 3
    assert network("[[a^3, 0], [0, 1]]", 8, modulus="x^3 + x^2 + 1").matrix[0, 0] == 5
    sage = "F.<a> = GF(8, modulus=x^3 + x^2 + 1)\nmatrix(F, [[a^3, 0], [0, 1]])"
    assert network(sage, None).matrix[0, 0] == 5
    assert "root" in [note.code for note in network(sage, None).notes]
    with pytest.raises(InputError, match="2 could be taken mod 2 or as a polynomial"):
        network("[[a, 2], [0, 1]]", 4)
    with pytest.raises(InputError, match="both 'a' and 'w'"):
        network("[[a, w], [0, 1]]", 4)


def test_r_names_its_rows(network):
    text = "structure(1:4, dim = c(2L, 2L), dimnames = list(c('u', 'v'), c('u', 'v')))"
    assert network(text).names == ("u", "v")


@pytest.mark.slow
@pytest.mark.parametrize("size", ["2", "13", "9", "2^8", "65539", "3^20"])
@pytest.mark.parametrize("show", ["Display(A)", "Print(A)"])
def test_what_gap_prints(network, needs, size, show):
    """A row of 30 entries is too long for GAP's lines."""
    program = f"""F := GF({size});; A := RandomMat(30, 30, F);; A[1][1] := Zero(F);;
        {show}; Print("\\n=\\n"); p := Characteristic(F);;
        number := e -> ValuePol(List(Coefficients(CanonicalBasis(F), e), Int), p);;
        Print(List(A, row -> List(row, number)), "\\n");"""
    command = [needs("gap"), "-q", "-b", "-A"]
    done = subprocess.run(command, input=program, capture_output=True, text=True, timeout=120)
    printed, _, numbers = done.stdout.partition("\n=\n")
    assert network(printed, size) == network(numbers, size)


def test_a_script_that_nests_too_deeply_is_past_a_limit(network):
    with pytest.raises(LimitError, match="limit"):
        network("A = [1 2; 3 4]; x = " + "-" * 5_000 + " 1")


def test_each_function_is_read_once_however_often_it_runs(network):
    calls = "".join(f"def f{k + 1}(M): f{k}(M); f{k}(M)\n" for k in range(40))
    with pytest.raises(InputError, match="line 2 changes A"):
        network(f"A = {A}\ndef f0(M): M[0][0] = 0\n{calls}f40(A)")


FIRST_LINES = {
    "m": "A = [1 2; 3 4];",
    "txt": "A = [1 2; 3 4]",
    "py": f"A = np.array({A})",
    "R": "A <- rbind(c(1, 2), c(3, 4))",
    "g": f"A := {A};",
    "wl": f"A = {BRACES};",
}


@pytest.fixture
def followed_by(network):
    """Read a script with this ending that writes A out in line 1, and goes on with `later`."""

    def read(ending, later, **options):
        return network(f"{FIRST_LINES[ending]}\n{later}", name=f"a.{ending}", **options)

    return read


@pytest.mark.parametrize(
    ("ending", "later"),
    [
        ("m", "x = mod(2*(A*x), 5);"),
        ("m", "s = mod(A*s + b, 5);"),
        ("m", "B = A; B(1) = 0;"),
        ("py", "x = -(A @ x) % 5"),
        ("py", "B = list(zip(*A))"),
    ],
)
def test_another_system_needs_pick(followed_by, ending, later):
    with pytest.raises(InputError, match=r"line 2: .* computes with A"):
        followed_by(ending, later)
    assert followed_by(ending, later, pick="A").matrix.tolist() == A


@pytest.mark.parametrize("pick", [None, "A"])
@pytest.mark.parametrize(
    ("ending", "later"),
    [
        ("py", "tweak(A)"),
        ("py", "overwrite_diagonal(A)"),
        ("py", "print(tweak(A))"),
        ("py", "print(f'{tweak(A)}')"),
        ("py", "B = A; n = tweak(B[0])"),
        ("py", "from helpers import show; show(A)"),
        ("py", "from tweaks import *"),
        ("py", "exec('A[0][0] = 5')"),
        ("py", "x = np.roll(A @ x, 1) % 5"),
        ("py", "x = sbox[A @ x % 5]"),
        ("py", "x = A @ x; x += b"),
        ("py", "step = lambda s: (A @ s + b) % 5"),
        ("py", "y = [sum(A[j][i] * x[j] for j in range(2)) for i in range(2)]"),
        ("py", "y = [sum(a * b for a, b in zip(c, x)) for c in zip(*A)]"),
        ("m", "tweak(A)"),
        ("m", "load other.mat"),
        ("m", "my_tweaks"),
        ("m", "if big, my_tweaks, end"),
        ("m", "x = mod(A*(x+1), 5);"),
        ("m", "x = mod((A*x).^2, 5);"),
        ("m", "x = mod(c*(A*x), 5);"),
        ("m", "x = max(A*x, 0);"),
        ("m", "x = A*x > 0;"),
        ("m", "x = mod(sum(A' .* x'), 5);"),
        ("m", "for t = 1:9, y = A*x; x = mod(y + b, 5); end"),
        ("m", "for t = 1:9, y = x + 1; x = mod(A*y, 5); end"),
        ("m", "for t = 1:9, x = mod(A*x, 5); x(1) = 0; end"),
        ("py", "for t in range(9): x[0] = leader[t]; x = A @ x % 5"),
        ("m", "P = rand(2); B = A*P; x = B*x;"),
        ("m", "for i = 1:2, y(i) = A(:,i)'*x; end"),
        ("m", "for i = 1:2, y(i) = A(i,:)*x + b(i); end"),
        ("txt", "Then replace A(1,2) by 0."),
        ("R", "do.call('assign', list('A', diag(2)))"),
        ("g", "k := List(A, Remove);"),
    ],
)
def test_any_other_use_gets_a_warning(followed_by, ending, later, pick):
    with pytest.warns(ReadingWarning, match=r"Line 2: .* took A as written in line 1"):
        assert followed_by(ending, later, pick=pick).matrix.tolist() == A


@pytest.mark.filterwarnings("error::gfgraph.ReadingWarning")
@pytest.mark.parametrize(
    ("ending", "later"),
    [
        ("m", "s = randi(5, 2, 1) - 1;\nfor t = 1:9, s = mod(A*s, 5); end\ndisp(A*ones(2, 1))"),
        ("m", "for t = 1:9, H = [H, mod(A*H(:, end), 5)]; k = 5*H(1) + H(2); end"),
        ("m", "x(1, 1) = 1; for t = 1:9, x(:, t+1) = mod(A*x(:, t), 5); end"),
        ("m", "p = 5; x = mod(A*x, p); p = plot(x); k = [max(A) 1];"),
        ("m", "x = f(A, x, 5);\nfunction y = f(M, s, q)\n y = mod(M*s, q);\nend"),
        ("py", "x = A @ x % 5\nplot(x, color=colors[x[0] % 3])"),
        ("py", "logging.info('%s', A); print(f'{A[0, 0]:3d}'); x = A.dot(x) % 5"),
        ("py", "for s in states: G.add_edge(s, tuple(A @ np.array(s) % 5))"),
        ("py", "for row in A: print(row)\nfor row in B: row[0] = A.shape[0]\nx = A @ x % 5"),
        ("R", 'write.csv(A, "a.csv"); names(A) <- c("u", "v"); s <- as.vector(A %*% s) %% 5'),
        ("g", "ElementaryDivisorsMat(A); s := [1, 0]*One(GF(5)); s := A*s;"),
        ("wl", "NestList[Mod[A.#, 5] &, {1, 0}, 10]"),
    ],
)
def test_harmless_uses_get_no_warning_and_state_the_field(followed_by, ending, later):
    found = followed_by(ending, later, field=None)
    assert (found.matrix.tolist(), found.field.order) == (A, 5)


def test_a_matrix_in_a_record_is_watched_through_the_record(network):
    with pytest.warns(ReadingWarning, match="Line 2"):
        network(f"cipher = dict(L={A})\ncipher['L'][0][0] = 2", name="a.py")
    with pytest.raises(InputError, match=r"line 2 changes s\.A"):
        network("s.A = [1 2; 3 4];\ns = tweak(s);", name="a.m")


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.py", f"A = {A}\ny = [sum(A[i][j] * x[j] for j in range(2)) for i in range(2)]"),
        ("a.m", "A = [1 2; 3 4];\nfor j = 1:2, y(i) = y(i) + A(i,j)*x(j,t); end"),
        ("magma.txt", "> A := Matrix(GF(5), 2, 2, [1,2,3,4]);\n> Order(A);\n8"),
        ("maple.txt", f"> A := Matrix({A}):\n> Determinant(A);\n      -2"),
    ],
)
def test_ordinary_uses_leave_the_matrix_readable(network, name, text):
    assert network(text, name=name).matrix.tolist() == A


def test_a_list_called_edges_gets_a_warning(network):
    with pytest.warns(ReadingWarning, match="could be three edges"):
        network("edges = [(1, 2, 2), (2, 3, 4), (3, 1, 3)]", name="a.py")
