"""Small grammars of scripts that leave a matrix in A, and how to run each in its interpreter.

In a template, `¶` is a place where a statement may go on in the next line, and `§` is an inner
statement. `<rows>` is a matrix by rows, `<columns>` by columns, `<flat>` its entries in one row,
and `<n>` its size.
"""

import sys
from typing import NamedTuple

PRIME = 7
COMPANIONS = {
    "helpers.py": "def show(m):\n    m[0][0] = 1\noverwrite_diagonal = show\n",
    "tweak.m": "A(1) = 2;\n",
    "prepare.m": "k = 2;\n",
    "other.txt": "1 2\n",
    "matrix.txt": "# name: A\n# type: matrix\n# rows: 2\n# columns: 2\n1 0\n0 1\n",
    "tweak.R": "A[1] <- 2\n",
    "tweak.g": "A[1] := A[2];\n",
}
"""Files that the scripts import or load, and that gfgraph does not see."""


class Grammar(NamedTuple):
    suffix: str
    command: tuple[str, ...]
    runner: str
    """Prints `result NUMBER ROWS ENTRIES...` for each script that runs."""
    start: str
    breaks: list[str]
    lists: list[tuple[str, str, str, str]]
    """The opener, what parts entries, what parts rows, and the closer."""
    definitions: list[str]
    computed: list[str]
    """Definitions that do more than spell A out."""
    harmless: list[str]
    changes: list[str]
    wrappers: list[str]
    hidden: list[str]
    """Comments and strings, in which `§` is not run."""


