"""The networks of a sweep, each known by its number, so that a range stands for many."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from gfgraph.build.draws import Draws
from gfgraph.build.sampling import ADJECTIVES, draw_matrix
from gfgraph.build.shapes import Kind, Shape, count_networks, make_shape
from gfgraph.build.wiring import wiring_of
from gfgraph.core.errors import InputError, LimitError
from gfgraph.core.lazy import cached_property
from gfgraph.core.limits import AUTO_ENUMERATION_STATES
from gfgraph.core.numbers.field import element_dtype
from gfgraph.core.numbers.integers import counted, decimal, readable, whole_number
from gfgraph.core.values.arguments import one_of
from gfgraph.core.values.arrays import Array
from gfgraph.models.network import Network

MAX_NETWORKS = 2**32
MAX_EXHAUSTIVE_STATES = 2**44
"""In all the networks together."""


@dataclass(frozen=True)
class Family:
    shape: Shape
    kind: Kind
    samples: int | None
    seed: int | None
    links: tuple[tuple[int, int], ...] | None
    """Each (j, i) with i ≠ j where agent i may hear agent j; None if all may."""

    @property
    def count(self) -> int:
        return self.samples or self.shape.field.order**self.free_entries

    @property
    def free_entries(self) -> int:
        if self.links is None:
            return self.shape.size**2
        return (self.shape.agents + len(self.links)) * self.shape.agent_dimension**2

    @cached_property
    def states(self) -> int:
        """Of each network."""
        return self.shape.field.order**self.shape.size

    @property
    def method(self) -> Literal["both", "algebra"]:
        """What "auto" chooses, except that free memory must not sway the result."""
        return "both" if self.states <= AUTO_ENUMERATION_STATES else "algebra"

    def network(self, number: int) -> Network:
        return Network(self._matrix(number), field=self.shape.field, agents=self.shape.agents)

    def checked_number(self, value: Any) -> int:
        number = whole_number(value, "the number of a network")
        if number >= self.count:
            raise InputError(f"the networks of this sweep are numbered 0 to {self.count - 1:,}")
        return number

    def expected_counts(self) -> dict[str, int]:
        """The counts that are known beforehand."""
        if self.samples is None and self.links is None:
            return {
                "synchronizing": count_networks(self.shape, "sync"),
                "consensus": count_networks(self.shape, "consensus"),
            }
        names = {"any": (), "sync": ("synchronizing",), "consensus": ("synchronizing", "consensus")}
        return dict.fromkeys(names[self.kind], self.count)

    def settings(self) -> dict[str, Any]:
        """All that defines the family, as JSON."""
        field = self.shape.field
        return {
            "field": field.order,
            "modulus": field.modulus and list(field.modulus),
            "agents": self.shape.agents,
            "agent_dimension": self.shape.agent_dimension,
            "links": None if self.links is None else [[j + 1, i + 1] for j, i in self.links],
            "kind": self.kind,
            "samples": None if self.samples is None else decimal(self.samples),
            "seed": None if self.seed is None else decimal(self.seed),
        }

    def __str__(self) -> str:
        which = counted(
            self.count, f"{'random ' * bool(self.samples)}{ADJECTIVES[self.kind]}network"
        )
        links = "" if self.links is None else f", on {counted(len(self.links), 'link')}"
        if self.seed is None:
            return f"All {which} of {self.shape}{links}"
        return f"{which} of {self.shape}{links}, seed {decimal(self.seed)}"

    def _matrix(self, number: int) -> Array:
        field, size = self.shape.field, self.shape.size
        if self.seed is None:
            entries = number // self._place_values % field.order
        elif self.links is None:
            return draw_matrix(Draws(self.seed, number), self.shape, self.kind)
        else:
            entries = Draws(self.seed, number).elements(field, 1, self.free_entries)[0]
        matrix: Array = np.zeros((size, size), dtype=element_dtype(field))
        matrix[self._free] = entries
        return matrix

    @cached_property
    def _place_values(self) -> Array:
        return self.shape.field.order ** np.arange(self.free_entries, dtype=np.int64)[::-1]

    @cached_property
    def _free(self) -> Array:
        agents, m = self.shape.agents, self.shape.agent_dimension
        hears = np.eye(agents, dtype=bool) | (self.links is None)
        for speaker, listener in self.links or ():
            hears[listener, speaker] = True
        return hears.repeat(m, axis=0).repeat(m, axis=1)


def make_family(
    *,
    field: Any,
    modulus: Any,
    agents: int | None,
    dimension: int,
    topology: Any,
    samples: int | None,
    kind: Kind,
    seed: int | None,
) -> Family:
    one_of(kind, Kind, "kind")
    links = None
    if topology is not None:
        agents, links = _wired(topology, agents, kind)
    if agents is None:
        raise InputError("give the number of agents (--agents), or a topology (--topology)")
    shape = make_shape(field, agents, dimension, modulus)
    if samples is None:
        if kind != "any" or seed is not None:
            raise InputError(
                f"{'a seed' if kind == 'any' else 'the kind ' + kind} is for samples (--samples); "
                "a sweep of all networks counts every kind, and draws nothing"
            )
        return _finishable(Family(shape, kind, None, None, links))
    samples = whole_number(samples, "samples", least=1)
    if samples > MAX_NETWORKS:
        raise LimitError(f"{readable(samples)} samples are more than the limit of 2^32")
    return Family(shape, kind, samples, 0 if seed is None else whole_number(seed, "seed"), links)


def _wired(
    topology: Any, agents: int | None, kind: Kind
) -> tuple[int, tuple[tuple[int, int], ...]]:
    hears = wiring_of(topology).hears
    if agents not in (None, len(hears)):
        raise InputError(f"the topology has {counted(len(hears), 'agent')}, not the {agents} given")
    if kind != "any":
        raise InputError(f"the kind {kind} together with a topology is not supported")
    return len(hears), tuple((j, i) for j, i in np.argwhere(hears.T).tolist() if i != j)


def _finishable(family: Family) -> Family:
    q, exponent = family.shape.field.order, family.free_entries
    # The exponent is tested first, as the count itself may have billions of digits.
    if exponent >= MAX_NETWORKS.bit_length() or family.count > MAX_NETWORKS:
        limit = "2^32 networks"
    elif family.count * family.states > MAX_EXHAUSTIVE_STATES:
        limit = "2^44 states in all"
    else:
        return family
    size = f"{readable(q)}^{exponent}"
    if exponent * q.bit_length() <= 128:
        size += f" = {family.count:,}"
    raise LimitError(
        f"there are {size} such networks, too many to finish (the limit is {limit}); draw some "
        "with --samples K (in Python, samples=)"
    )
