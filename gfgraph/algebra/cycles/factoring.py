"""Prime factors of p^n - 1, as far as tables, quick methods and the budget reach."""

from __future__ import annotations

import math
import subprocess
import sys
import tempfile
from contextlib import suppress
from functools import lru_cache
from pathlib import Path

import flint

from gfgraph.algebra.budget import Budget
from gfgraph.core.numbers.integers import decimal
from gfgraph.core.numbers.tables import known_divisors
from gfgraph.core.progress import task

# Up to these sizes FLINT factors, and proves primality, in a blink.
_QUICK_FACTOR_BITS = 64
_QUICK_PROOF_BITS = 400
_LONGEST_WAIT_SECONDS = 2_000_000

# The alarm ends the child even if its parent is killed first.
_CHILD = """
import signal, sys, flint
if hasattr(signal, "alarm"):
    signal.alarm(int(sys.argv[1]))
primes = [prime for prime, _ in flint.fmpz(sys.stdin.read()).factor()]
if all(prime.is_prime() for prime in primes):
    print(*primes)
"""

_found: dict[int, frozenset[int]] = {}


@lru_cache(maxsize=1024)
def quick_factors(prime: int, exponent: int) -> tuple[frozenset[int], tuple[int, ...]]:
    """Proved prime factors of prime^exponent - 1, and the parts that are left, smallest first."""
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
    """Numbers whose product is `value`. A wrong hint does no harm."""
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
    """The prime factors, from a child process: FLINT's factoring cannot be interrupted."""
    if number not in _found:
        digits = decimal(number)
        with task(f"Factoring a {len(digits):,}-digit divisor of {origin}"):
            output = _run_child(digits, budget.left) if budget.left > 0 else ""
        primes = frozenset(int(flint.fmpz(word)) for word in output.split())
        if not _is_product_of(number, primes):
            raise budget.spent(f"a {len(digits):,}-digit divisor of {origin} was not factored")
        _found[number] = primes
    return _found[number]


def _is_product_of(number: int, primes: frozenset[int]) -> bool:
    for prime in primes:
        while number % prime == 0:
            number //= prime
    return number == 1


def _run_child(digits: str, seconds: float) -> str:
    seconds = min(seconds, _LONGEST_WAIT_SECONDS)
    with (
        tempfile.TemporaryDirectory() as folder,
        subprocess.Popen(
            [sys.executable, "-c", _CHILD, str(math.ceil(seconds) + 1)],
            cwd=folder,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            text=True,
            start_new_session=True,  # Ctrl-C reaches the parent alone, which then tidies up
        ) as child,
    ):
        try:
            return child.communicate(digits, timeout=seconds)[0]
        except subprocess.TimeoutExpired:
            return ""
        finally:
            if child.poll() is None:
                _kill(child)


def _kill(child: subprocess.Popen[str]) -> None:
    """End the child and remove the files of its quadratic sieve."""
    import psutil

    open_files = []
    with suppress(psutil.Error):
        open_files = [Path(file.path) for file in psutil.Process(child.pid).open_files()]
    child.kill()
    child.wait()
    for path in open_files:
        if path.name.startswith("siqs"):
            path.unlink(missing_ok=True)
