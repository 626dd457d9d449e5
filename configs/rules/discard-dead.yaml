# A dead object's modified line stays in a cache after the sweep, and is later written back to an OID that is free or
# has a new owner.
extends: ../races.yaml
machine.l2.size: 64KiB # so that lines leave before their OIDs are used again
sim: {break_rule: discard-dead}
