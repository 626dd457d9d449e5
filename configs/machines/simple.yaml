# The default machine, with the simplest model of each part of the memory system. No real machine is like it. Compare a
# run on it with one on the default machine to see what the detailed models change.
machine:
  lines_arrive: false         # a line is in a cache from the moment that it is asked for
  core:
    store_buffer_entries: 0   # a store waits for its line
  tlb:
    walkers: 0                # a miss has a fixed latency and reads nothing, in the accelerator too
  l2:
    miss_buffers: 0           # no bound on the misses in flight
    prefetcher: none
  dram:
    model: simple             # open rows and a bus, with no other rules and no refresh
