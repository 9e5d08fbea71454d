import itertools
import random

import numpy as np
import pytest

from gfgraph.algebra.rings.residues import ModularArithmetic


@pytest.mark.parametrize(
    "n", [6, 2**20, 2**20 + 1, 2**31, 2**31 + 1, 2**32, 2**40 + 1, 2**50 - 1, 2**50, 2**64, 3**200]
)
@pytest.mark.parametrize("size", [2, 40])
def test_products_are_exact(n, size):
    rng, zn = random.Random(n), ModularArithmetic(n)
    entries = [rng.choice([n - 1, n - 2, rng.randrange(n)]) for _ in range(3 * size * size)]
    a, b, c = np.array(entries, dtype=object).reshape(3, size, size)
    x, y, z = map(zn.array, (a, b, c))
    assert zn.multiply(x, y).tolist() == (a.dot(b) % n).tolist()
    assert zn.add_times(x, y, z).tolist() == ((a + b * c) % n).tolist()
    assert zn.add_times(x, -y, z).tolist() == ((a - b * c) % n).tolist()


@pytest.mark.parametrize("n", [4, 12, 30])
def test_a_kernel_lists_each_solution_once(n):
    rng, zn = np.random.default_rng(n), ModularArithmetic(n)
    vectors = np.array(list(itertools.product(range(n), repeat=3)))
    for _ in range(30):
        equations = rng.integers(n, size=(2, 3)) * rng.integers(n, size=(2, 3)) % n
        kernel = zn.kernel(equations)
        weights = np.array(list(itertools.product(*map(range, zn.radices(kernel)))))
        solutions = vectors[~(vectors @ equations.T % n).any(axis=1)]
        assert sorted((weights @ kernel.rows % n).tolist()) == solutions.tolist()