PYTHON = Grammar(
    ".py",
    (sys.executable,),
    """
import contextlib, io, numpy
for k in range(<count>):
    names = {}
    with contextlib.suppress(Exception):
        with contextlib.redirect_stdout(io.StringIO()):
            exec(open(f"{k}.py").read(), names)
        A = numpy.array(names["A"], dtype=object)
        print("result", k, len(A), *(int(entry) for entry in A.flat))
""",
    "import numpy as np\nx = np.ones(<n>, dtype=int)\np = 7",
    [" \\\n    "],
    [("[[", ", ", "], [", "]]"), ("[\n  [", ",", "],  # a row\n  [", "],\n]")],
    [
        *("A = ¶np.array(<rows>)", "A = np.array(<columns>)¶.T", "A = <rows>", "A: list = <rows>"),
        *("A = np.array([<flat>]).reshape(<n>, -1)", "A = np.array(<rows>, dtype=int) ¶% p"),
        *("M = <rows>\nA = np.array(M)", "A = B = np.asarray(<rows>)", "A = np.mod(<rows>, 7)"),
        *("A = (np.array(<columns>)\n  .transpose()\n  .astype(np.int64))",),
        *("v = [<flat>]\nA = np.reshape(v, (<n>, <n>))", "A = np.eye(<n>)\nA = np.array(<rows>)"),
    ],
    [
        *("A = np.eye(<n>) + ¶np.array(<rows>)", "A = (np.array(<rows>)\n  + 1)"),
        *("A = np.array(<rows>)¶[::-1]", "A = -np.array(<rows>)", "A = np.array(<rows>) ¶% 3"),
        *("A = np.array([<flat>]).reshape(<n>, <n>, order='F')", "A = np.array(<rows>) // 2"),
        *("A = np.eye(<n>)\nif p < 0:\n    A = np.array(<rows>)", "A = np.array(<rows>) ^ 1"),
        *("A = np.array(<rows>) if p < 0 else np.eye(<n>)", "A = np.array(<rows>, dtype=bool)"),
        *("q = 7\nq -= 4\nA = np.array(<rows>) % q", "M = <rows>\nA = np.array(M).T"),
        *("def array(m):\n    return m[::-1]\nA = array(<rows>)", "A = np.array(<rows>) % (2^7)"),
        *("B = np.array(<rows>)\nA = np.eye(<n>)", "A = np.array(<rows>).astype(np.uint8)"),
    ],
    [
        *("print(A)", "n = ¶len(A)", "x = A @ x ¶% p", "x = np.mod(np.dot(A, x), 7)", "k = 3"),
        *("print('rank', np.linalg.matrix_rank(A))", "e = A[0][1]; e += 1", "y = [1, 0]"),
        *("for row in A:\n    print(row)", "print(f'{A} is # not {p}')", "A = np.array(A)"),
        *("def step(A, x):\n    return A @ x % p\nx = step(A, x)", "assert len(A) > 1"),
        *("t = sum(A[i][i] for i in range(<n>))", "A = np.mod(A, p)", "import math"),
        *("history = [x]\nhistory.append(A @ x % p)", "s = {'size': len(A)}"),
        "s = np.zeros(<n>, dtype=int)\nfor t in range(5):\n    s = A @ s % p",
        "seen = {}\nwhile tuple(x) not in seen:\n    seen[tuple(x)] = 1\n"
        "    x = A @ x % p if len(seen) < 9 else x",
        "y = [sum(A[i][j] * x[j] for j in range(<n>)) % p for i in range(<n>)]",
        "for row in A:\n    print(' '.join(map(str, row)))",
        "from numpy.linalg import det\nprint(det(A), np.trace(A), np.linalg.eigvals(A))",
        "def power(M, k):\n    R = M\n    for _ in range(k):\n"
        "        R = np.dot(R, M) % p\n    return R\nprint(power(A, 2))",
        "def orbit(M, s, q):\n    for _ in range(3):\n"
        "        s = np.dot(M, s) % q\n    return s\nz = orbit(A, x, 7)",
        "d = [A[i][i] for i in range(<n>)]\nd.sort()",
        "B = [[0] * <n> for _ in range(<n>)]\nfor row in B:\n    row[0] = 1",
    ],
    [
        *("A[0][1] ¶= 5", "A[1][0] += 1", "A = np.array(A).T", "A[0], A[1] = A[1][:], A[0][:]"),
        *("for i, row in enumerate(A):\n    row[i] = 3", "r = A[0]\nr[1] = 6", "A = np.mod(A, 2)"),
        *("B = A\nB[0][0] = 2", "L = [A]\nL[0][1][1] = 4", "d = dict(m=A)\nd['m'][0][0] = 1"),
        *("def f(m):\n    m[0][0] = 3\nf(A)", "def g():\n    A[1][1] = 2\ng()", "A[0][:] = A[1]"),
        *("exec('A[0][0] = 5')", "globals()['A'] = np.eye(<n>)", "A, k = np.eye(<n>), 1"),
        *("[r.__setitem__(0, 1) for r in A]", "np.random.seed(1); np.random.shuffle(A)"),
        *("for A in [np.eye(<n>)]:\n    pass", "print(A := np.eye(<n>))", "A = <rows>"),
        *("B = A[:]\nB[0][0] = 4", "h = lambda m: m[0].__setitem__(0, 2)\nk = h(A)"),
        *(
            "A = np.array(A)\nV = A.T\nV[0, 1] = 3",
            "A = np.array(A)\nA *= 2",
            "u, *_ = A\nu[0] = 3",
        ),
        *("A = np.array(A)\nA.flat[1] = 2", "A = np.array(A)\nA[A > 1] = 1"),
        *("A = np.array(A)\nk = np.add(A, 1, A)", "B = A or 0\nB[0][0] = 6"),
        *("def k(m=A):\n    m[0][1] = 1\nk()", "import copy\nB = copy.copy(A)\nB[0][0] = 3"),
        "from helpers import overwrite_diagonal\noverwrite_diagonal(A)",
        "from helpers import show\nshow(A)",
        "import helpers\nk = helpers.show(A)",
        "from helpers import show\nprint(show(A[0:]))",
        "def first(m):\n    return m[0]\nfirst(A)[1] = 5",
        "def same(m):\n    return m\nB = same(A)\nB[0][0] = 2",
        "def f(*args):\n    args[0][0][0] = 1\nf(A)",
        "def f(k, m):\n    m[0][0] = k\nf(m=A, k=2)",
        "def g():\n    global A\n    A = np.eye(<n>)\ng()",
        "class C:\n    def show(self, m):\n        m[0][0] = 4\nC().show(A)",
        "def rank(m):\n    m[0][0] = 4\nprint(rank(A))",
        "B = [[0] * <n>]\nfor _ in range(2):\n    B[0][0] = 5\n    B = A",
        "for r, k in zip(A, x):\n    r[0] = 2",
        "r = A[0]\nr += r",
        "L = []\nL.append(A[0])\nL[0][0] = 3",
        "f = A[0].__setitem__\nf(0, 2)",
        "(A if p else x)[0][0] = 3",
        "import operator\noperator.setitem(A[0], 0, 3)",
        "B = A\nif p < 0:\n    B = 0\nB[0][1] = 2",
        "r = A[0:1][0]\nr[0] = 4",
        "print(f'{A[0].__setitem__(0, 3)}')",
        "r = max(A, key=len)\nr[0] = 3",
    ],
    [
        *("if p > 0:\n    §", "if p < 0:\n    pass\nelse:\n    §", "for _ in range(2):\n    §"),
        *("try:\n    §\nfinally:\n    pass", "if p < 0:\n    §", "while True:\n    §\n    break"),
    ],
    ["# §", '"""\n§\n"""', "s = '''it's\n§\n'''", "s = 'a \\' # b'  # §", 's = "#"; k = 1 # §'],
)

