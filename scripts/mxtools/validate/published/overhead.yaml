# The collectors that are like OpenJDK's, on the shipped recording.
extends: ../../../configs/machines/ddr4-server.yaml
trace: ../../../traces/samples/search-index-2.mxt
heap.size: 3x
vary:
  collector.name: [stw-generational, g1, shenandoah, zgc]
