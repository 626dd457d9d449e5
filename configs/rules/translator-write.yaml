# A Dirty object line is written back with references that DRAM never had. It turns Clean with them unshaded, and what
# it points to is swept.
extends: ../races.yaml
sim: {break_rule: translator-write}