OCTAVE = Grammar(
    ".m",
    ("octave", "--quiet", "--norc"),
    """1;
function one(k__)
  try
    evalc(sprintf("source('%d.m')", k__));
    printf("result %d %d%s\\n", k__, rows(A), sprintf(" %d", full(A).'));
  end
end
for k = 0:<count> - 1
  one(k); clear -global;
end
""",
    "x = ones(<n>, 1); p = 7;",
    [" ...\n  ", " ... it's more\n", " ....\n"],
    [
        *(("[", " ", "; ", "]"), ("[", ", ", ";\n ", "]"), ("[\n", " ", " % a row\n", "\n]")),
        *(("[ ...\n", " ", "; ...\n", "]"), ("[[", " ", "]; [", "]]")),
        *(("[", " ", "\n% 9 9\n", "]"), ("[", "  ", "\n%{\n9 9\n%}\n", "]")),
    ],
    [
        *("A = ¶<rows>;", "A = <rows>", "A = <columns>';", "A = transpose(¶<columns>);"),
        *("A = mod(<rows>, ¶p);", "A = reshape([<flat>], <n>, [])';", "A = sparse(<rows>);"),
        *(
            "M = <rows>; A = M;",
            "A = double(<columns>.'), k = 2;",
            "A = int32(<rows>); A = double(A);",
        ),
    ],
    [
        *("A = eye(<n>) + ¶<rows>;", "A = <rows> ¶+ 1;", "A = <rows> ¶^ 2;", "A = -<rows>;"),
        *("A = mod(<rows>, 3);", "A = double(uint8(<rows>));", "A = <rows>(end:-1:1, :);"),
        *("A = eye(<n>); if p < 0, A = <rows>; end", "A = <columns> ';", "A = <rows> > 1;"),
        *(
            "if p > 0\nA = eye(<n>);\nelse\nA = <rows>;\nend",
            "q = 7; q = q - 4; A = mod(<rows>, q);",
        ),
        *("A = [[1, 2], [3, 4]];", "A = [1 - 2, 3; 4, 5];", "A = [1 2 ...\n 3 4];"),
        *("transpose = @(m) m; A = transpose(<rows>);", "B = <rows>; A = B * B;"),
    ],
    [
        *("disp(A)", "n = size(A, ¶1);", "x = mod(A*x, ¶p);", "fprintf('%d\\n', rank(A));", "A"),
        *("e = A(1, 2); e += 1;", "y = [1; 0];", "A = mod(A, 7);", "c = {x}; y = c{1}'; k = 1;"),
        *("X(:, 1) = mod(A^2*x, 7);", "[r, c] = size(A);", "format long", "y = x'; k = y';"),
        *("step = @(x) mod(A*x, p); x = step(x);", "s.size = rows(A);", "k = A(end, end);"),
        "s = randi(7, <n>, 1) - 1;\nfor t = 1:3\n  s = mod(A*s, p);\nend",
        "disp(A*ones(<n>, 1))",
        "load('other.txt');",
        "prepare",
        "H = zeros(<n>, 3);\nfor t = 1:2, H(:, t+1) = mod(A*H(:, t), p); end",
        "if all(mod(A*x, p) == x), disp('fixed'); end",
        "disp(mod(sum(A, 2), p))",
        "y = zeros(<n>, 1);\nfor i = 1:<n>, y(i) = mod(A(i, :)*x, p); end",
        "k = cond(A);",
    ],
    [
        *(
            "A(1, 2) ¶= 5;",
            "A(2, :) = 1;",
            "A = A';",
            "A += 1;",
            "A++;",
            "A(1)++;",
            "A = mod(A, 2);",
        ),
        *("[A, k] = deal(eye(<n>), 1);", "eval('A(1) = 3;');", "A(A > 1) = 1;", "A = <rows>;"),
        *("for A = {eye(<n>)}, A = A{1}; end", "y = x'; A(1) = 4; y = x';", "k = (A(1) = 6);"),
        *("c = {x}; y = c{1}'; A(2) = 2; y = c{1}';", "s = '%'; A(1) = 1;", "disp(A = 2 * A);"),
        *('s = "\\"%"; A(3) = 3;', "s = 'it''s %'; A(3) = 5;", "k = 1, A(1, 1) = 2", "A .*= 2;"),
        *("B = A; B(1) = 3; A = B;", "format long; A(2) = 6;", "[A(1), k] = deal(2, 1);"),
        *("k = 1; %{\nA(1) = 5;\n%}", "s = [x' x']; A(2) = 1; s = [x' x'];"),
        "tweak",
        "load('matrix.txt');",
        "A = circshift(A, 1);",
        "run('tweak.m');",
        "f = @(m) m'; A = f(A);",
    ],
    [
        *("if p > 0\n  §\nend", "if p < 0, k = 1; else\n  §\nendif", "for t = 1:2\n  §\nend"),
        *("try\n  §\ncatch\nend", "if (p < 0)\n  §\nend", "do\n  §\nuntil true"),
        *("switch p\n  case 7\n  §\n  otherwise\nend",),
    ],
    ["% §", "# §", "%{\n§\n%}", "#{\n§\n#}", "%{\n%{\n%}\n§\n%}", "s = 'a'; % it's §"],
)

