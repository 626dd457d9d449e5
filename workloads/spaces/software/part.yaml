keys:
  collector.tlab_size:
  collector.zeroing:
