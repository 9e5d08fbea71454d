"""What the functions that scripts call do to a matrix, as far as their names tell."""

from __future__ import annotations

import re

VIEWS = re.compile(
    r"(?i:print\w*|pprint|pretty_print|disp|display|show|[fs]printf|cat|str|repr|format|latex|view"
    r"|mat2str|num2str|(?:Matrix|Table)Form|\w*plot\w*|(?:im|mat)show|image(?:sc)?|spy|heatmap"
    r"|pcolor\w*|draw\w*|figure|axis|[xy](?:lim|ticks|label)|title|legend|save\w*|\w*write[\w.]*"
    r"|to_csv|assert\w*|stopifnot|whos|(?:di)?graph|from_numpy_\w+|analyze|Network|paste0?"
    r"|message|dput|dump|summary|head|String|puts|Export|tostring|join|info|debug|warning)"
)
MEASURES = re.compile(
    r"(?i:size|shape|ndims?|dtype|len|length|numel|dim|dimensions\w*|nrows?|ncols?|rows|columns|nnz"
    r"|Nr(?:Rows|Cols)|\w*rank\w*|det|determinant\w*|trace\w*|tr|norm|order|multiplicative_order"
    r"|eig\w*|poly|(?:char|min)\w*poly\w*|fcp|factor\w*|sum|(?:row|col)Sums|max|min|all|any|isequal"
    r"|identical|array_equal|allclose|is[_.]\w+|is(?:empty|square|matrix)|null|null_?space\w*"
    r"|\w*kernel|nullity|typeof|type|class|parent|base_ring|count_nonzero|range|seq_len)|Is[A-Z]\w+"
    r"|(?i:elementary_?divisors(?:Mat)?|invariant_?factors|ProjectiveOrder|permanent)"
)
FRESH = re.compile(
    r"(?i:inv|inverse\w*|kron\w*|tensor_product|\w+_form|rref|dot|matmul|deepcopy|StructuralCopy"
    r"|MutableCopyMat|TransposedMat\w*|flatten|astype|[hv]stack|block\w*|concatenate|roll|tile)"
)
"""Their result has no entry in common with their arguments."""
LEAVES_ALONE = re.compile(
    r"(?i:transpose|copy|tolist|reshape|array|matrix|rows|list|set_immutable|subdivide"
    r"|ConvertToMatrixRep\w*|MakeImmutable|JordanDecomposition|Group|Orbits?|SemiEchelonMat)"
)
"""Any other function whose result is not kept is taken to work in place."""
WRITES_TO = {
    **dict.fromkeys(("negative", "abs", "absolute", "square", "sign", "invert", "logical_not"), 1),
    **dict.fromkeys(
        ("add", "subtract", "multiply", "floor_divide", "mod", "remainder", "power"), 2
    ),
    **dict.fromkeys(("dot", "matmul", "maximum", "minimum", "bitwise_xor", "bitwise_and"), 2),
    "clip": 3,
}
"""Where NumPy's functions take `out` without its name."""
IN_PLACE = re.compile(
    r"fill_diagonal|put\w*|place|copyto|(?i:shuffle)|at|setdiag|\w+!|(?:Add|Mult|Swap)[A-Z]\w*"
    r"|Add|Append|Remove|Unbind|(?:Stable)?Sort(?:ex|By|Parallel)?|\w+Destructive|TriangulizeMat"
    r"|(?:Append|Prepend|Add)To|SubtractFrom|(?:Times|Divide)By|ApplyTo|Set|(?:Pre)?(?:In|De)crement"
    r"|heap\w+|i(?:add|sub|mul|mod|pow|matmul)|setitem|delitem|setattr|next"
)
IN_PLACE_METHOD = re.compile(
    r"(?:set(?!_immutable)|swap|rescale|add|fill|sort|resize|put|itemset|append|extend|insert|pop"
    r"|remove|reverse|clear|echelonize|permute|randomize|partition|byteswap|update|__i|__set|__del"
    r"|(?:row|col)_(?:swap|del|op))\w*"
)
RUNS_CODE = re.compile(
    r"eval\w*|exec\w*|feval|assign(?:in)?|delayedAssign|list2env|sys\.source|globals|locals|vars"
    r"|globalenv|environment|EvalString|Bind(?:ing)?Global|ToExpression|sage_eval|.*<-.*"
)
LOADS = re.compile(r"load|source|run|runfile|attach|include|data|[rR]e(?:re)?ad|Get|fix|restore")
"""These may set any variable, when they stand alone."""
COMMANDS = re.compile(
    r"cl[cfa]|clear\w*|close|figure|tic|toc|pause|drawnow|colorbar|grid|hold|box|axis|legend|shg"
    r"|format|whos?|beep|more|ans|warning|date|pwd|break|continue|true|false|pi|end\w*|diary"
)
"""In MATLAB any other word that stands alone may be a script, which shares the variables."""
STOPS = (
    "quit",
    "exit",
    "q",
    "stop",
    "error",
    "Error",
    "QUIT",
    "QuitGap",
    "break",
    "continue",
    "next",
)
PASSES_ON = ("enumerate", "zip", "reversed", "iter", "invisible", "try", "suppressWarnings")
PERMUTES = re.compile(r"(?i:roll|circshift|flip\w*|rev|reversed?|Rotate(?:Left|Right))")
LABELS = re.compile(r"(?:row|col|dim)?names|row\.names")
STATE = re.compile(r"[xuvy](?:[0-9_]\w*|next|new|t|k)?|[XY]|state\w*|#1?")
NO_VECTOR = re.compile(r"(?i:eye|identity\w*|diag\w*|kron\w*)")
