"""Helpers for a network with parameters, which has no model until they are given values."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NoReturn

from gfgraph.core.errors import InputError
from gfgraph.core.numbers.integers import format_value
from gfgraph.models.base import Model
from gfgraph.models.network import Network, with_matrices
from gfgraph.models.polynomial_matrices import parse_signed_integer
from gfgraph.models.stated_system import parametric_of


def refuse_unset_parameters(network: Network) -> NoReturn:
    """Always raise the `InputError` that asks the user to give the network's parameters values.

    It is called wherever a model is wanted of a network that still has parameters.
    """
    names = network.parameters or ()
    example = ",".join(f"{name}=1" for name in names[:6])
    if len(names) > 6:
        example += ",..."
    raise InputError(
        f"the network has parameters; give them values with --set {example} (in Python, "
        "network.substitute), or try all values with `gfgraph sweep`"
    )


def has_parametric_rules(network: Network) -> bool:
    """Return whether the network has parameters, and they stand in rules rather than matrices."""
    return network.parameters is not None and network.rules is not None


def matrices_as_lists(network: Network) -> dict[str, Any]:
    """Return a network's matrices as nested lists, in a dict for JSON.

    The key "matrix" is always there. It is None if the network has "lags" or "modes" instead, and
    that key then holds the list of them. The network must not be given by rules or a table.
    """
    if network.lags is not None:
        return {"matrix": None, "lags": network.lags.tolist()}
    if network.matrix is not None:
        return {"matrix": network.matrix.tolist()}
    return {"matrix": None, "modes": [mode.tolist() for mode in network.modes or ()]}


def substitute_values(network: Network, values: Any) -> Network:
    """Return the network with values for parameters or variables: a mapping, or "a=2,b=6"."""
    named = {str(name): value for name, value in _parse_assignments(values).items()}
    return network.substitute(**named)


def _parse_assignments(values: Any) -> Mapping[Any, Any]:
    """Return text such as "a=2,b=6" as a dict from names to integers, and a mapping as it is.

    Raise `InputError` if `values` is neither, or if the text has a part that is not name=integer or
    gives a name twice.
    """
    if isinstance(values, Mapping):
        return values
    if not isinstance(values, str):
        raise InputError(
            f"the values must be a mapping such as {{'a': 2}}, not {format_value(values)}"
        )
    found = {}
    for part in values.split(","):
        name, sign, number = (word.strip() for word in part.partition("="))
        if not sign:
            raise InputError(
                f"cannot read the values {format_value(values)}; write them like a=2,b=6"
            )
        if name in found:
            raise InputError(f"{format_value(name)} is given two values")
        found[name] = parse_signed_integer(number, f"the value of {format_value(name)}")
    return found


def densest_model(network: Network) -> Model:
    """Return the model of a network with parameters, at values that give it the most states.

    In matrices, every expression is replaced by 1, so that each delayed link counts. In rules,
    every parameter is 1.
    """
    if network.rules is not None:
        return network.substitute(**dict.fromkeys(network.parameters or (), 1))._model
    return with_matrices(network, parametric_of(network).with_all_links)._model
