"""The family of networks that one matrix with parameters gives at all their values."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from gfgraph.algebra.linear.conditions import conditions
from gfgraph.build.shapes import Shape
from gfgraph.core.errors import InputError, LimitError
from gfgraph.core.lazy import cached_property
from gfgraph.core.numbers.field import Field
from gfgraph.core.numbers.integers import format_value
from gfgraph.core.results import Note
from gfgraph.core.values.arrays import Array
from gfgraph.io import system_text
from gfgraph.models.network import Network, with_matrices
from gfgraph.models.parametric import densest_model
from gfgraph.models.polynomial_matrices import ParametricMatrices, evaluate_arrays
from gfgraph.models.stated_system import parametric_of
from gfgraph.models.stepping.elementwise import LARGEST_EXTENSION
from gfgraph.notation.rules import Program, parse_expressions
from gfgraph.present.sweep_text import SweepScope, condition_text
from gfgraph.sweeps.chunks import Chunk
from gfgraph.sweeps.family import BaseFamily, check_exhaustive_limits, to_digits

_SHRINK_ADVICE = "use a smaller field or fewer parameters"


@dataclass(frozen=True)
class ParameterFamily(BaseFamily):
    """The networks that `source`, a network with parameters, gives at all their values.

    A network's number is the values of the parameters, read as digits in base q.
    """

    source: Network
    warnings: tuple[Note, ...] = field(default=(), compare=False)

    @property
    def scope(self) -> SweepScope:
        """The field, the size and the parameters of the networks, as plain values for printing."""
        network, found = self.source, self._conditions_or_reason
        size = self._parametric.scalars, network.agents, network.agent_dimension
        reason = found if isinstance(found, str) else None
        names = self._parametric.parameters
        return SweepScope(*size, self.count, parameters=names, why_no_conditions=reason)

    @property
    def count(self) -> int:
        return self._parametric.scalars.order**self.free_entry_count

    @property
    def free_entry_count(self) -> int:
        return len(self._parametric.parameters)

    @cached_property
    def states(self) -> int:
        return densest_model(self.source).space.size

    @property
    def total_states(self) -> int:
        """The states to visit in all; 0 if the networks are so large that only the algebra runs."""
        return super().total_states if self.method == "both" else 0

    @property
    def has_periods(self) -> bool:
        return not densest_model(self.source).branching

    @cached_property
    def batch_shape(self) -> Shape | None:
        """The field and size, if each network is one matrix over a field; else None."""
        field, network = self._parametric.scalars, self.source
        if not isinstance(field, Field) or not densest_model(self.source).is_paper_setting:
            return None
        return Shape(field, network.agents, network.agent_dimension)

    @property
    def conditions(self) -> tuple[str, ...] | None:
        """Polynomials in the parameters that all vanish iff it synchronizes; None if unknown."""
        return None if isinstance(self._conditions_or_reason, str) else self._conditions_or_reason

    def network(self, number: int) -> Network:
        return with_matrices(self.source, self._matrices(number))

    def entries(self, numbers: Array) -> Array:
        return self._parametric.at_each(self._parameter_values(numbers)).astype(np.uint16)

    def nonzero_entries(self, number: int) -> int:
        return sum(int(np.count_nonzero(matrix)) for matrix in self._matrices(number))

    def solutions(self, numbers: list[int]) -> tuple[tuple[int, ...], ...]:
        """Return the values of the parameters, as one tuple for each of the networks `numbers`."""
        return tuple(map(tuple, self._parameter_values(np.array(numbers)).T.tolist()))

    def cross_check(self, chunk: Chunk) -> Chunk:
        """Check a chunk's verdicts against `self.conditions`, and return it with failures marked.

        The conditions are polynomials in the parameters, which must all vanish exactly on the
        networks that synchronize. They are parsed again from their printed text, so that this is
        checked too. A network that contradicts them gets an outcome with only `disagreement` set,
        to "conditions" unless it had one. `chunk` is not changed, and is itself returned if nothing
        fails or no conditions are known.
        """
        if self.conditions is None:
            return chunk
        numbers = np.arange(chunk.numbers.start, chunk.numbers.stop)
        met = numbers[
            ~evaluate_arrays(self._printed_conditions, self._parameter_values(numbers)).any(axis=0)
        ]
        wrong = np.setxor1d(met, chunk.numbers_where(lambda outcome: outcome.synchronizes)).tolist()
        return chunk.with_disagreements(
            {number: chunk.outcome(number).disagreement or "conditions" for number in wrong}
        )

    def settings(self) -> dict[str, Any]:
        """Return the JSON values that define the family, with the text of its system file."""
        system = system_text(self.source.replace(name=None))
        return super().settings() | {"parameters": list(self.scope.parameters), "system": system}

    def definition(self) -> Network:
        return self.source

    @property
    def _parametric(self) -> ParametricMatrices:
        """The matrices of `source`, as polynomials in the parameters."""
        return parametric_of(self.source)

    def _parameter_values(self, numbers: Array) -> Array:
        """Return an array whose column k holds the parameters' values in network `numbers[k]`."""
        return to_digits(numbers, self._parametric.scalars.order, self.free_entry_count)

    def _matrices(self, number: int) -> tuple[Array, ...]:
        """Return the matrix, or those of the modes, of the network with this number."""
        return self._parametric.at(self.solutions([number])[0])

    @cached_property
    def _conditions_or_reason(self) -> tuple[str, ...] | str:
        """The polynomials in the parameters that all vanish exactly where the network synchronizes.

        They are a tuple of texts such as "a + b - 1", which is empty if it synchronizes at all
        values. If they are not computed, this is one string, which gives the reason.
        """
        shape, parametric = self.batch_shape, self._parametric
        if shape is None:
            return "they are known only for one matrix over a field, with nothing added"
        try:
            entries = parametric.polynomials()
            found = conditions(shape.field, entries, self.free_entry_count, shape.agent_dimension)
        except LimitError as reason:
            return str(reason)
        names, p = (*parametric.parameters, "alpha"), shape.field.characteristic
        return tuple(dict.fromkeys(condition_text(terms, names, p) for terms in found))

    @cached_property
    def _printed_conditions(self) -> Program:
        """The conditions, parsed again from their text so that they can be evaluated."""
        texts, parametric = self.conditions or (), self._parametric
        places = ["a condition"] * len(texts)
        return parse_expressions(texts, places, parametric.parameters, parametric.scalars)


