# warehouse in an ample heap, with old-space cycles forced all through the measured region. `make pause-scaling` runs
# it with this ballast and with 32MiB, which makes the live data over 16 times as large.
extends: maxwell.yaml
heap: {size: 256MiB, new_size: 4MiB}
collector: {stress_bytes: 1MiB}
workload: {name: warehouse, scale: 0.25, ballast: 1MiB}
