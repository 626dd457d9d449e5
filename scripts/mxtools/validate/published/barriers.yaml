# One mutator behind each collector's barrier, in a heap so large that nothing is collected.
extends: rocket
workload: {threads: 1, scale: 0.1}
heap.size: 1GiB
collector.initial_eden: 60
vary:
  workload.name: [binary-trees, gcbench, splay, lru-cache]
  collector.name: [none, region, stw-generational, region-satb, g1, shenandoah, zgc, pauseless]
