# A Clean thread loads a from-space reference out of a line that nobody has cleaned yet. Its roots have been forwarded
# already, so it keeps a stale reference.
extends: ../races.yaml
sim: {break_rule: new-space-load}