R = Grammar(
    ".R",
    ("Rscript", "--vanilla"),
    """
for (k in 0:(<count> - 1)) try(silent = TRUE, {
  names <- new.env()
  capture.output(sys.source(paste0(k, ".R"), names))
  A <- as.matrix(get("A", names))
  cat("result", k, nrow(A), format(t(A) + 0, scientific = FALSE), "\\n")
})
""",
    "x <- rep(1, <n>); p <- 7",
    ["\n  ", " # it's more\n  "],
    [("rbind(c(", ", ", "), c(", "))"), ("rbind(\n  c(", ",", "), # a row\n  c(", ")\n)")],
    [
        *(
            "A <- ¶<rows>",
            "A = t(¶<columns>)",
            "<rows> -> ¶A",
            "A <- <rows> %% ¶p",
            "`A` <- <rows>",
        ),
        *("A <- matrix(c(<flat>), ¶nrow = <n>, byrow = TRUE)", "A <- t(matrix(c(<flat>), <n>))"),
        *(
            "A <- t(structure(c(<flat>), dim = ¶c(<n>L, <n>L)))",
            "v <- c(<flat>); A <- matrix(v, <n>)",
        ),
        *("A <- matrix(ncol = <n>, c(<flat>), byrow = T)", "A <- array(c(<flat>), c(<n>, <n>))"),
        *("A <- matrix(<rows>, <n>, byrow = TRUE)", "M <- <rows>; A <- as.matrix(M)"),
    ],
    [
        *("A <- diag(<n>) + ¶<rows>", "A <- <rows> * ¶2", "A <- (<rows>\n  + 1)", "A <- -¶<rows>"),
        *("A <- <rows> %% 3", "A <- <rows>[<n>:1, ]", "A <- <rows> |> ¶t()", "A <- matrix(<rows>)"),
        *("A <- diag(<n>)\nif (p < 0) ¶A <- <rows>", "A <- if (p > 0) diag(<n>) else ¶<rows>"),
        *("T <- 0; A <- matrix(c(<flat>), <n>, byrow = T)", "t <- function(m) m\nA <- t(<rows>)"),
        *("A <- diag(<n>); f <- function() ¶A <- <rows>", "A <- matrix(c(1 -2, 3, 4, 5), 2)"),
        *("A <- <rows>\n+ 1", "A <- diag(<n>); local({ A <- <rows> })", "A <- <rows> %*% ¶<rows>"),
    ],
    [
        *("print(A)", "n <- ¶nrow(A)", "x <- (A %*% ¶x) %% p", "cat('#', det(A), '\\n')", "A"),
        *("e <- A[1, 2]; e <- e + 1", "y <- c(1, 0)", "A <- A %% 7", "x <- A %*% x %% 7"),
        *("rownames(A) <- letters[1:<n>]", "step <- function(A, x) ¶A %*% x %% p; x <- step(A, x)"),
        *("stopifnot(ncol(A) > 1)", "s <- list(size = dim(A))", "library(stats)"),
        "s <- rep(0, <n>); for (t in 1:3) s <- (A %*% s) %% p",
        "print(rowSums(A) %% p)",
        "k <- apply(A, 1, sum)",
        "B <- diag(2); B[1] <- 3",
        "print(eigen(A)$values)",
    ],
    [
        *("A[1, 2] <- ¶5", "A[2, ] = 1", "A <- t(A)", "diag(A) <- 3", "4 -> ¶A[1]", "A <- A %% 2"),
        *("A[[2]] <- 6", "assign('A', 2 * A)", "eval(parse(text = 'A[1] <- 3'))", "A <- <rows>"),
        *("f <- function() A[1] <<- 2\nf()", "print(A <- A + 1)", "s <- '#'; A[3] <- 1"),
        *("k <- A[1, 1] <- 5", "for (A in list(diag(<n>))) ¶k <- 1", "`A`[2] <- 2", "'A' <- A * 3"),
        *("s <- r'(')'; A[1] <- 4 # '", "A[upper.tri(A)] <- 0", "storage.mode(A) <- 'logical'"),
        *("sapply(1:2, function(i) A[i, i] <<- 1)", "diag(A)[1] <- 6", "`<-`(A, A + 2)"),
        "source('tweak.R', local = TRUE)",
        "B <- A; B[1] <- 3; A <- B",
        "f <- function() A <<- diag(<n>)\nf()",
        "do.call('assign', list('A', diag(<n>)))",
        "dim(A) <- c(1, <n> * <n>)",
    ],
    [
        *(
            "if (p > 0) {\n  §\n}",
            "if (p < 0) {\n  1\n} else {\n  §\n}",
            "for (i in 1:2) {\n  §\n}",
        ),
        *("{\n  §\n}", "if (p < 0) {\n  §\n}", "repeat {\n  §\n  break\n}", "try({\n  §\n})"),
    ],
    ["# §", 's <- "\n§\n"', 's <- "a \\" b" # §', "s <- '\"' # §"],
)

