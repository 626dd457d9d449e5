# Like Sun's UltraSPARC T1, but not the same. These are its departures from the real machine.
# - The T1's L1D is write-through, with 16-byte lines, and does not allocate on a store. Maxwell needs write-back 64-byte
#   lines that carry state.
# - A T1 sends each store to the L2, and waits for the answer before it sends the next. Here a store that hits stays in the L1D.
# - The T1's cores share one floating-point unit, and these have one each.
# - The T1 refills its TLBs in a trap handler. Here hardware walks the page table.
# - The T1's memory controller is not described in the sources, so its latency, queue and address map are assumed.
#
# Sources: [Smotherman] M. Smotherman's notes on the Niagaras, Clemson University; [McPAT] its Niagara1.xml;
# [GCC] its niagara.md; [RTL] OpenPiton's copy of the OpenSPARC T1 core; [tecCHANNEL] its report of the T1's launch;
# [Leon] the abstract of A. S. Leon and D. Sheahan, ASSCC 2006.
# McPAT's 3.2 GB/s a controller is not used: it is that of a channel half as wide.
# A key that is not here keeps its default, which is assumed.
machine:
  cores: 8                    # Smotherman
  strands_per_core: 4         # Smotherman
  clock: 1.2GHz               # McPAT
  core:
    load_latency: 3           # GCC
    branch_penalty: 2         # GCC: a branch takes 3
    multiply_latency: 11      # GCC
    divide_latency: 72        # GCC
    float_latency: 26         # GCC, for addition
    float_divide_latency: 83  # GCC, for doubles
    store_buffer_entries: 8   # RTL
    block_init: no-fetch      # assumed: only the T4 and later promise zeroes, so software must store all eight words
  tlb:
    instruction_entries: 64   # Smotherman, McPAT
    data_entries: 64          # Smotherman, McPAT
    page_size: 4MiB           # assumed: large pages
    miss_latency: 60          # assumed
    walkers: 4                # assumed: each strand handles its own miss
  l1i: {size: 16KiB, ways: 4} # Smotherman, McPAT
  l1d: {size: 8KiB, ways: 4}  # Smotherman, McPAT
  l2:
    size: 3MiB                # Smotherman, McPAT
    ways: 12                  # Smotherman, McPAT
    banks: 4                  # Smotherman, McPAT
    latency: 23               # McPAT
    miss_buffers: 64          # Smotherman
    prefetcher: none          # assumed: no source mentions one
  dram:
    channels: 4               # McPAT, Leon
    width: 16                 # Leon: the interfaces are of double width
    device: ddr2-400          # assumed, for a peak of 25.6 GB/s; tecCHANNEL has DDR2-533 modules
    ranks: 2                  # assumed
