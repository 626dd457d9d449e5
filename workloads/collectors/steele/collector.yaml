description: "Steele's of 1975: a collector processor that compacts, with semaphores and munch registers"
rank: 110
chart: {colour: "#882255", marker: plus, dash: dotted}
parts: [software]
traits: [concurrent-marking, concurrent-copying]

keys:
  collector.threads: {default: 1}
  collector.occupancy_trigger:
  collector.tlab_size: {when: false}
  # A core that runs far ahead takes the one semaphore many times before another can ask for it.
  sim.quantum: {default: 50}

rules:
  - holds: collector.threads == 1
    otherwise: steele has one collector processor; make collector.threads 1

stress:
  weight: 5
  collector.threads: 1
  # A cell has two words at least. A quarter more is for the collector's stack and for what is made during a cycle.
  heap.size: (128KiB + (live_bytes + live_objects * 8) * 5 / 4) * slack / 100
