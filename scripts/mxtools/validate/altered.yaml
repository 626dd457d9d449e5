# No real machine. Every key of a formula differs from its default, so a formula or a model that ignores one fails.
machine:
  cores: 3
  strands_per_core: 3
  core: {store_buffer_entries: 13, load_latency: 6, branch_penalty: 7, trap_latency: 13, window_trap_latency: 27}
  tlb: {data_entries: 48, page_size: 64KiB, miss_latency: 140, instruction_entries: 21, walkers: 5}
  l1i: {size: 24KiB, ways: 6}
  l1d: {size: 12KiB, ways: 3}
  l2:
    {size: 640KiB, ways: 10, banks: 4, latency: 41, bank_busy: 5, peer_latency: 29, miss_buffers: 37,
     prefetch_streams: 11, prefetch_distance: 13, prefetch_degree: 5}
  accelerator: {walkers: 3}
  dram:
    channels: 1
    banks: 16
    bank_groups: 4
    row_size: 2KiB
    controller_latency: 83
    precharge: 31
    activate: 22
    column: 37
    burst: 9
    write_column: 27
    row_active: 71
    read_to_precharge: 16
    write_recovery: 33
    column_gap: 11
    column_gap_in_group: 19
    activate_gap: 14
    activate_gap_in_group: 24
    four_activate_window: 77
    write_to_read: 6
    write_to_read_in_group: 18
    turnaround: 7
    refresh: 290
    refresh_interval: 7000
    write_queue_entries: 24
    write_batch: 5
  gcu: {translator_latency: 11, table_cache_lines: 64}
  network: {latency: 19, width: 2}
