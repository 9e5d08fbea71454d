"""Check the output of `gfgraph analyze FILE --json --certificate` over a prime field.

Run it as `python check_certificate.py result.json`. It uses nothing of gfgraph, and confirms the
characteristic polynomial, dim C_A, both verdicts and the synchronization time.
"""

import json
import sys
from itertools import product
from pathlib import Path


def require(holds: object, claim: str) -> None:
    if not holds:
        sys.exit(f"REJECTED: it is false that {claim}")


require(len(sys.argv) == 2, "one JSON file was given")
result = json.loads(Path(sys.argv[1]).read_bytes())
system, chains = result["system"], result["certificate"]
require(chains and "modulus" not in system, "this is a certificate over a prime field")
require(("modes" in system) == ("switching" in system), "the modes act in a given sequence")
numbers = [x for chain in chains for x in chain["start"] + chain["polynomial"]]
require(all(isinstance(x, int) for x in numbers), "the certificate holds only integers")
p, modes = system["field"], system.get("modes") or [system.get("lags") or system["matrix"]]
sequence = [k - 1 for k in system.get("switching", [1])]
modes = [mode if isinstance(mode[0][0], list) else [mode] for mode in modes]  # each as its lags
N = len(modes[0][0])
n = system.get("agents") or 1
m = N // n
delays = system.get("delays", [[0] * n] * n)
delays = delays if isinstance(delays[0][0], list) else [delays] * len(modes)
b, theta = system.get("offset", [0] * N), system.get("formation", [0] * N)
clusters = [[agent - 1 for agent in c] for c in system.get("clusters", [range(1, n + 1)])]
affine = "offset" in system or "formation" in system
lags = [(k, lag, matrix) for k in sequence for lag, matrix in enumerate(modes[k])]
entries = product(lags, range(N), range(N))
ages = [lag + delays[k][i // m][j // m] for (k, lag, matrix), i, j in entries if matrix[i][j]]
size = N * (1 + max(ages, default=0))
require(p**size * len(sequence) == int(result["states"]), "the number of states is right")


def step(vector: list[int], k: int) -> list[int]:
    """Apply mode k to (c, x(t), x(t - 1), ...), where c is 1 for a state and 0 for a difference."""
    c, *x = vector
    new = [c * entry for entry in b]
    for lag, matrix in enumerate(modes[k]):
        for i, row in enumerate(matrix):
            ages = [lag + age for age in delays[k][i // m]]
            new[i] += sum(a * x[ages[j // m] * N + j] for j, a in enumerate(row) if a)
    return [c, *(entry % p for entry in new), *x[:-N]]


def agrees(vector: list[int]) -> bool:
    x = [(entry - vector[0] * t) % p for entry, t in zip(vector[1:], theta, strict=False)]
    return all(x[i * m : i * m + m] == x[c[0] * m : c[0] * m + m] for c in clusters for i in c)


basis: list[tuple[int, list[int]]] = []
P, cyclic, time, synchronizes, rests = [1], -affine, 0, True, True
for chain in chains:
    g, vector = chain["polynomial"], [0] * (not affine) + chain["start"]
    require(len(vector) == size + 1 and g[0] == 1, "each start is whole, and each g is monic")
    lasts = g[-1] % p != 0
    require(lasts or not any(g[1:]), "each g is a power of λ, or has a constant term")
    total = [0] * len(vector)
    for rounds, coefficient in enumerate(g[:0:-1]):
        total = [t + coefficient * x for t, x in zip(total, vector, strict=True)]
        row = [x % p for x in vector]
        for pivot, other in basis:
            row = [(x - row[pivot] * y) % p for x, y in zip(row, other, strict=True)]
        require(any(row), "the walks are independent")
        pivot = next(place for place, x in enumerate(row) if x)
        basis.append((pivot, [x * pow(row[pivot], -1, p) % p for x in row]))
        for phase, k in enumerate(sequence):
            if not agrees(vector):
                synchronizes = synchronizes and not lasts
                time = max(time, rounds * len(sequence) + phase + 1)
            before, vector = vector, step(vector, k)
            rests = rests and (vector == before or not lasts)
    require(not any((t + x) % p for t, x in zip(total, vector, strict=True)), "each g(A) v = 0")
    cyclic += len(g) - 1 if lasts else 0
    terms = range(len(P) + len(g) - 1)
    P = [sum(a * P[d - i] for i, a in enumerate(g) if 0 <= d - i < len(P)) % p for d in terms]
require(len(basis) == size + affine, "the walks span the space")

found: dict[str, object] = {"cyclic_dimension": cyclic}
if system.get("agents"):
    found["synchronizes"], found["consensus"] = synchronizes, synchronizes and rests
    found["synchronization_time"] = time if synchronizes else None
if result.get("algebra"):
    result["characteristic_polynomial"] = result["algebra"]["characteristic_polynomial"]
    # With c, the product has one more factor λ - 1. The quotient is made of the running sums.
    quotient = [sum(P[:end]) % p for end in range(1, len(P))]
    found["characteristic_polynomial"] = quotient if affine else P
for name, value in found.items():
    require(result[name] == value, f"{name} is {result[name]}")
    print(f"confirmed: {name} = {json.dumps(value)}")
