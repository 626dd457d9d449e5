"""How the published comparisons spell their figures. A half is rounded away from zero."""

import math

from ...support.sizes import MIB


def rounded(value: float) -> int:
    return int(math.copysign(math.floor(abs(value) + 0.5), value))


def whole(value: float) -> str:
    return f"{rounded(value):,}"


def tenths(value: float) -> str:
    return f"{rounded(10 * value) / 10:,.1f}"


def percent(share: float) -> str:
    return f"{tenths(100 * share)}%"


def times(ratio: float) -> str:
    return f"{tenths(ratio)}x"


def mebibytes(size_bytes: float) -> str:
    return f"{tenths(size_bytes / MIB)} MiB"


def change(ratio: float) -> str:
    """1.05 is +5.0%."""
    text = percent(ratio - 1)
    return text if text.startswith("-") else f"+{text}"
