# The machine on which the programs in workloads/yardsticks are compared with QEMU and gem5.
machine:
  cores: 1
  strands_per_core: 1
  l1d: {size: 32KiB, ways: 4}
  l2: {size: 1MiB, ways: 8, prefetcher: none}
