# A Clean thread takes a reference out of a large object that has not been scanned, and overwrites the slot. Its roots
# have been shaded already, so the object is swept while it holds it.
extends: ../races.yaml
sim: {break_rule: old-space-load}
