"""A family holds the networks of a sweep and numbers them, so that a range stands for many."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np

from gfgraph.analysis import Topology
from gfgraph.build.sampling import draw_matrix
from gfgraph.build.seeded_random import SeededRandom
from gfgraph.build.shapes import Population, Shape, count_networks, make_shape
from gfgraph.build.wiring import wiring_of
from gfgraph.core.errors import InputError, LimitError
from gfgraph.core.lazy import cached_property
from gfgraph.core.limits import AUTO_ENUMERATION_STATES
from gfgraph.core.numbers.field import Field, element_dtype
from gfgraph.core.numbers.integers import check_integer, decimal_digits, format_integer, pluralize
from gfgraph.core.results import Note
from gfgraph.core.typing import FieldLike, GraphLike, PolynomialLike
from gfgraph.core.values.arguments import check_choice
from gfgraph.core.values.arrays import Array
from gfgraph.models.network import Network
from gfgraph.models.stepping.affine import place_values
from gfgraph.present.sweep_text import SweepScope
from gfgraph.sweeps.chunks import Chunk

MAX_NETWORKS = 2**32
MAX_EXHAUSTIVE_STATES = 2**44
"""The most states that all the networks of an exhaustive sweep may have together."""
_MAX_PLANE_WIDTH = 512
_SAMPLE_ADVICE = "draw some with --samples K in place of --all (in Python, samples=)"


class BaseFamily(ABC):
    """The networks of one sweep, numbered from 0 to `count` - 1 and made on demand."""

    warnings: tuple[Note, ...]
    """The warnings on how the file or graph that defines the family was read."""

    @property
    @abstractmethod
    def scope(self) -> SweepScope:
        """The field, the size and the choice of the networks, as plain values for printing."""

    @property
    @abstractmethod
    def count(self) -> int:
        """The number of networks."""

    @property
    @abstractmethod
    def free_entry_count(self) -> int:
        """How many field elements, matrix entries or parameters, determine one network."""

    @property
    @abstractmethod
    def states(self) -> int:
        """The greatest number of states that one of the networks can have."""

    @property
    @abstractmethod
    def batch_shape(self) -> Shape | None:
        """The field and size, if each network is one matrix over a field; else None."""

    @abstractmethod
    def network(self, number: int) -> Network:
        """Return the network with this number, from 0."""

    @abstractmethod
    def entries(self, numbers: Array) -> Array:
        """Return the matrices of the networks `numbers`, in the form that the batch kernels take.

        The array is uint16 and has N² rows. Column k holds the matrix of `numbers[k]`, row by row.
        """

    @abstractmethod
    def nonzero_entries(self, number: int) -> int:
        """Return how many entries are nonzero in the matrices of the network with this number."""

    def settings(self) -> dict[str, Any]:
        """Return the JSON values that define the family; a saved sweep resumes only if they match.

        The keys are `field` (its size), `modulus` (a list of coefficients, or None), `agents`,
        `agent_dimension`, `links` (None, unless a subclass fills it in), `kind` ("any", "sync" or
        "consensus"), `samples` and `seed`. The last two are decimal strings, or None if every
        network is taken. Over a ring, `field` is None and the key `ring` has its size.
        """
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
            "samples": None if seed is None else decimal_digits(self.count),
            "seed": None if seed is None else decimal_digits(seed),
        }

    @abstractmethod
    def definition(self) -> Any:
        """Return all that defines the family, in values that a pickle may hold."""

    @property
    def has_plane(self) -> bool:
        """Whether there are two parameters, with few enough values to draw each pair's verdict."""
        return len(self.scope.parameters) == 2 and self.scope.scalars.order <= _MAX_PLANE_WIDTH

    @property
    def has_periods(self) -> bool:
        """Whether the networks have periods; under arbitrary switching they have none."""
        return True

    @property
    def conditions(self) -> tuple[str, ...] | None:
        """Polynomials in the parameters that all vanish iff it synchronizes; None if unknown."""
        return None

    @property
    def method(self) -> Literal["both", "algebra"]:
        """The routes that "auto" chooses, except that free memory must not sway the choice."""
        return "both" if self.states <= AUTO_ENUMERATION_STATES else "algebra"

    @property
    def total_states(self) -> int:
        """The number of states to visit in all the networks together, which measures the work."""
        return self.count * self.states

    def expected_counts(self) -> dict[str, int]:
        """Return those of the counts "synchronizing" and "consensus" that are known beforehand."""
        return {}

    def cross_check(self, chunk: Chunk) -> Chunk:
        """Return the chunk, with a disagreement wherever it contradicts what the family knows."""
        return chunk

    def solutions(self, numbers: list[int]) -> tuple[tuple[int, ...], ...] | None:
        """Return the parameters' values for each of these networks; None without parameters."""
        return None


