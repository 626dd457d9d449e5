"""Text traces of any length, for the benchmarks to replay."""

from itertools import count
from typing import Iterator

# The objects of one chain, by size. They come to a MiB.
CHAIN_BYTES = 16 * ([49152] + 28 * [512] + 64 * [32])

RING_CHAINS, RING_LINKS, RING_THREADS = 2000, 10, 4


def live_heap(mebibytes: int) -> Iterator[str]:
    """Each MiB is a chain that hangs from a static, and none of it ever dies."""
    numbers = count(1)
    for chain in range(mebibytes):
        for link, size in enumerate(CHAIN_BYTES):
            head = next(numbers)
            yield f"a T0 O{head} S{size} N1\n"
            if link:
                yield f"w T0 P{head} #0 O{head - 1}\n"
        yield f"c T0 C1 F{8 * chain} O{head}\n"


def ring(chains: int) -> Iterator[str]:
    """Keeps a ring of chains in its statics, and replaces one chain after another."""
    numbers = count(1)
    for chain in range(chains):
        thread, place = chain % RING_THREADS, 8 * (chain % RING_CHAINS)
        for link in range(RING_LINKS):
            head = next(numbers)
            yield f"a T{thread} O{head} S48 N2\n"
            if link:
                yield f"w T{thread} P{head} #0 O{head - 1}\nr T{thread} O{head} I0\n"
        yield f"r T{thread} C1 F{place}\nc T{thread} C1 F{place} O{head}\n"
