# A Clean thread copies an object that a Dirty thread still holds. With no trap, the Dirty thread goes on reading the
# original, and misses what is written to the copy.
extends: ../races.yaml
machine: # a quick handshake, so that the Clean thread comes in time
  l2: {size: 128KiB}
  dram: {controller_latency: 0}
  gcu: {command_latency: 1}
heap: {new_size: 256KiB}
collector: {stress_bytes: 2KiB}
workload: {scale: 0.05}
sim: {break_rule: forwarded-load}
