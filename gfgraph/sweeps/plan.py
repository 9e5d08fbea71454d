"""A plan says how a sweep is cut into chunks, and what a worker does with each."""

from __future__ import annotations

from dataclasses import dataclass

from gfgraph.sweeps.batch import run_batch
from gfgraph.sweeps.chunks import Chunk
from gfgraph.sweeps.claims import Claim
from gfgraph.sweeps.family import BaseFamily
from gfgraph.sweeps.full_analysis import ClaimFunction, analyze_networks

MAX_CHUNKS = 2**16


@dataclass(frozen=True)
class SweepPlan:
    """All that a worker needs in order to compute any chunk of a sweep."""

    family: BaseFamily
    claim: Claim | ClaimFunction | None
    """The parsed text of the claim, the user's function, or None for no claim."""
    in_batch: bool
    """Whether the compiled kernels are used; if not, every network goes through `analyze`."""

    @property
    def chunk_size(self) -> int:
        """How many networks a worker takes at once: at least 1, and the same on every machine.

        It aims at a fraction of a second's work, but is at least `family.count` // 2^16, so that a
        large family does not have too many chunks.
        """
        family = self.family
        if self.in_batch:
            # Samples of a kind are drawn one by one in Python, which is slow beside the kernels.
            largest = 2**16 if family.scope.drawn_from == "any" else 2**10
            size = max(256, min(largest, 2**24 // family.states))
        elif family.method == "both":
            size = min(256, 2**21 // family.states)
        else:
            size = 2**12 // family.states.bit_length() ** 2
        return max(1, size, family.count // MAX_CHUNKS)

    def run(self, numbers: range) -> Chunk:
        """Analyze the networks `numbers`, test the claim on them, and return their outcomes.

        `numbers` is a nonempty range, with step 1, of the family's network numbers. The chunk's
        `sparsest` is filled in if the claim fails on any. A failed cross-check is recorded in the
        network's outcome, but an undecided verdict or claim raises `LimitError` or `InputError`.
        """
        family, claim = self.family, self.claim
        if self.in_batch:
            chunk = run_batch(family, numbers)
        else:
            test = None if isinstance(claim, Claim) else claim
            chunk = Chunk.of(numbers, analyze_networks(family, numbers, test))
        chunk = family.cross_check(chunk)
        return self.with_sparsest(claim.evaluate(chunk) if isinstance(claim, Claim) else chunk)

    def with_sparsest(self, chunk: Chunk) -> Chunk:
        """Return a copy of `chunk` whose `sparsest` names its sparsest counterexample to the claim.

        That is the pair (count of nonzero entries, network's number) which is least among the
        outcomes whose `claim` is False. If there are none, `chunk` itself is returned.
        """
        refuting = chunk.counterexamples()
        if not len(refuting):
            return chunk
        if self.in_batch:
            weights = (self.family.entries(refuting) != 0).sum(axis=0).tolist()
        else:
            weights = [self.family.nonzero_entries(number) for number in refuting.tolist()]
        least = min(weights)
        return chunk._replace(sparsest=(least, int(refuting[weights.index(least)])))
