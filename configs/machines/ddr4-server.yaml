# A server with the core count, L1s, last-level cache and memory of Amazon's Graviton2. These are its departures.
# - The real cores are wide and out of order. These are in-order and single-issue, so each is several times slower.
# - A real core has a private 1 MiB L2, with prefetchers there and in its L1. These miss straight to the shared cache.
# - The real cache is spread over a mesh, so its latency varies. Here it is one number.
# - The real machine runs Arm code, under a weaker memory model than SPARC's.
#
# Sources: [Arm] its learning path on the memory subsystem, learn.arm.com; [AnandTech] its review of the Graviton2;
# [WikiChip] its page on the Neoverse N1.
# A key that is not here keeps its default, which is assumed.
machine:
  cores: 64                   # Arm
  strands_per_core: 1         # Arm: 64 processors in all
  clock: 2.5GHz               # assumed
  core:
    load_latency: 4           # AnandTech
    branch_penalty: 0         # assumed: every branch is predicted
    multiply_latency: 4       # assumed
    divide_latency: 12        # assumed
    float_latency: 3          # assumed
    float_divide_latency: 15  # assumed
    store_buffer_entries: 32  # assumed
  tlb:
    instruction_entries: 1024 # assumed: as large as a second-level TLB
    data_entries: 1024        # assumed, likewise
    page_size: 2MiB           # assumed: huge pages
    miss_latency: 60          # assumed
    walkers: 2                # assumed
  l1i: {size: 64KiB, ways: 4} # WikiChip
  l1d: {size: 64KiB, ways: 4} # WikiChip
  l2:
    size: 32MiB               # Arm: the L3
    ways: 16                  # WikiChip
    banks: 32                 # assumed
    latency: 75               # assumed: 30 ns
    peer_latency: 50          # assumed: 20 ns
    miss_buffers: 512         # assumed: 16 for each bank
    prefetcher: stream        # assumed, to stand for the cores' own
  dram:
    channels: 8               # AnandTech
    device: ddr4-3200         # AnandTech
    ranks: 2                  # assumed
    write_queue_entries: 32   # assumed
