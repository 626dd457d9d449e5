"""Confidence intervals, all at 95%, for what a sweep's own intervals do not cover: a comparison of two sets of runs."""

import math
from statistics import fmean, stdev, variance
from typing import Sequence

from .command import BadUsage


def student_t(degrees_of_freedom: int) -> float:
    """The factor of a two-sided interval. SciPy is imported here so that no other command needs it."""
    try:
        from scipy.special import stdtrit
    except ImportError:
        raise BadUsage("this Python has no SciPy: run scripts/install-packages validate") from None
    return float(stdtrit(degrees_of_freedom, 0.975))


def paired_margin(values: Sequence[float], baseline: Sequence[float]) -> float:
    """Half the interval of the mean difference, where the nth of each are a pair."""
    differences = [value - base for value, base in zip(values, baseline, strict=True)]
    return student_t(len(differences) - 1) * stdev(differences) / math.sqrt(len(differences))


def ratio_margin(values: Sequence[float], baseline: Sequence[float]) -> float:
    """Half the interval of the ratio of the means, by Welch's method, with the baseline's error scaled by it."""
    scale = fmean(values) / fmean(baseline)
    parts = [
        (variance(values) / len(values), len(values)),
        (scale**2 * variance(baseline) / len(baseline), len(baseline)),
    ]
    total = sum(part for part, _ in parts)
    if total == 0:
        return 0
    freedom = total**2 / sum(part**2 / (count - 1) for part, count in parts)
    return student_t(max(int(freedom + 1e-9), 1)) * math.sqrt(total) / fmean(baseline)


def ratio(value: float, base: float) -> float:
    """For a figure that is only shown: infinite, or not a number, if `base` is 0."""
    if base:
        return value / base
    return math.inf if value else math.nan
