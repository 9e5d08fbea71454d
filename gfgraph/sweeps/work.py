"""What a worker does with a range of numbers."""

from __future__ import annotations

from dataclasses import dataclass

from gfgraph.sweeps.batch import run_batch
from gfgraph.sweeps.chunks import Chunk
from gfgraph.sweeps.claims import Claim
from gfgraph.sweeps.family import Numbered
from gfgraph.sweeps.thorough import Test, analyzed

MOST_CHUNKS = 2**16


@dataclass(frozen=True)
class Work:
    family: Numbered
    claim: Claim | Test | None
    in_batch: bool

    @property
    def chunk_size(self) -> int:
        """A fraction of a second's work, and the same for every engine."""
        family = self.family
        if self.in_batch:
            size = max(256, min(2**16 if family.quick_entries else 2**10, 2**24 // family.states))
        elif family.method == "both":
            size = min(256, 2**21 // family.states)
        else:
            size = 2**12 // family.states.bit_length() ** 2
        return max(1, size, family.count // MOST_CHUNKS)

    def run(self, numbers: range) -> Chunk:
        family, claim = self.family, self.claim
        if self.in_batch:
            chunk = run_batch(family, numbers)
        else:
            test = None if isinstance(claim, Claim) else claim
            chunk = Chunk.of(numbers, analyzed(family, numbers, test))
        chunk = family.checked(chunk)
        return self.with_sparsest(claim.judged(chunk) if isinstance(claim, Claim) else chunk)

    def with_sparsest(self, chunk: Chunk) -> Chunk:
        refuting = chunk.where(lambda outcome: outcome.claim is False)
        if not len(refuting):
            return chunk
        if self.in_batch:
            weights = (self.family.entries(refuting) != 0).sum(axis=0).tolist()
        else:
            weights = [self.family.nonzero_entries(number) for number in refuting.tolist()]
        least = min(weights)
        return chunk._replace(sparsest=(least, int(refuting[weights.index(least)])))
