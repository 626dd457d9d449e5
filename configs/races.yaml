# What the runs in configs/rules/ share: old-space cycles back to back, around a workload that is aimed at their races.
machine:
  cores: 6
  strands_per_core: 1
  l2: {size: 1MiB}
heap: {size: 1MiB, new_size: 96KiB}
collector: {name: maxwell, threads: 2, stress_bytes: 24KiB, tenure_age: 0}
workload: {name: races, threads: 4, scale: 0.03}
sim: {jitter: true}