@dataclass(frozen=True)
class Family(BaseFamily):
    """All the matrices of one size, or uniform samples of them, perhaps only on given links.

    Without samples, a network's number is its free entries, row by row, read in base q. Old pickles
    name this class and its fields, so they cannot be renamed.
    """

    shape: Shape
    kind: Population
    """Which networks the samples are drawn from."""
    samples: int | None
    """How many networks are drawn; None for all of them in order."""
    seed: int | None
    """The seed of the samples; None without samples."""
    links: tuple[tuple[int, int], ...] | None
    """Each (j, i) with i ≠ j where agent i may hear agent j; None if all may."""
    warnings: tuple[Note, ...] = field(default=(), compare=False)

    @property
    def scope(self) -> SweepScope:
        """The field, the size and the choice of the matrices, as plain values for printing."""
        shape, links = self.shape, None if self.links is None else len(self.links)
        size = shape.field, shape.agents, shape.agent_dimension
        return SweepScope(*size, self.count, self.kind, self.seed, links)

    @property
    def count(self) -> int:
        return self.samples or self.shape.field.order**self.free_entry_count

    @property
    def free_entry_count(self) -> int:
        """How many entries of a matrix the links allow to be nonzero."""
        if self.links is None:
            return self.shape.size**2
        return (self.shape.agents + len(self.links)) * self.shape.agent_dimension**2

    @cached_property
    def states(self) -> int:
        return self.shape.field.order**self.shape.size

    @property
    def batch_shape(self) -> Shape:
        return self.shape

    def network(self, number: int) -> Network:
        return Network(self._matrix(number), field=self.shape.field, agents=self.shape.agents)

    def entries(self, numbers: Array) -> Array:
        """Return many networks' N x N matrices, as a uint16 array of shape (N², len(numbers)).

        `numbers` is a flat integer array of network numbers, from 0. Column k is the matrix of
        `self.network(numbers[k])`, row by row. The field must have at most 2^16 elements, and the
        numbers must be below 2^32; neither is checked.
        """
        order, count = self.shape.field.order, self.free_entry_count
        entries = np.zeros((self._free_mask.size, len(numbers)), np.uint16)
        missing = np.full(len(numbers), self.seed is not None)
        if self.seed is None:
            entries[self._free_mask.ravel()] = to_digits(numbers, order, count)
        elif self.kind == "any":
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
        """Return how many of the networks must be "synchronizing" and reach "consensus", if known.

        For all the matrices of a size, a closed formula gives both keys. Samples that are drawn
        from the synchronizing networks give the first, and samples from those with consensus give
        both, as the number of samples. Otherwise the dict is empty.
        """
        if self.samples is None and self.links is None:
            return {
                "synchronizing": count_networks(self.shape, "sync"),
                "consensus": count_networks(self.shape, "consensus"),
            }
        names = {"any": (), "sync": ("synchronizing",), "consensus": ("synchronizing", "consensus")}
        return dict.fromkeys(names[self.kind], self.count)

    def settings(self) -> dict[str, Any]:
        """Return the JSON values that define the family, with its links counted from 1."""
        links = None if self.links is None else [[j + 1, i + 1] for j, i in self.links]
        return super().settings() | {"links": links}

    def definition(self) -> tuple[Any, ...]:
        """Return the family's fields as a tuple for a pickle, with the shape as a plain tuple."""
        return self.scope[:3], self.kind, self.samples, self.seed, self.links

    def _matrix(self, number: int) -> Array:
        """Return the N x N matrix of the network with this number, from 0.

        Without a seed, the digits of `number` in base q, the field's size, fill the entries that
        the links allow, row by row and most significant first. With a seed, the matrix is drawn at
        random from the seed and `number` alone.
        """
        field, size = self.shape.field, self.shape.size
        if self.seed is None:
            entries = number // place_values(field.order, self.free_entry_count) % field.order
        elif self.links is None:
            return draw_matrix(SeededRandom(self.seed, number), self.shape, self.kind)
        else:
            rng = SeededRandom(self.seed, number)
            (entries,) = rng.field_matrix(field, 1, self.free_entry_count)
        matrix: Array = np.zeros((size, size), dtype=element_dtype(field))
        matrix[self._free_mask] = entries
        return matrix

    @cached_property
    def _free_mask(self) -> Array:
        """A boolean array, of the shape of a network's matrix, that marks what may be nonzero.

        These are the diagonal blocks, and block (i, j) for each link from agent j to agent i. If
        `links` is None, all entries are marked.
        """
        agents, m = self.shape.agents, self.shape.agent_dimension
        hears = np.eye(agents, dtype=bool) | (self.links is None)
        for speaker, listener in self.links or ():
            hears[listener, speaker] = True
        return hears.repeat(m, axis=0).repeat(m, axis=1)


