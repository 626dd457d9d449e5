# A reference finds the mark queue full and is dropped. The line that it came from is Clean by then, so it is never
# sent again, and the object is swept.
extends: ../races.yaml
machine.gcu.queue_entries: 2
sim: {break_rule: mark-on-overflow}
