# A line is written back while software is copying its object to new storage. The relocator's CAS on the table entry
# succeeds all the same, and the write is left behind. It is the workload that notices: no reference need be lost.
extends: ../races.yaml
machine:
  cores: 8
  l1d: {size: 4KiB}
  l2: {size: 16KiB} # many write-backs
  dram: {controller_latency: 1000} # long copies
heap: {new_size: 256KiB}
collector: {threads: 4, compaction: software, compaction_trigger: 1}
workload: {scale: 0.05}
sim: {break_rule: modified-bit}
