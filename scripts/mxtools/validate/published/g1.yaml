# The steps from a stopped region collector to G1. The pause goal is the default.
extends: ddr4-server
workload.threads: 4
collector.threads: 4
heap.size: 3x
cases:
  program:
    splay: {workload: {name: splay, scale: 0.5}}
    warehouse: {workload: {name: warehouse}}
    warehouse with ballast: {workload: {name: warehouse, scale: 3, ballast: 16MiB}}
  step:
    stopped: {collector.name: region-scan}
    concurrent marking: {collector.name: region-satb}
    generations: {collector.name: g1}
