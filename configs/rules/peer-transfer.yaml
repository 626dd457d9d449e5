# A store pulls a modified Dirty object line into an L1 that has been flushed, out of a cache that has not. The GC
# units scan DRAM's older copy, and what only the cached line points to is swept.
extends: ../races.yaml
sim: {break_rule: peer-transfer}
