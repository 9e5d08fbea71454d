"""Check the names that are given values, and hold coordinates at constants."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from gfgraph.core.errors import InputError
from gfgraph.core.numbers.integers import format_value
from gfgraph.models.stated_system import StatedSystem, matrices_of, numbered_space, scalars_of


def check_names_of_values(network: StatedSystem, values: Mapping[str, Any]) -> None:
    """Raise `InputError` unless the keys of `values` are names that `Network.substitute` accepts.

    Each must be a parameter, or a named variable that can be fixed at a constant: one of rules, or
    a coordinate of a plain matrix or of a table over a field or ring. A network with neither is
    always refused. Every parameter must be among the keys, except that with rules none need be. The
    values themselves are not checked.
    """
    parameters, variables = network.parameters or (), _variable_names(network)
    known = {"parameters": list(parameters), "variables": list(variables)}
    among = " or ".join(
        f"the {noun} {format_value(names)}" for noun, names in known.items() if names
    )
    if not among:
        raise InputError(
            "the network has no parameters, and no named variables to hold; a system file names "
            'parameters, as in parameters = ["a", "b"]'
        )
    for name in values:
        if name not in parameters and name not in variables:
            raise InputError(f"{format_value(name)} is not among {among}")
    missing = [name for name in parameters if name not in values]
    if missing and (len(missing) < len(parameters) or not variables):
        raise InputError(f"the parameter {format_value(missing[0])} has no value; give one to each")


def _variable_names(network: StatedSystem) -> tuple[str, ...]:
    """Return the names of the coordinates in order, or () if they cannot be fixed at constants.

    They can in rules and, if each coordinate has a name of its own, in a `matrix` without inputs or
    parameters and in a `table` over a field or ring.
    """
    if network.rules is not None:
        return vars(network)["_program"].variables
    names = network.names or ()
    is_plain_matrix = network.matrix is not None and network.inputs is network.parameters is None
    is_truth_table = network.table is not None and not numbered_space(network)
    are_distinct = len(set(names)) == network.total_dimension
    return names if are_distinct and (is_plain_matrix or is_truth_table) else ()


def law_with_constants(network: StatedSystem, values: Mapping[str, int]) -> dict[str, Any]:
    """Return the `table`, or `matrix` and `offset`, in which some coordinates step to constants.

    `values` gives the element 0..q-1 for each such coordinate, by its name. The network must have a
    `matrix`, or a `table` over a field or ring, and the names must have passed
    `check_names_of_values`. The result holds arguments for `Network.replace`, with None for an
    offset of 0. The network is not changed.
    """
    held = {_variable_names(network).index(name): value for name, value in values.items()}
    if (table := network.table) is not None:
        base = scalars_of(network).order
        for coordinate, element in held.items():
            place_value = len(table) // base ** (coordinate + 1)
            table = table + (element - table // place_value % base) * place_value
        return {"table": table}
    matrix, offset = matrices_of(network)[0].copy(), network.offset
    offset = np.zeros(len(matrix), matrix.dtype) if offset is None else offset.copy()
    for coordinate, element in held.items():
        matrix[coordinate], offset[coordinate] = 0, element
    return {"matrix": matrix, "offset": offset if offset.any() else None}
