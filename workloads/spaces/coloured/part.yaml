traits: [concurrent-marking, concurrent-copying, colours]

keys:
  collector.occupancy_trigger: {default: 20}
  collector.synchronisation:
    help: Whether threads flip one by one, or in pauses at the start and end of marking and the start of relocation
    choices: [checkpoints, pauses]
    default: checkpoints
  collector.stopped_marking:
    help: Keep the world stopped for all of each marking
    type: flag
    default: false

stress:
  extra_bytes: 8 # in a forwarding table
  collector.synchronisation: if(chance(75), checkpoints, pauses)
  collector.stopped_marking: chance(10)
