"""The study's arithmetic, and how its figures are spelt."""

import math
from dataclasses import dataclass
from statistics import fmean
from typing import Iterable, Sequence

from ..support.stats import ratio_margin

CLOCK_HERTZ = 1.4e9


@dataclass(frozen=True)
class Effect:
    """A change in a mean and the half-width of its 95% interval, both as shares of the baseline."""

    change: float
    margin: float

    @property
    def is_clear(self) -> bool:
        """Of a table of many intervals a few miss zero by chance, so a clear effect is also at least 2%."""
        return abs(self.change) > self.margin and abs(self.change) >= 0.02

    def __str__(self) -> str:
        if self.change == self.margin == 0:
            return "same"
        text = f"{round(100 * self.change, 1) + 0:+,.1f} ± {100 * self.margin:.1f}"
        return f"**{text}**" if self.is_clear else text


def effect(values: Sequence[float], baseline: Sequence[float]) -> Effect:
    if list(values) == list(baseline):
        return Effect(0, 0)
    return Effect(fmean(values) / fmean(baseline) - 1, ratio_margin(values, baseline))


def digits(value: float, count: int = 2) -> str:
    """Rounded to `count` significant digits, with no exponent."""
    if value == 0:
        return "0"
    rounded = float(f"{value:.{count}g}")
    return f"{rounded:,.{max(count - 1 - math.floor(math.log10(abs(rounded))), 0)}f}"


def microseconds(cycles: float) -> float:
    return cycles / CLOCK_HERTZ * 1e6


def duration(cycles: float) -> str:
    value = microseconds(cycles)
    for unit in ("µs", "ms"):
        if value < 995:
            return f"{digits(value)} {unit}"
        value /= 1000
    return f"{digits(value)} s"


def percent(share: float) -> str:
    return f"{100 * share:.0f}%"


def span(values: Iterable[float], spec: str = ".0f") -> str:
    ordered = sorted(values)
    low, high = format(ordered[0], spec), format(ordered[-1], spec)
    return low if low == high else f"{low} to {high}"
