traits: [regions]

keys:
  collector.region_size:
    help: Of a region. An object over a quarter of it, or over 32KiB, is large
    type: size
    # The thesis's 1MiB from a heap of 128MiB up, until there would be more than 2,048 regions.
    default: power_of_two_below(clamp(heap.size / 2048, clamp(heap.size / 128, 8KiB, 1MiB), 32MiB))
    default_in_words: >-
      heap.size / 128, from 8KiB to 1MiB; or / 2048 if that is more, up to 32MiB; rounded down to a power of two
    minimum: 8KiB
    maximum: 32MiB
    power_of_two: true
  collector.reserve:
    help: >-
      The share of the heap that mutators leave free for copies, unless a full collection finds no other room; reaching
      it starts a stopped collection
    type: percent
    default: 10
    minimum: 0
    maximum: 50
  collector.live_limit:
    help: An old region with this share live is never evacuated
    type: percent
    default: 85

# Enough regions that a tenth of them is a useful reserve, and enough room for every thread's buffers.
least_heap: 32 * collector.region_size + 16KiB * threads

rules:
  - holds: heap.size >= least_heap
    otherwise: >-
      heap.size must hold 32 regions of {collector.region_size:size} and 16KiB for each thread; raise it to
      {least_heap:size}, or use smaller regions or fewer threads

stress:
  collector.region_size: if(chance(75), 8KiB, power_of_two(16KiB, 256KiB))
  collector.reserve: skewed(1, 31) - 1 # a small one makes evacuation fail
  collector.live_limit: between(20, 100)
  # What the collector keeps beside the objects, as a share of them.
  extra_percent: 0
  # After compaction, all that is live fits beside the reserve, with a quarter more for the ends of regions.
  compacted_bytes: >-
    (live_bytes + live_objects * extra_bytes) * (125 + extra_percent) / 100
    + (collector.threads + 1) * collector.region_size
  heap.size: max(compacted_bytes * 100 / (95 - collector.reserve), least_heap) * slack / 100
