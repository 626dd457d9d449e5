description: concurrent copying new space and hardware-marked old space; never stops the world
rank: 10
chart: {colour: "#d55e00", marker: circle}
parts: [nursery]
traits:
  - concurrent-marking
  - concurrent-copying
  - traps
  - gc-units
  - unit-marking: collector.marking=gcu

keys:
  collector.tlab_size:
  collector.zeroing:
  collector.poll_cycles:
  collector.young_trigger:
    help: The share of a semi-space in use that starts a new-space cycle
    type: percent
    default: 75
  collector.old_trigger:
    help: An old-space cycle starts once this share of the room that the last one left has been used
    type: percent
    default: 50
  collector.marking:
    help: Whether GC units or the collector's threads mark old space
    choices: [gcu, software]
    default: gcu
  collector.old_read_barrier:
    help: What a reference load by an OGC-Clean thread does at a Dirty object line
    choices: [copy-back, trap]
    default: if(collector.marking=software, trap, copy-back)
    default_in_words: copy-back; trap with software marking
  collector.none_state:
    help: Give object lines with no new-space reference the state None, on which loads never trap
    type: flag
    default: false
  collector.trapped_mutator:
    help: Whether a mutator that meets from-space references cleans the line or waits for the collector
    choices: [help, wait]
    default: help
  collector.pretenuring:
    help: Put the objects that a workload says are long-lived straight into old space
    type: flag
    default: false
  collector.compaction:
    help: Who copies old objects out of sparse pages
    choices: [translator, software, none]
    default: translator
  collector.compaction_trigger:
    help: Compact after a sweep that leaves this share of the pages in use as holes, or when memory is short
    type: percent
    default: 50
    when: not collector.compaction=none

rules:
  - holds: collector.old_read_barrier=trap or collector.marking=gcu
    otherwise: >-
      copy-back sends references to the GC units, which do not mark when software does; make collector.old_read_barrier
      trap, or collector.marking gcu

stress:
  weight: 30
  # Where the two cycles meet: everything that survives is tenured, and old space is nearly always being marked.
  hurries: chance(40)
  collector.tenure_age: if(hurries, 0, skewed(1, 16) - 1)
  collector.old_trigger: if(hurries, 1, skewed(1, 100))
  collector.marking: if(chance(25), software, gcu)
  collector.old_read_barrier: if(collector.marking=software, trap, any)
  collector.compaction_trigger: skewed(1, 100)
  compacts: not collector.compaction=none
  extra_bytes: 16 # its entry in the object table