GAP = Grammar(
    ".g",
    ("gap", "-q", "-b", "-A", "-T"),
    """
SetPrintFormattingStatus("*stdout*", false);
one := function(k)
  local entries;
  Read(Concatenation(String(k), ".g"));
  entries := List(Concatenation(ValueGlobal("A")), e -> String(Int(e)));
  Print("\\nresult ", k, " ", Length(ValueGlobal("A")), " ");
  Print(JoinStringsWithSeparator(entries, " "), "\\n");
end;;
for k in [0 .. <count> - 1] do CALL_WITH_CATCH(one, [k]); od;
QUIT;
""",
    "p := 7;; x := List([1 .. <n>], i -> 1);",
    ["\n  ", " # it's more\n  ", "\n\n"],
    [
        ("[[", ",", "],[", "]]"),
        ("[ [ ", ", ", " ], # a row\n  [ ", " ] ]"),
        ("[[", ",\n", "],[", "]]"),
    ],
    [
        *("A := ¶<rows>¶;", "A := <rows> ¶* One(GF(p));;", "A := Z(7)^0 * ¶<rows>;"),
        *("A := TransposedMatMutable(¶<columns>);", "A := <rows> ¶mod 7;", "A := <rows> ¶* Z(7);"),
        *("F := GF(7);; M := <rows>;; A := M * One(F);", "A := Z(p)^2 ¶* <rows>;"),
        *(
            "z := Z(7);; A := [[z, z^2], [0*z, ¶z^0]];",
            "A := [[Z(7)^3, -Z(7)], [Z(7) + Z(7)^2, 0*Z(7)]];",
        ),
    ],
    [
        *("A := IdentityMat(<n>) ¶+ ¶<rows>;", "A := <rows> ¶* 2;", "A := <rows> ¶^ 2;"),
        *("A := <rows> ¶{[<n>, <n> - 1 .. 1]};", "A := <rows> ¶mod 3;", "A := <rows> ¶- 1;"),
        *("A := IdentityMat(<n>); if p < 0 then ¶A := <rows>; fi;", "A := <rows> ¶* Z(5);"),
        *("A := [[1 -2, 3], [4, 5]];", "A := <rows> ¶* ¶<rows>;", "A := [[1\\\n2, 3], [4, 5]];"),
        *("A := IdentityMat(<n>); f := function() local A; ¶A := <rows>; end;",),
    ],
    [
        *("Display(A);", "n := ¶Length(A);", "x := A ¶* x;", 'Print("#", ¶RankMat(A), "\\n");'),
        *("e := A[1][2];; e := e + 1;", "y := [1, 0];", "d := DeterminantMat(A);;", "c := '#';"),
        *("step := x -> A * x; x := step(x);", "s := rec(size := Length(A));"),
        *("if A[1][1] = 0 then Print(1); fi;", "for row in A do Print(row); od;"),
        "s := List([1 .. <n>], i -> 0);; for t in [1 .. 3] do s := A * s; od;",
        "PrintArray(A);",
        "Print(TraceMat(A), IsDiagonalMat(A));",
    ],
    [
        *(
            "A[1][2] ¶:= A[2][2];",
            "A ¶[2] := A[1];",
            "A := TransposedMatMutable(A);",
            "A := A ¶* 2;",
        ),
        *("r := A[1]; r[1] := r[2];", "B := A; B[2][1] := B[1][1];", "Sort(A);", "A := <rows>;"),
        *("for r in A do r[1] := r[2]; od;", "f := function(m) m[1] := m[2]; end; f(A);"),
        *(
            "g := function() A[2] := A[1]; end; g();",
            "AddRowVector(A[1], A[2]);",
            "A[1, 1] := A[2, 1];",
        ),
        *(
            "c := '\"'; A[1] := A[2]; c := '\"';",
            's := "#"; A[2][2] := A[1][2];',
            "k := Sortex(A);",
        ),
        *("s := rec(m := A); s.m[1] := s.m[2];", "B := ShallowCopy(A); B[1][1] := B[2][2];"),
        *(
            "Perform(A, function(r) r[2] := r[1]; end);",
            "Apply(A, r -> 2 * r);",
            "A{[1]} := A{[2]};",
        ),
        *("c := '#'; A[1][1] := A[1][2];", "L := List(A, r -> r); L[1][2] := L[2][1];"),
        'Read("tweak.g");',
        "f := m -> m[1]; r := f(A); r[1] := r[2];",
        "k := List(A, Remove);",
    ],
    [
        *(
            "if p > 0 then\n  §\nfi;",
            "if p < 0 then k := 1; else\n  §\nfi;",
            "if p < 0 then\n  §\nfi;",
        ),
        *("for t in [1, 2] do\n  §\nod;", "repeat\n  §\nuntil true;"),
    ],
    ["# §", 's := """\n§\n""";', 's := "a \\" b"; # §'],
)

