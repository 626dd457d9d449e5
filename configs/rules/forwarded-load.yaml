# A Clean thread copies an object that a Dirty thread still holds. With no trap, the Dirty thread goes on reading the
# original, and misses what is written to the copy.
extends: ../races.yaml
sim: {break_rule: forwarded-load}
