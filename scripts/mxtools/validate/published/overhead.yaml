# The collectors that are like OpenJDK's, on the shipped recording.
extends: ddr4-server
trace: ../../../../traces/samples/search-index-2.mxt
heap.size: 3x
vary:
  collector.name: [stw-generational, g1, shenandoah, zgc]
