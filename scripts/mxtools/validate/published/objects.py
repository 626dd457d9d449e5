"""The shipped recording's objects, against DaCapo's."""

from itertools import accumulate

from ...support.markdown import table
from ...support.results import Result
from .spelling import tenths, whole


def section(stats: Result) -> list[str]:
    objects, bands = stats["trace.objects_allocated"], stats["sizes"]
    so_far = accumulate(band["objects"] for band in bands)
    median = next(band["from_bytes"] for band, count in zip(bands, so_far) if 2 * count >= objects)
    rows = [
        ["Median object, bytes", f"{median} to under {2 * median}", "32"],
        ["Mean object, bytes", whole(stats["trace.bytes_allocated"] / objects), "58"],
        [
            "Reference loads a store, without statics",
            tenths(stats["events.loads"] / stats["events.stores"]),
            "about 12",
        ],
    ]
    return [
        "### Objects",
        "The shipped recording, beside DaCapo's `stats-nominal.yml` and Yang et al.",
        table(["", "Ours", "DaCapo"], rows),
    ]
