"""The networks that one matrix gives at all values of its parameters.

A network's number is its values, read in base q.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from gfgraph.algebra.linear.conditions import conditions
from gfgraph.build.shapes import Shape
from gfgraph.core.errors import InputError, LimitError
from gfgraph.core.lazy import cached_property
from gfgraph.core.numbers.field import Field
from gfgraph.core.numbers.integers import shown
from gfgraph.core.results import Note
from gfgraph.core.values.arrays import Array
from gfgraph.io import system_text
from gfgraph.models import Model, model_of
from gfgraph.models.network import Network, parametric_of, with_matrices
from gfgraph.models.parametric import matrices_as_lists
from gfgraph.models.polynomial_matrices import Parametric, evaluate_arrays
from gfgraph.models.stepping.elementwise import LARGEST_EXTENSION
from gfgraph.notation.rules import Program, parse_expressions
from gfgraph.present.sweep_text import Scope, condition_text
from gfgraph.sweeps.chunks import Chunk
from gfgraph.sweeps.family import Numbered, digits, require_finishable

_FEWER = "use a smaller field or fewer parameters"


@dataclass(frozen=True)
class Values(Numbered):
    source: Network
    warnings: tuple[Note, ...] = field(default=(), compare=False)

    @property
    def scope(self) -> Scope:
        network, found = self.source, self._conditions
        size = self._parametric.scalars, network.agents, network.agent_dimension
        reason = found if isinstance(found, str) else None
        names = self._parametric.parameters
        return Scope(*size, self.count, parameters=names, why_no_conditions=reason)

    @property
    def count(self) -> int:
        return self._parametric.scalars.order**self.free_entries

    @property
    def free_entries(self) -> int:
        return len(self._parametric.parameters)

    @cached_property
    def states(self) -> int:
        return self._fullest().space.size

    @property
    def states_in_all(self) -> int:
        """A few values may give huge networks, of which the algebra visits no state."""
        return super().states_in_all if self.method == "both" else 0

    @property
    def has_periods(self) -> bool:
        return not self._fullest().branching

    @cached_property
    def batch_shape(self) -> Shape | None:
        field, network = self._parametric.scalars, self.source
        if not isinstance(field, Field) or not self._fullest().plain:
            return None
        return Shape(field, network.agents, network.agent_dimension)

    @property
    def conditions(self) -> tuple[str, ...] | None:
        return None if isinstance(self._conditions, str) else self._conditions

    def network(self, number: int) -> Network:
        return with_matrices(self.source, self._matrices(number))

    def entries(self, numbers: Array) -> Array:
        return self._parametric.at_each(self._values(numbers)).astype(np.uint16)

    def matrix_json(self, number: int) -> dict[str, Any]:
        return matrices_as_lists(self.network(number))

    def nonzero_entries(self, number: int) -> int:
        return sum(int(np.count_nonzero(matrix)) for matrix in self._matrices(number))

    def solutions(self, numbers: list[int]) -> tuple[tuple[int, ...], ...]:
        return tuple(map(tuple, self._values(np.array(numbers)).T.tolist()))

    def checked(self, chunk: Chunk) -> Chunk:
        """The conditions, as they are printed, must vanish exactly at the solutions."""
        if self.conditions is None:
            return chunk
        numbers = np.arange(chunk.numbers.start, chunk.numbers.stop)
        met = numbers[~evaluate_arrays(self._printed, self._values(numbers)).any(axis=0)]
        wrong = np.setxor1d(met, chunk.where(lambda outcome: outcome.synchronizes)).tolist()
        return chunk.with_disagreements(
            {number: chunk.outcome(number).disagreement or "conditions" for number in wrong}
        )

    def settings(self) -> dict[str, Any]:
        scalars, network = self._parametric.scalars, self.source
        return {
            **(
                {"field": scalars.order}
                if network.field
                else {"field": None, "ring": scalars.order}
            ),
            "modulus": scalars.modulus and list(scalars.modulus),
            "agents": network.agents,
            "agent_dimension": network.agent_dimension,
            "links": None,
            "kind": "any",
            "samples": None,
            "seed": None,
            "parameters": list(self._parametric.parameters),
            "system": system_text(network.replace(name=None)),
        }

    def definition(self) -> Network:
        return self.source

    @property
    def _parametric(self) -> Parametric:
        return parametric_of(self.source)

    def _fullest(self) -> Model:
        return model_of(with_matrices(self.source, self._parametric.fullest))

    def _values(self, numbers: Array) -> Array:
        return digits(numbers, self._parametric.scalars.order, self.free_entries)

    def _matrices(self, number: int) -> tuple[Array, ...]:
        return self._parametric.at(self.solutions([number])[0])

    @cached_property
    def _conditions(self) -> tuple[str, ...] | str:
        """Or the reason why there are none."""
        shape, parametric = self.batch_shape, self._parametric
        if shape is None:
            return "they are known only for one matrix over a field, with nothing added"
        try:
            entries = parametric.polynomials()
            found = conditions(shape.field, entries, self.free_entries, shape.agent_dimension)
        except LimitError as reason:
            return str(reason)
        names, p = (*parametric.parameters, "alpha"), shape.field.characteristic
        return tuple(dict.fromkeys(condition_text(terms, names, p) for terms in found))

    @cached_property
    def _printed(self) -> Program:
        texts, parametric = self.conditions or (), self._parametric
        places = ["a condition"] * len(texts)
        return parse_expressions(texts, places, parametric.parameters, parametric.scalars)


def require_no_choice(**options: Any) -> None:
    """These choose among all matrices of a size."""
    for name, value in options.items():
        if value is not None and (name, value) not in (("dimension", 1), ("kind", "any")):
            raise InputError(
                f"a network with parameters is swept at all their values; leave out --{name} "
                f"(in Python, {name}=)"
            )


def values_of(network: Any, **changes: Any) -> Values:
    if not isinstance(network, Network):
        raise InputError(f"expected a Network with parameters, not {shown(network)}")
    parametric_of(network)
    warnings = tuple(note for note in network.notes if note.warning)
    if changes := {key: value for key, value in changes.items() if value is not None}:
        network = network.replace(**changes)
    family, scalars = Values(network, warnings), parametric_of(network).scalars
    require_finishable(family, scalars.order, _FEWER)
    if family._fullest().agents is None:
        raise InputError("a sweep asks whether the agents synchronize, and this map has none")
    if scalars.degree > 1 and scalars.order > LARGEST_EXTENSION:
        raise LimitError(f"parameters range over GF(p^k) only up to 2^24 elements; {_FEWER}")
    return family
