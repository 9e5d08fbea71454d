"""What a system is. Only this package knows the kinds apart."""

from __future__ import annotations

from typing import Any, Protocol, TypeAlias

from gfgraph.core.errors import InputError
from gfgraph.core.numbers.integers import shown
from gfgraph.models.base import Model
from gfgraph.models.finite_map import FiniteMap, Mapped
from gfgraph.models.linear import Linear
from gfgraph.models.network import Network
from gfgraph.models.parametric import refuse
from gfgraph.models.periodic import Periodic
from gfgraph.models.rules import Ruled
from gfgraph.models.switched import Switched

MODELS: dict[str, Any] = {
    **dict.fromkeys(("linear", "affine", "delayed"), Linear),
    "periodic": Periodic,
    "switched": Switched,
    "parametric": refuse,
    "nonlinear": Ruled,
}


class _HasModel(Protocol):
    """A result that knows its model, such as an `Analysis` or an `Orbit`."""

    @property
    def model(self) -> Model: ...


class _HasNetwork(Protocol):
    """A result that knows its network, such as a `Design`."""

    @property
    def network(self) -> Network | None: ...


SystemLike: TypeAlias = Network | FiniteMap | Model | _HasModel | _HasNetwork
"""A `Network` or a `FiniteMap`, or any result that came from one."""


def model_of(subject: SystemLike) -> Model:
    """Return the model of a network or a map, or of any result that came from one."""
    if isinstance(subject, Network):
        if "_model" not in vars(subject):
            vars(subject)["_model"] = MODELS[subject.kind](subject)
        return vars(subject)["_model"]
    if isinstance(subject, FiniteMap):
        return Mapped(subject)
    if isinstance(model := getattr(subject, "model", subject), Model):
        return model
    if isinstance(network := getattr(subject, "network", None), Network):
        return model_of(network)
    raise InputError(
        f"expected a Network or a FiniteMap, not {shown(subject)}; make one with "
        "gfgraph.Network(matrix, field=...) or gfgraph.read(path)"
    )


def network_of(model: Model) -> Network | None:
    return model.source if isinstance(model.source, Network) else None
