# Keys that several collectors read. A collector or a part that reads one lists it under its own `keys`.
keys:
  collector.tlab_size:
    help: The most that a thread takes at a time to allocate from
    type: size
    default: 8KiB
    minimum: 1KiB
    maximum: 1MiB
    multiple_of: 512
  collector.zeroing:
    help: "How new lines get their zeroes: by Maxwell's or the Niagaras' block-init, or by plain stores"
    choices: [block-init, stores]
    default: block-init
  collector.tenure_age:
    help: Times that an object is copied within new space before the next collection tenures it
    default: 1
    minimum: 0
    maximum: 15
  collector.occupancy_trigger:
    help: >-
      The share of the heap in use, without young regions, that starts a concurrent marking; but a quarter of the room
      that the last one left is used first
    type: percent
    default: 45
  collector.poll_cycles:
    help: How long the coordinator sleeps between polls of the GC units or the accelerator
    type: cycles
    default: 2000
    minimum: 1
    maximum: 1e9
  collector.card_size:
    help: Of a card
    type: size
    default: 256
    minimum: 64
    maximum: 512
    power_of_two: true
  collector.dirty_card_buffer:
    help: Cards that a thread queues before it hands them in
    default: 1024
    minimum: 1
    maximum: 1048576
  collector.refinement_buffers:
    help: Buffers handed in that start concurrent refinement
    default: 5
    minimum: 1
    maximum: 1048576

# What the stress campaign draws unless a collector or one of its parts says otherwise. docs/stress.md explains it.
stress:
  weight: 5
  hurries: chance(30) # collections come back to back
  collector.threads: skewed(1, 7)
  collector.stress_bytes: >-
    if(hurries, 1 + allocated_bytes / skewed(64, 511),
    if(heap_is_ample or chance(50), 1 + allocated_bytes / skewed(4, 63), 0))
  collector.tlab_size: 512 * skewed(2, 64)
  collector.tenure_age: skewed(1, 16) - 1
  collector.occupancy_trigger: skewed(1, 100)
  collector.poll_cycles: skewed(64, 16383)
  collector.card_size: power_of_two(64, 512)
  collector.dirty_card_buffer: skewed(1, 1024)
  collector.refinement_buffers: skewed(1, 8)
  # In percent. Half of all heaps are no larger than the collector is said to need.
  slack: if(chance(50), 100, between(100, 300))
  # What the collector adds to each object.
  extra_bytes: 0
  # Room for two copies of all that is live, twice over, and for every thread's buffers.
  heap.size: least_heap + 4 * (live_bytes + 16 * live_objects + stranded_bytes) + 128KiB * threads + 1MiB
