"""The networks of a sweep, each known by its number, so that a range stands for many."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np

from gfgraph.build.sampling import draw_matrix
from gfgraph.build.seeded_random import SeededRandom
from gfgraph.build.shapes import Population, Shape, count_networks, make_shape
from gfgraph.build.wiring import topology_warnings, wiring_of
from gfgraph.core.errors import InputError, LimitError
from gfgraph.core.lazy import cached_property
from gfgraph.core.limits import AUTO_ENUMERATION_STATES
from gfgraph.core.numbers.field import Field, element_dtype
from gfgraph.core.numbers.integers import counted, decimal, readable, whole_number
from gfgraph.core.results import Note
from gfgraph.core.typing import FieldLike, GraphLike, PolynomialLike
from gfgraph.core.values.arguments import one_of
from gfgraph.core.values.arrays import Array
from gfgraph.models.network import Network
from gfgraph.present.sweep_text import Scope
from gfgraph.sweeps.chunks import Chunk

MAX_NETWORKS = 2**32
MAX_EXHAUSTIVE_STATES = 2**44
"""In all the networks together."""
_MAX_PLANE_WIDTH = 512
_SAMPLE_ADVICE = "draw some with --samples K in place of --all (in Python, samples=)"


class BaseFamily(ABC):
    """What the engines ask of a family."""

    warnings: tuple[Note, ...]
    """The warnings on how the file or graph that defines the family was read."""

    @property
    @abstractmethod
    def scope(self) -> Scope: ...

    @property
    @abstractmethod
    def count(self) -> int: ...

    @property
    @abstractmethod
    def free_entry_count(self) -> int:
        """How many elements tell one network from the others."""

    @property
    @abstractmethod
    def states(self) -> int:
        """Of each network, at most."""

    @property
    @abstractmethod
    def batch_shape(self) -> Shape | None:
        """Their size, if each network is one matrix and nothing more."""

    @abstractmethod
    def network(self, number: int) -> Network: ...

    @abstractmethod
    def entries(self, numbers: Array) -> Array:
        """For the batch engine: a column for each network, which holds its matrix by rows."""

    @abstractmethod
    def nonzero_entries(self, number: int) -> int: ...

    def settings(self) -> dict[str, Any]:
        """All that defines the family, as JSON."""
        scope = self.scope
        scalars, seed = scope.scalars, scope.seed
        is_field = isinstance(scalars, Field)
        return {
            **({"field": scalars.order} if is_field else {"field": None, "ring": scalars.order}),
            "modulus": scalars.modulus and list(scalars.modulus),
            "agents": scope.agents,
            "agent_dimension": scope.agent_dimension,
            "links": None,
            "kind": scope.drawn_from,
            "samples": None if seed is None else decimal(self.count),
            "seed": None if seed is None else decimal(seed),
        }

    @abstractmethod
    def definition(self) -> Any:
        """The same in public values, for a pickle."""

    @property
    def has_plane(self) -> bool:
        """Whether the verdicts are kept for a picture."""
        return len(self.scope.parameters) == 2 and self.scope.scalars.order <= _MAX_PLANE_WIDTH

    @property
    def has_periods(self) -> bool:
        return True

    @property
    def has_fast_entries(self) -> bool:
        """Whether `entries` costs little beside the kernels."""
        return True

    @property
    def conditions(self) -> tuple[str, ...] | None:
        return None

    @property
    def method(self) -> Literal["both", "algebra"]:
        """What "auto" chooses, except that free memory must not sway the result."""
        return "both" if self.states <= AUTO_ENUMERATION_STATES else "algebra"

    @property
    def total_states(self) -> int:
        """The measure of the work, which is limited."""
        return self.count * self.states

    def expected_counts(self) -> dict[str, int]:
        """The counts that are known beforehand."""
        return {}

    def cross_check(self, chunk: Chunk) -> Chunk:
        """The chunk, with a disagreement wherever it contradicts what the family knows."""
        return chunk

    def solutions(self, numbers: list[int]) -> tuple[tuple[int, ...], ...] | None:
        return None


@dataclass(frozen=True)
class Family(BaseFamily):
    """All matrices of a size, or samples of them."""

    shape: Shape
    kind: Population
    samples: int | None
    seed: int | None
    links: tuple[tuple[int, int], ...] | None
    """Each (j, i) with i ≠ j where agent i may hear agent j; None if all may."""
    warnings: tuple[Note, ...] = field(default=(), compare=False)

    @property
    def scope(self) -> Scope:
        shape, links = self.shape, None if self.links is None else len(self.links)
        size = shape.field, shape.agents, shape.agent_dimension
        return Scope(*size, self.count, self.kind, self.seed, links)

    @property
    def count(self) -> int:
        return self.samples or self.shape.field.order**self.free_entry_count

    @property
    def free_entry_count(self) -> int:
        if self.links is None:
            return self.shape.size**2
        return (self.shape.agents + len(self.links)) * self.shape.agent_dimension**2

    @cached_property
    def states(self) -> int:
        return self.shape.field.order**self.shape.size

    @property
    def batch_shape(self) -> Shape:
        return self.shape

    @property
    def has_fast_entries(self) -> bool:
        return self.kind == "any"

    def network(self, number: int) -> Network:
        return Network(self._matrix(number), field=self.shape.field, agents=self.shape.agents)

    def entries(self, numbers: Array) -> Array:
        order, count = self.shape.field.order, self.free_entry_count
        entries = np.zeros((self._free_mask.size, len(numbers)), np.uint16)
        missing = np.full(len(numbers), self.seed is not None)
        if self.seed is None:
            entries[self._free_mask.ravel()] = to_digits(numbers, order, count)
        elif self.has_fast_entries:
            from gfgraph.sweeps.compiled_random import draw_entries

            entries[self._free_mask.ravel()], missing = draw_entries(
                self.seed, numbers, order, count
            )
        for place in np.flatnonzero(missing):
            entries[:, place] = self._matrix(int(numbers[place])).ravel()
        return entries

    def nonzero_entries(self, number: int) -> int:
        return int(np.count_nonzero(self._matrix(number)))

    def expected_counts(self) -> dict[str, int]:
        if self.samples is None and self.links is None:
            return {
                "synchronizing": count_networks(self.shape, "sync"),
                "consensus": count_networks(self.shape, "consensus"),
            }
        names = {"any": (), "sync": ("synchronizing",), "consensus": ("synchronizing", "consensus")}
        return dict.fromkeys(names[self.kind], self.count)

    def settings(self) -> dict[str, Any]:
        links = None if self.links is None else [[j + 1, i + 1] for j, i in self.links]
        return super().settings() | {"links": links}

    def definition(self) -> tuple[Any, ...]:
        return self.scope[:3], self.kind, self.samples, self.seed, self.links

    def _matrix(self, number: int) -> Array:
        field, size = self.shape.field, self.shape.size
        if self.seed is None:
            entries = number // self._place_values % field.order
        elif self.links is None:
            return draw_matrix(SeededRandom(self.seed, number), self.shape, self.kind)
        else:
            entries = SeededRandom(self.seed, number).field_matrix(field, 1, self.free_entry_count)[
                0
            ]
        matrix: Array = np.zeros((size, size), dtype=element_dtype(field))
        matrix[self._free_mask] = entries
        return matrix

    @cached_property
    def _place_values(self) -> Array:
        return self.shape.field.order ** np.arange(self.free_entry_count, dtype=np.int64)[::-1]

    @cached_property
    def _free_mask(self) -> Array:
        agents, m = self.shape.agents, self.shape.agent_dimension
        hears = np.eye(agents, dtype=bool) | (self.links is None)
        for speaker, listener in self.links or ():
            hears[listener, speaker] = True
        return hears.repeat(m, axis=0).repeat(m, axis=1)


def to_digits(numbers: Array, base: int, count: int) -> Array:
    """A column for each number below 2^32, with its digits, the most significant first."""
    rest: Array = numbers.astype(np.uint32 if base < 2**32 else np.int64)
    found = np.empty((count, len(numbers)), rest.dtype)
    for row in found[::-1]:
        higher = rest // base
        row[:], rest = rest - higher * base, higher
    return found


def make_family(
    *,
    field: FieldLike | None,
    agents: int | None,
    dimension: int = 1,
    modulus: PolynomialLike | None = None,
    topology: GraphLike | None = None,
    samples: int | None = None,
    kind: Population = "any",
    seed: int | None = None,
) -> Family:
    one_of(kind, Population, "kind")
    links = None
    warnings: tuple[Note, ...] = ()
    if topology is not None:
        agents, links = _agents_and_links(topology, agents, kind)
        warnings = topology_warnings(topology, "sweep")
    if agents is None:
        raise InputError("give the number of agents (--agents), or a topology (--topology)")
    shape = make_shape(field, agents, dimension, modulus)
    if samples is None:
        if kind != "any" or seed is not None:
            raise InputError(
                f"{'a seed' if kind == 'any' else 'the kind ' + kind} is for samples (--samples); "
                "a sweep of all networks counts every kind, and draws nothing"
            )
        family = Family(shape, kind, None, None, links, warnings)
        check_exhaustive_limits(family, shape.field.order, _SAMPLE_ADVICE)
        return family
    samples = whole_number(samples, "samples", least=1)
    if samples > MAX_NETWORKS:
        raise LimitError(f"{readable(samples)} samples are more than the limit of 2^32")
    seed = 0 if seed is None else whole_number(seed, "seed")
    return Family(shape, kind, samples, seed, links, warnings)


def _agents_and_links(
    topology: GraphLike, agents: int | None, kind: Population
) -> tuple[int, tuple[tuple[int, int], ...]]:
    hears = wiring_of(topology).hears
    if agents not in (None, len(hears)):
        raise InputError(f"the topology has {counted(len(hears), 'agent')}, not the {agents} given")
    if kind != "any":
        raise InputError(f"the kind {kind} together with a topology is not supported")
    return len(hears), tuple((j, i) for j, i in np.argwhere(hears.T).tolist() if i != j)


def check_exhaustive_limits(family: BaseFamily, q: int, advice: str) -> None:
    exponent = family.free_entry_count
    # The exponent is tested first, as the count itself may have billions of digits.
    if exponent >= MAX_NETWORKS.bit_length() or family.count > MAX_NETWORKS:
        limit = "2^32 networks"
    elif family.total_states > MAX_EXHAUSTIVE_STATES:
        limit = "2^44 states in all"
    else:
        return
    size = f"{readable(q)}^{exponent}"
    if exponent * q.bit_length() <= 128:
        size += f" = {family.count:,}"
    raise LimitError(
        f"there are {size} such networks, too many to finish (the limit is {limit}); {advice}"
    )
