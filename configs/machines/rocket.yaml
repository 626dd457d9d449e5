# One core like Berkeley's Rocket: in-order and single-issue, with a blocking L1D. These are its departures.
# - It runs SPARC code, not RISC-V.
# - Rocket has one hardware thread, and an operating system switches between the program and the collector. mxsim has no
#   operating system, so the core has a strand for each. A waiting strand takes no cycles, so whenever only one has work,
#   as in a stop of the world, this is a core of one thread. When both have, they hide each other's misses, as Rocket cannot.
# - Everything beyond the L1s is assumed, and is not taken from the prototype of Maas et al.
# `mxsim run` needs workload.threads: 1 here.
#
# Sources: [Rocket Chip] WithNBigCores in its Configs.scala; [SiFive] the FE310-G000 manual, on the E31, a 32-bit core
# that is assumed to have the same pipeline.
# A key that is not here keeps its default, which is assumed.
machine:
  cores: 1
  strands_per_core: 2         # see above
  clock: 1GHz                 # assumed
  core:
    load_latency: 2           # SiFive
    branch_penalty: 0         # SiFive, for a predicted branch; that all are predicted is assumed
    multiply_latency: 5       # SiFive
    divide_latency: 33        # SiFive: the longest
    register_windows: 32      # assumed: RISC-V has no windows, so the most, which seldom spill
    store_buffer_entries: 0   # Rocket Chip: the L1D is blocking, so a store waits for its miss
  tlb:
    instruction_entries: 32   # Rocket Chip
    data_entries: 32          # Rocket Chip
    page_size: 4KiB           # assumed: Linux's ordinary pages
    miss_latency: 60          # assumed: a walk of three levels, each found in the L2
    walkers: 1                # assumed: one walker, shared by both TLBs
  l1i: {size: 16KiB, ways: 4} # Rocket Chip
  l1d: {size: 16KiB, ways: 4} # Rocket Chip
  l2:
    size: 256KiB              # assumed
    ways: 8                   # assumed
    banks: 1                  # assumed
    latency: 20               # assumed
    miss_buffers: 8           # assumed
    prefetcher: none          # assumed
  dram:
    channels: 1               # assumed
    device: ddr4-2400         # assumed
