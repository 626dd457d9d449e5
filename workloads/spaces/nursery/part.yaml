# A heap of two generations, with a new space of fixed size. It has no code: each collector lays out its own spaces.
traits: [generational]

keys:
  collector.tenure_age:
  heap.new_size:
    help: "New space: both semi-spaces together"
    type: size
    default: clamp(heap.size / 8 / 1KiB * 1KiB, 16KiB * threads, 1TiB)
    default_in_words: heap.size / 8, or 16KiB a thread if that is more
    minimum: 1KiB
    maximum: 1TiB
    multiple_of: 1KiB

least_heap: heap.new_size + 256KiB + 32KiB * threads

rules:
  - holds: heap.new_size >= 16KiB * threads
    otherwise: >-
      new space is too small for {mutators} mutator and {collector.threads} collector threads; raise heap.new_size to
      {16KiB * threads:size}, or use fewer threads
  - holds: heap.size >= least_heap or heap.new_size > 16KiB * threads
    otherwise: >-
      heap.size must hold heap.new_size and, for {mutators} mutator and {collector.threads} collector threads,
      {least_heap - heap.new_size:size} of old space; raise heap.size to {least_heap:size}, or use fewer threads
  - holds: heap.size >= least_heap
    otherwise: >-
      heap.size must hold heap.new_size and {least_heap - heap.new_size:size} of old space; raise heap.size to
      {least_heap:size}, or lower heap.new_size

stress:
  compacts: false
  heap.new_size: 16KiB * threads + if(chance(60), 0, 1KiB * skewed(1, 255))
  # All that is live fits in old space, with a quarter more for holes, side tables and logs.
  old_bytes: (live_bytes + live_objects * extra_bytes) * 5 / 4 + if(compacts, 0, stranded_bytes)
  heap.size: heap.new_size + (32KiB * threads + max(old_bytes, 256KiB)) * slack / 100
