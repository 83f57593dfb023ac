"""How large a scheme can be: to be judged exactly, and to be run at all."""

from ..engines.quantizing.leaders import MAX_CHECKS
from ..engines.sliding.trellis import MAX_WIDTH
from ..linear_code import LinearCode

MAX_TABLE_BITS = 26  # a table then takes half a gigabyte, and each further bit doubles that


def why_not_exact(code: LinearCode, bins: LinearCode | None, sensors: int) -> str | None:
    """Say what keeps a scheme with bins or two sensors from being judged exactly, if anything."""
    n, k, bits = code.n, code.k, code.k - (bins.k if bins else 0)
    if code.has_own_quantizer:
        return (
            "an exact answer assumes the nearest codeword, which your own quantizer "
            f"{code.quantizer.name!r} may miss"
        )
    if n - k > MAX_CHECKS:
        return f"n - k = {n - k} is too large: a list of the leaders allows at most {MAX_CHECKS}"
    is_syndrome = n == k and bins is not None
    if sensors == 2 and n > MAX_TABLE_BITS and not is_syndrome:
        return f"n = {n} is too large: exact errors with two sensors allow at most {MAX_TABLE_BITS}"
    if n - k + bits > MAX_TABLE_BITS:
        return (
            f"n - k + bits = {n - k} + {bits} = {n - k + bits} is too large: the whole table of "
            f"cosets allows at most {MAX_TABLE_BITS}"
        )
    return None


def check_width(width: int) -> None:
    """Refuse a table that is too wide to slide."""
    if width > MAX_WIDTH:
        raise ValueError(
            f"this scheme's table has the width {width}, and can have at most {MAX_WIDTH}: so many "
            "of its checks are open at one position; use bins with short checks, such as "
            "codes.banded(n, bits, window=12) on raw bits, or send so few bits that "
            f"n - k + bits <= {MAX_TABLE_BITS}"
        )
