"""Parse rules such as `x = y^2 + 1`, and bare expressions, into a flat list of operations."""

from gfgraph.notation.rules.expansion import Terms, affine_form, expand_polynomials
from gfgraph.notation.rules.heads import is_boolean_model
from gfgraph.notation.rules.program import Program
from gfgraph.notation.rules.statements import parse_expressions, parse_rules, set_values

__all__ = [
    "Program",
    "Terms",
    "affine_form",
    "expand_polynomials",
    "is_boolean_model",
    "parse_expressions",
    "parse_rules",
    "set_values",
]
