# An unmodified Dirty line stays in an L1 through marking, and hides from the flush a modified copy in the L2, whose
# references are never shaded. Even with no such copy, the flip makes the line Clean, and the next cycle misses what
# has been stored in it since. Either way a reachable object is swept.
extends: ../races.yaml
sim: {break_rule: flush-unmodified}
