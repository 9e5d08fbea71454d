"""The closed lists of functions whose effect on a matrix is known.

A name must be listed in full. Any other function that is given the matrix gets a warning. The
lists that say so are in lower case, and match a name in any letter case.
"""

from __future__ import annotations


def _names(text: str) -> frozenset[str]:
    return frozenset(text.split())


OBSERVERS = _names(
    """print println printf fprintf sprintf pprint pretty_print disp display show view cat str repr
    format latex string mat2str num2str array2string matrixform tableform paste paste0 join message
    info debug summary head whos plot stem stairs scatter matplot arrayplot matrixplot matrix_plot
    listplot imshow matshow image imagesc spy heatmap pcolor title graph digraph from_numpy_array
    save savetxt savemat saverds write writematrix csvwrite dlmwrite write.csv write.table to_csv
    printto dput dump export assert stopifnot analyze network size shape ndim ndims dtype len
    length numel dim dimensions dimensionsmat nrow ncol nrows ncols nrrows nrcols rows columns nnz
    count_nonzero range seq_len type typeof class parent base_ring sum rowsums colsums max min all
    any rank matrix_rank matrixrank rankmat gfrank det determinant determinantmat trace tracemat tr
    norm order multiplicative_order eig eigen eigvals eigenvalues eigenvectors poly charpoly fcp
    minpoly characteristic_poly minimal_poly characteristic_polynomial minimal_polynomial factor
    characteristicpolynomial minimalpolynomial null nullspace null_space nullspacemat nullity kernel
    left_kernel right_kernel elementary_divisors elementarydivisorsmat isequal identical array_equal
    allclose isempty issquare ismatrix is.matrix is_invertible is_singular is_nilpotent is_zero
    printarray cond"""
)
"""Functions and attributes that only show, save or measure a value. In lower case."""

CONVERSIONS = _names(
    """array asarray matrix as.matrix vector as.vector as.integer as.numeric c drop list tuple map
    tolist copy deepcopy shallowcopy flatten ravel reshape astype int int64 double round gf t
    transpose transposedmat dict rec"""
)
"""Functions and attributes that give the same entries in another shape or type. In lower case."""

MATRIX_BUILDERS = _names(
    """eye identity identitymat identitymatrix identity_matrix diag inv inverse solve kron kronecker
    kroneckerproduct tensor_product blkdiag block hstack vstack rbind cbind triu tril"""
)
"""Functions whose result is another matrix. In lower case."""

VECTOR_BUILDERS = _names("ones zeros rep randi randint")
"""Functions that make a state out of nothing, as in `A * ones(n, 1)`."""

COLLECTORS = _names("append Append AppendTo add Add push! add_edge index rbind cbind Nest NestList")
"""Functions that collect states, or look one up in a collection."""

OPERATOR_FUNCTIONS = {
    **dict.fromkeys(("bitand", "bitwAnd", "BitAnd", "bitwise_and"), "bitand"),
    **dict.fromkeys(("dot", "matmul", "mtimes", "Dot"), "@"),
    **dict.fromkeys(("matrix_power", "mpower", "MatrixPower"), "^"),
}
"""The operator that each function of two arguments stands for."""

MUTATING_FUNCTIONS = _names("fill_diagonal put putmask copyto shuffle Add Append Remove Sort")
"""Functions that change their first argument, in the languages that pass no copy."""

MUTATING_METHODS = _names(
    """fill sort resize append extend insert pop remove reverse clear echelonize swap_rows
    swap_columns set_row set_column rescale_row add_multiple_of_row"""
)
"""Methods that change their owner."""

CODE_RUNNERS = _names(
    """eval evalc evalin exec execfile feval assign assignin delayedAssign list2env sys.source
    globals locals vars globalenv environment setattr EvalString BindGlobal ToExpression
    sage_eval"""
)
"""Functions that can set any variable without naming it in code."""

LOADERS = _names("load source run runfile attach include data read Read Reread Get fix restore")
"""Functions that can set any variable when they are a statement of their own."""

MATLAB_COMMANDS = _names(
    """clc clf cla clear clearvars close figure tic toc pause drawnow colorbar grid hold box axis
    legend shg format who whos beep more ans warning date pwd break continue true false pi diary"""
)
"""Built-in commands. Any other word alone on a line may be a script, which shares the variables."""

EXITS = _names("quit exit q stop error Error QUIT QuitGap break continue next")
"""Statements after which the following ones may not run."""

FIELDS = _names("GF Field FiniteField GaloisField FF")
"""Functions that make a field from its size."""

RINGS = _names(
    "Zmod Integers IntegerModRing ZmodnZ ZmodpZ ResidueClassRing IntegerRing fmpz_mod_ctx"
)
"""Functions that make the integers mod n."""

SPACES = _names("MatrixSpace Mat KMatrixSpace RMatrixSpace MatrixAlgebra MatrixRing")
"""Functions that make a set of matrices from a ring and a shape."""

GROUPS = _names("GL SL GeneralLinearGroup SpecialLinearGroup")
"""Functions that make a set of square matrices from a size and a field."""

FIELD_OPTIONS = _names("repr display compile verify primitive_element name names order impl proof")
"""Keyword arguments of `GF` that leave the modulus alone."""

KNOWN_MODULES = _names(
    """numpy scipy sympy sage galois flint math itertools copy random pprint logging matplotlib
    networkx pandas seaborn IPython gfgraph"""
)
"""The Python packages in which the names above have their usual meaning."""
