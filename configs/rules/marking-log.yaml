# A Dirty thread stores a reference into a line that is Clean already, and drops it before its roots are shaded.
# Nothing scans that line again, so the object is swept.
extends: ../races.yaml
sim: {break_rule: marking-log}
