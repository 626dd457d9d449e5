# One stopped marking of a heap dump. The part copies this file to where the machine and the dump have these names.
extends: rocket.yaml
trace: heap.hprof
heap.size: 4x
collector.stopped_marking: true
cases:
  marker:
    accelerator: {collector.name: accelerator}
    accelerator, one request each for marker and tracer:
      collector.name: accelerator
      machine.accelerator: {marker_requests: 1, tracer_requests: 1}
    accelerator, any number of TLB misses at a fixed cost:
      collector.name: accelerator
      machine.accelerator.walkers: 0
    pauseless: {collector.name: pauseless}
    stw-generational: {collector.name: stw-generational}