GRAMMARS = {"Python": PYTHON, "Octave": OCTAVE, "R": R, "GAP": GAP}


def script(grammar, chance):
    """A script, and whether it does no more than spell A out and use it."""
    size = chance.choice([2, 2, 3, 4, 9])

    def filled(template):
        rows = [[str(chance.randint(-2, 9)) for _ in range(size)] for _ in range(size)]
        opener, comma, between, closer = chance.choice(grammar.lists)
        for mark, lines in (("<rows>", rows), ("<columns>", zip(*rows, strict=True))):
            spelled = opener + between.join(map(comma.join, lines)) + closer
            template = template.replace(mark, spelled)
        template = template.replace("<flat>", ", ".join(entry for row in rows for entry in row))
        first, *parts = template.replace("<n>", str(size)).split("¶")
        return first + "".join(chance.choice(["", "", *grammar.breaks]) + part for part in parts)

    def inside(wrapper, statement):
        lead = next(line for line in wrapper.split("\n") if "§" in line).partition("§")[0]
        lead = lead if not lead.strip() else "# " if "#" in lead else "% "
        return wrapper.replace("§", statement.replace("\n", "\n" + lead))

    def later(templates):
        statement = filled(chance.choice(templates))
        while chance.random() < 0.25:
            statement = inside(chance.choice(grammar.wrappers), statement)
        return statement

    def decoy():
        plain = [change for change in grammar.changes if not set(change) & set("'\"%")]
        return inside(chance.choice(grammar.hidden), filled(chance.choice(plain)))

    is_computed, is_changed = chance.random() < 0.2, chance.random() < 0.3
    definition = filled(chance.choice(grammar.computed if is_computed else grammar.definitions))
    rest = [later(grammar.harmless) for _ in range(chance.randint(0, 3))]
    rest += [decoy() for _ in range(chance.randint(0, 2))]
    if is_changed:
        rest.append(later(grammar.changes))
    chance.shuffle(rest)
    parts = [filled(grammar.start), *[decoy()] * chance.randint(0, 1), definition, *rest]
    return "\n".join(parts) + "\n", not (is_computed or is_changed)
