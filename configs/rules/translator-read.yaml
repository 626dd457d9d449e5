# A cache fetches a Dirty object line before a GC unit has scanned it. The line turns Clean with its references
# unshaded, the unit skips it, and what it points to is swept.
extends: ../races.yaml
sim: {break_rule: translator-read}
