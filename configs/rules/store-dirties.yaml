# A Dirty thread stores a from-space reference into a line that another thread has cleaned. The line stays Clean, so
# nobody forwards the reference, and it outlives from-space.
extends: ../races.yaml
sim: {break_rule: store-dirties}
