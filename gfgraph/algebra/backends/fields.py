"""Choose the arithmetic of a field, and refuse matrices that it could not finish."""

from __future__ import annotations

from functools import lru_cache

from gfgraph.algebra.backends.arithmetic import Arithmetic
from gfgraph.algebra.backends.binary_field import prime_arithmetic
from gfgraph.algebra.backends.extension_field import ExtensionArithmetic
from gfgraph.core.errors import LimitError
from gfgraph.core.numbers.field import Field

# (largest characteristic in bits, largest N k): BLAS, then FLINT's words, then big integers.
_SIZE_LIMITS = ((20, 8_000), (64, 2_000), (1_025, 500))


def arithmetic_for(field: Field, dimension: int = 1) -> Arithmetic:
    """Return the shared arithmetic of `field`, for square matrices of up to `dimension` rows.

    Raises:
        LimitError: Matrices of that size are too large to finish over this field.
    """
    bits = field.characteristic.bit_length()
    limit = next(size for most_bits, size in _SIZE_LIMITS if bits <= most_bits) // field.degree
    if dimension > limit:
        raise LimitError(
            f"the algebra takes matrices of up to {limit:,} rows over a field of this size, and "
            f"this one has {dimension:,}; use a smaller network or a smaller field"
        )
    return _arithmetic(field)


@lru_cache(maxsize=16)
def _arithmetic(field: Field) -> Arithmetic:
    if field.degree > 1:
        return ExtensionArithmetic(field)
    return prime_arithmetic(field.characteristic)
