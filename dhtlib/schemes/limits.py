"""How large a scheme can be: to be judged exactly, and to be run at all."""

from ..engines.quantizing.leaders import MAX_CHECKS
from ..engines.sliding.trellis import MAX_WIDTH, Trellis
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


def too_wide(code: LinearCode, bins: LinearCode, width: int) -> ValueError:
    """Say whether the bins or the quantizer make a table too wide to slide."""
    start = f"this scheme's table has the width {width}, and can have at most {MAX_WIDTH}"
    bits, of_bins = bins.n - bins.k, Trellis(bins.parity_check).width
    if of_bins <= MAX_WIDTH:
        return ValueError(
            f"{start}: the bins alone have {of_bins}, so the cause is the [{code.n},{code.k}] "
            "quantizer, which spreads each of their checks over many positions; leave the bins "
            f"out, or put them on raw bits, as in Scheme(codes.uncoded({code.k}), bins)"
        )
    return ValueError(
        f"{start}: so many of its checks are open at one position; use bins with short checks on "
        f"raw bits, as in Scheme(codes.uncoded({code.k}), codes.banded({code.k}, {bits}, 12))"
    )
