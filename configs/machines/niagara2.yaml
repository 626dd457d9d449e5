# Like Sun's UltraSPARC T2, but not the same. These are its departures from the real machine.
# - The T2's L1D is write-through, with 16-byte lines. Maxwell needs write-back 64-byte lines that carry state.
# - A T2 core has two pipelines, and these have one.
# - The T2's memory is FB-DIMMs of DDR2-667, whose links carry 42 GB/s of reads and, at the same time, 21 GB/s of writes
#   [tecCHANNEL]. Here reads and writes share buses of 51.2 GB/s in all, which is a fifth too much for reads alone and a
#   fifth too little for the best mix. The links' own latency is not added.
# - The T2's memory controller is not described in the sources, so its latency, queue and address map are assumed.
#
# Sources: [Smotherman] M. Smotherman's notes on the Niagaras, Clemson University; [McPAT] its Niagara2.xml;
# [GCC] its niagara2.md; [tecCHANNEL] its report of R. Golla's talk on the T2; [TG Daily] its report of Sun's announcement.
# McPAT's 6.4 GB/s a controller is not used: each controller drives two channels.
# A key that is not here keeps its default, which is assumed.
machine:
  cores: 8                    # Smotherman
  strands_per_core: 8         # Smotherman
  clock: 1.4GHz               # McPAT
  core:
    load_latency: 3           # GCC
    branch_penalty: 4         # GCC: a branch takes 5
    multiply_latency: 5       # GCC
    divide_latency: 31        # GCC
    float_latency: 6          # GCC
    float_divide_latency: 33  # GCC, for doubles
    store_buffer_entries: 8   # assumed: as the T1
    block_init: no-fetch      # assumed: only the T4 and later promise zeroes, so software must store all eight words
  tlb:
    instruction_entries: 64   # Smotherman, McPAT
    data_entries: 128         # Smotherman, McPAT
    page_size: 4MiB           # assumed: large pages
    miss_latency: 60          # assumed
    walkers: 2                # assumed
  l1i: {size: 16KiB, ways: 8} # Smotherman, McPAT
  l1d: {size: 8KiB, ways: 4}  # Smotherman, McPAT
  l2:
    size: 4MiB                # Smotherman, McPAT
    ways: 16                  # Smotherman, McPAT
    banks: 8                  # Smotherman, McPAT
    latency: 23               # McPAT
    miss_buffers: 128         # assumed: as many for each bank as the T1
    prefetcher: none          # assumed: no source mentions one
  dram:
    channels: 4               # McPAT, tecCHANNEL
    width: 16                 # tecCHANNEL: each controller has two channels, here taken as one
    device: ddr2-800          # chosen to give Sun's "more than 50 GB/s" [TG Daily]; see above
    ranks: 2                  # assumed