def format_option(name: str) -> str:
    """Return an option of a sweep as a message names it: its flag, and any keyword in Python."""
    return f"--{name}" if name in ("list", "plot") else f"--{name} (in Python, {name}=)"


def reject_matrix_family_options(**options: Any) -> None:
    """Raise `InputError` if any of `options` is set, as a sweep of parameters does not take them.

    `options` are those arguments of `sweep` that choose among all matrices, such as `samples=` and
    `seed=`. Each must be None, except that `dimension` may be 1 and `kind` may be "any".
    """
    for name, value in options.items():
        if value is not None and (name, value) not in (("dimension", 1), ("kind", "any")):
            raise InputError(
                "a network with parameters is swept at all their values; leave out "
                f"{format_option(name)}"
            )


def make_parameter_family(network: Network) -> ParameterFamily:
    """Return the family of the networks that one with parameters gives at all their values.

    Args:
        network: The network. It must have agents, and parameters in its matrices.

    Raises:
        InputError: It is no `Network`, has no parameters, or has them in rules.
        LimitError: There are over 2^32 tuples of values, over 2^44 states in all to enumerate, or
            over 2^24 elements in a field GF(p^k) with k > 1.
    """
    if not isinstance(network, Network):
        raise InputError(f"expected a Network with parameters, not {format_value(network)}")
    warnings = tuple(note for note in network.notes if note.warning)
    family, scalars = ParameterFamily(network, warnings), parametric_of(network).scalars
    check_exhaustive_limits(family, scalars.order, _SHRINK_ADVICE)
    if scalars.degree > 1 and scalars.order > LARGEST_EXTENSION:
        raise LimitError(
            f"parameters range over GF(p^k) only up to 2^24 elements; {_SHRINK_ADVICE}"
        )
    return family
