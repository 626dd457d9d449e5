# An old object is given the only reference to a new one, and does not join the remembered set. The next new-space
# cycle frees the new object.
extends: ../races.yaml
sim: {break_rule: remembered-log}
