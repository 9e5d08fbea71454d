"""The kinds of system, each as one `Model`. Only this package tells the kinds apart.

A user states a system as a `Network` or a `FiniteMap`, and `model_of` returns its model.
"""

from __future__ import annotations

from typing import Protocol, TypeAlias

from gfgraph.core.errors import InputError
from gfgraph.core.numbers.integers import format_value
from gfgraph.models.base import Model
from gfgraph.models.finite_map import FiniteMap, model_of_map
from gfgraph.models.linear import LinearModel
from gfgraph.models.network import MODELS, Network
from gfgraph.models.parametric import refuse_unset_parameters
from gfgraph.models.periodic import PeriodicModel
from gfgraph.models.rules import RuleModel
from gfgraph.models.switched import MarkovModel, SwitchedModel
from gfgraph.models.table import TableModel

MODELS |= {
    **dict.fromkeys(("linear", "affine", "delayed"), LinearModel),
    "periodic": PeriodicModel,
    "switched": SwitchedModel,
    "markov": MarkovModel,
    "table": TableModel,
    "parametric": refuse_unset_parameters,
    "nonlinear": RuleModel,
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
    """Return the model of a network or a map, or of any result that came from one.

    Raise `InputError` for anything else, and for a network whose parameters have no values.
    """
    if isinstance(subject, Network):
        return subject._model
    if isinstance(subject, FiniteMap):
        return model_of_map(subject)
    if isinstance(model := getattr(subject, "model", subject), Model):
        return model
    if isinstance(network := getattr(subject, "network", None), Network):
        return model_of(network)
    raise InputError(
        f"expected a Network or a FiniteMap, not {format_value(subject)}; make one with "
        "gfgraph.Network(matrix, field=...) or gfgraph.read(path)"
    )


def network_of(model: Model) -> Network | None:
    """Return the `Network` that a model was made from, or None if it was a function."""
    return model.source if isinstance(model.source, Network) else None
