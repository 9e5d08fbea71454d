"""Prime factors of p^n - 1, as far as tables, quick methods and the budget reach."""

from __future__ import annotations

import math
import tempfile
from contextlib import suppress
from functools import lru_cache
from pathlib import Path

import flint

from gfgraph.core.budget import Budget
from gfgraph.core.child_processes import ChildFailure, ChildTimeout, run_child
from gfgraph.core.numbers.integers import decimal_digits, split_power
from gfgraph.core.numbers.tables import known_divisors
from gfgraph.core.progress import progress_task
from gfgraph.core.results import NotComputed

# Up to these sizes FLINT factors, and proves primality, in a blink.
_QUICK_FACTOR_BITS = 64
_QUICK_PROOF_BITS = 400

_CHILD = """
import sys, flint
primes = [prime for prime, _ in flint.fmpz(sys.stdin.read()).factor()]
if all(prime.is_prime() for prime in primes):
    print(*primes)
"""

_found: dict[int, frozenset[int]] = {}


@lru_cache(maxsize=1024)
def quick_factors(prime: int, exponent: int) -> tuple[frozenset[int], tuple[int, ...]]:
    """Factor prime^exponent - 1, for an exponent of 1 or more, by quick methods alone.

    Returns:
        The prime factors that were proved, without multiplicities, and the divisors left
        unfactored, smallest first. Every other prime factor divides one of those.
    """
    primes: set[int] = set()
    hard: list[int] = []
    for divisor in (d for d in range(1, exponent + 1) if exponent % d == 0):
        value = int(flint.fmpz_poly.cyclotomic(divisor)(prime))
        hints = known_divisors(prime**divisor - 1) if value >> _QUICK_FACTOR_BITS else []
        for part in _split(value, hints):
            number = flint.fmpz(part)
            if part.bit_length() <= _QUICK_FACTOR_BITS:
                primes.update(int(factor) for factor, _ in number.factor())
            elif part.bit_length() <= _QUICK_PROOF_BITS and number.is_prime():
                primes.add(part)
            else:
                hard.append(part)
    return frozenset(primes), tuple(sorted(hard))


def _split(value: int, hints: list[int]) -> list[int]:
    """Return numbers whose product is the positive `value`, split off by gcds.

    The gcds are with the `hints`, which are suspected divisors and may be wrong, and with the
    product of the primes below 10,000. The numbers need not be prime, and the last may be 1.
    """
    parts = []
    for hint in (*hints, _small_primorial()):
        while (common := math.gcd(value, hint)) > 1:
            parts.append(common)
            value //= common
    return [*parts, value]


@lru_cache(maxsize=1)
def _small_primorial() -> int:
    return int(flint.fmpz.primorial_ui(10_000))


def slow_factors(number: int, origin: str, budget: Budget) -> frozenset[int]:
    """Return the prime factors of `number`, or raise NotComputed once the budget is spent.

    They come from a child process, since FLINT's factoring cannot be interrupted. `origin` names,
    for messages, what the number divides, as in "2^521 - 1".

    NotComputed is also raised if the child fails or proves no factors. Results are cached for the
    life of the process, and a cached one needs no budget.
    """
    if number not in _found:
        digits = decimal_digits(number)
        what = f"a {len(digits):,}-digit divisor of {origin}"
        if budget.left <= 0:
            raise budget.refusal(f"{what} was not factored")
        try:
            with progress_task(f"Factoring {what}"), tempfile.TemporaryDirectory() as folder:
                output, _ = run_child(
                    "FLINT", _CHILD, digits.encode(), budget.left, _remove_sieve, cwd=folder
                )
        except ChildTimeout:
            raise budget.refusal(f"{what} was not factored") from None
        except (ChildFailure, OSError) as error:
            raise NotComputed(f"{what} was not factored: {error}") from None
        primes = frozenset(int(flint.fmpz(word)) for word in output.decode().split())
        if not _is_product_of(number, primes):
            raise NotComputed(f"FLINT gave no proved factors of {what}")
        _found[number] = primes
    return _found[number]


def _is_product_of(number: int, primes: frozenset[int]) -> bool:
    """Return whether the positive `number` has no prime factor outside `primes`."""
    for prime in primes:
        number = split_power(number, prime)[0]
    return number == 1


def _remove_sieve(process: int) -> None:
    """Delete the files that FLINT's quadratic sieve holds open in the process with this id.

    The sieve keeps them outside its working folder.
    """
    import psutil

    with suppress(psutil.Error, OSError):
        for file in psutil.Process(process).open_files():
            if Path(file.path).name.startswith("siqs"):
                Path(file.path).unlink()
