"""The paper's quantities, as users see them."""

from __future__ import annotations

from typing import Any

from gfgraph.algebra.linear.single_map import SingleMap
from gfgraph.core.display import display
from gfgraph.core.errors import CrossCheckError, InputError
from gfgraph.core.lazy import cached_property
from gfgraph.core.numbers.polynomials import Factorization, Polynomial, parse_polynomial
from gfgraph.core.progress import progress_task
from gfgraph.core.results import NotComputed
from gfgraph.core.stable_pickle import StablePickle
from gfgraph.core.values.arrays import Rows, as_rows
from gfgraph.core.values.elements import ElementReader
from gfgraph.models import Model, model_of


class Derivation(StablePickle):
    """The objects in the paper's argument, for one matrix A over a field: `Analysis.algebra`.

    Each value is computed when first read. Polynomials have the highest degree first. With delays,
    A is the matrix that steps the whole history. `block_row_sums`, `W1` and `Q` are None unless the
    network is linear and has no clusters.
    """

    def __init__(self, model: Model, route: SingleMap) -> None:
        self._model, self._route, self._argument = model, route, route.argument

    @property
    def characteristic_polynomial(self) -> Polynomial:
        """The characteristic polynomial P_A."""
        return self._argument.characteristic_polynomial

    @property
    def minimal_polynomial(self) -> Polynomial | None:
        """The minimal polynomial of A; None if it was not found within the budget."""
        return self._minimal[0]

    @cached_property
    def _minimal(self) -> tuple[Polynomial | None, str | None]:
        """The pair (minimal polynomial of A, None), or (None, the reason why it is not computed).

        The polynomial is a tuple of coefficients, highest degree first.
        """
        try:
            return self._route.minimal_polynomial, None
        except NotComputed as reason:
            return None, display("reason_text", reason)

    @property
    def rank(self) -> int:
        """The rank of A."""
        return self._route.rank

    @property
    def f_A(self) -> Polynomial:
        """P_A without its power of λ. Its degree is the dimension of the set of cyclic states."""
        return self._argument.f_A

    @property
    def P_Q(self) -> Polynomial | None:
        """The characteristic polynomial of A on W, the states that stay in S; None without any."""
        return self._argument.P_Q

    @property
    def sync_set_invariant(self) -> bool:
        """Whether every state of S, in which the agents agree, steps to a state of S."""
        return self._argument.sync_set_invariant

    @property
    def d(self) -> int | None:
        """The dimension of W; None if an offset leaves W empty."""
        return self._argument.d

    @property
    def block_row_sums(self) -> tuple[Rows, ...] | None:
        """The m x m matrices A_1, ..., A_n, where A_i is the sum of the blocks in agent i's row.

        Each is a tuple of rows. The value is None without agents, and with an offset, delays,
        clusters or a formation.
        """
        if not self._model.is_paper_setting:
            return None
        m = self._model.agent_dimension
        return tuple(map(as_rows, self._argument.row_sums.reshape(-1, m, m)))

    @property
    def W1(self) -> Rows | None:
        """A basis of the common values whose orbits stay in S, as rows in reduced echelon form."""
        return as_rows(self._argument.W1.rows) if self._model.is_paper_setting else None

    @property
    def Q(self) -> Rows | None:
        """The matrix of A_1 in the basis `W1`: with that basis as the columns of V, A_1 V = V Q."""
        return as_rows(self._argument.Q) if self._model.is_paper_setting else None

    @property
    def theorem1(self) -> bool | None:
        """Whether P_A = λ^(N-m) P_(A_1); None where S is not invariant."""
        return self._confirmed("Theorem 1", self._argument.theorem1)

    @property
    def theorem2(self) -> bool:
        """Whether P_A = λ^(N-d) P_Q."""
        return bool(self._confirmed("Theorem 2", self._argument.theorem2))

    def factor(self, polynomial: Polynomial | str) -> Factorization:
        """Factor a polynomial over the network's field into monic irreducible polynomials.

        Args:
            polynomial: Its coefficients, highest degree first, or text such as "x^2 + 1".

        Returns:
            Pairs (factor, multiplicity) by rising degree, where a factor is a tuple of
                coefficients, highest degree first. The leading coefficient is dropped.

        Raises:
            InputError: The polynomial cannot be read, or is zero over the field.
        """
        field = self._route.gf.field
        given = parse_polynomial(polynomial, "the polynomial")
        elements = tuple(
            ElementReader(field).vector(given, "the polynomial", (len(given),)).tolist()
        )
        if not any(elements):
            raise InputError(f"the polynomial is zero over {field}, so it has no factorization")
        with progress_task("Factoring a polynomial", blocking=len(given) > 500):
            return self._route.gf.ring.factor(elements)

    def _confirmed(self, name: str, holds: bool | None) -> bool | None:
        """Return `holds` unchanged, after checking it against the direct test of synchronization.

        `holds` is whether the network synchronizes by the theorem `name`, such as "Theorem 1", or
        None if that does not apply. Raises `CrossCheckError` if the direct test, whether the agents
        agree after N steps from every start, gives the opposite.
        """
        if holds not in (None, self._route.synchronizes):
            raise CrossCheckError(
                f"{name} gives {holds}, but D A^N = 0 gives {not holds}. This is a bug."
            )
        return holds

    def _values(self) -> dict[str, Any]:
        return {"network": self._model.source, "budget": self._route.budget}

    @classmethod
    def _from_values(cls, values: dict[str, Any]) -> Derivation:
        model: Any = model_of(values["network"])
        return cls(model, SingleMap(model.system, values["budget"]))

    def __repr__(self) -> str:
        return f"<Derivation for {self._model.source!r}>"