def to_digits(numbers: Array, base: int, count: int) -> Array:
    """Return the last `count` digits in `base` of each of `numbers`, with a column for each number.

    `numbers` is a flat array of integers from 0 to 2^32 - 1, and is not changed. The result has the
    shape (count, len(numbers)), with the most significant digit in row 0. It is uint32, or int64 if
    `base` is 2^32 or more.
    """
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
    topology: GraphLike | Topology | None = None,
    samples: int | None = None,
    kind: Population = "any",
    seed: int | None = None,
) -> Family:
    """Check the user's choice of matrices to sweep, and return their family.

    Args:
        field: The field of the entries, which must be given.
        agents: The number of agents; None takes it from `topology`.
        dimension: The number of coordinates that each agent holds.
        modulus: The polynomial that defines GF(p^k); None for the Conway polynomial.
        topology: A NetworkX graph or a `Topology`. Agent i may give weight only to itself, and to
            each j with an edge j -> i. None allows every link.
        samples: How many networks to draw; None takes them all.
        kind: Whether to draw from "any" network, those that "sync", or those with "consensus". It
            must be "any" without samples or with a topology.
        seed: The seed of the samples, by default 0. It must be None without samples.

    Raises:
        InputError: A value is invalid, or two do not go together.
        LimitError: There are over 2^32 networks or samples or, if all networks are taken, over 2^44
            states in all of them together.
    """
    check_choice(kind, Population, "kind")
    links = None
    warnings: tuple[Note, ...] = ()
    if topology is not None:
        nodes, hears, warnings = wiring_of(topology, "sweep")
        count = len(nodes)
        if agents not in (None, count):
            raise InputError(
                f"the topology has {pluralize(count, 'agent')}, not the {agents} given"
            )
        if kind != "any":
            raise InputError(f"the kind {kind} together with a topology is not supported")
        agents, links = count, tuple((j, i) for j, i in np.argwhere(hears.T).tolist() if i != j)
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
    samples = check_integer(samples, "samples", least=1)
    if samples > MAX_NETWORKS:
        raise LimitError(f"{format_integer(samples)} samples are more than the limit of 2^32")
    seed = 0 if seed is None else check_integer(seed, "seed")
    return Family(shape, kind, samples, seed, links, warnings)


def check_exhaustive_limits(family: BaseFamily, q: int, advice: str) -> None:
    """Raise `LimitError` if a family has over 2^32 networks, or over 2^44 states to visit in all.

    `q` is the size of the family's field or ring, for the message. `advice` ends the message with
    what to do instead.
    """
    exponent = family.free_entry_count
    # The exponent is tested first, as the count itself may have billions of digits.
    if exponent >= MAX_NETWORKS.bit_length() or family.count > MAX_NETWORKS:
        limit = "2^32 networks"
    elif family.total_states > MAX_EXHAUSTIVE_STATES:
        limit = "2^44 states in all"
    else:
        return
    size = f"{format_integer(q)}^{exponent}"
    if exponent * q.bit_length() <= 128:
        size += f" = {family.count:,}"
    raise LimitError(
        f"there are {size} such networks, too many to finish (the limit is {limit}); {advice}"
    )
