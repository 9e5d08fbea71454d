"""A network whose entries are polynomials in parameters. It has no dynamics until they are set."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NoReturn

from gfgraph.core.errors import InputError
from gfgraph.core.numbers.integers import shown
from gfgraph.models.network import Network
from gfgraph.models.polynomial_matrices import signed_integer


def refuse(network: Network) -> NoReturn:
    """Stands in place of a model."""
    names = network.parameters or ()
    example = ",".join(f"{name}=1" for name in names[:6]) + ",..." * (len(names) > 6)
    raise InputError(
        f"the network has parameters; give them values with --set {example} (in Python, "
        "network.substitute), or try all values with `gfgraph sweep`"
    )


def matrices_as_lists(network: Network) -> dict[str, Any]:
    """`matrix`, and `modes` if there are any, for JSON."""
    if network.matrix is not None:
        return {"matrix": network.matrix.tolist()}
    return {"matrix": None, "modes": [mode.tolist() for mode in network.modes or ()]}


def substituted(network: Network, values: Any) -> Network:
    """`values` maps each parameter to an element, or is text such as "a=2,b=6"."""
    return network.substitute(**{str(name): value for name, value in _assignments(values).items()})


def _assignments(values: Any) -> Mapping[Any, Any]:
    if isinstance(values, Mapping):
        return values
    if not isinstance(values, str):
        raise InputError(f"the values must be a mapping such as {{'a': 2}}, not {shown(values)}")
    found = {}
    for part in values.split(","):
        name, sign, number = (word.strip() for word in part.partition("="))
        if not sign:
            raise InputError(f"cannot read the values {shown(values)}; write them like a=2,b=6")
        if name in found:
            raise InputError(f"the parameter {shown(name)} is given two values")
        found[name] = signed_integer(number, f"the value of {shown(name)}")
    return found
