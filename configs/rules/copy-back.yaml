# A Clean thread takes a reference out of a Dirty object line that was cached before marking began, and overwrites the
# slot before the flush. No translator ever sees the reference, and the object is swept.
extends: ../races.yaml
sim: {break_rule: copy-back}
