# Trap storms. The last case has the caches of Azul's slides, where eight cores share 1 MiB.
extends: niagara2
workload: {name: warehouse, threads: 4}
collector.name: pauseless
heap.size: 4x
cases:
  program:
    splay: {workload.name: splay}
    warehouse: {}
    warehouse at scale 0.25: {workload.scale: 0.25}
    the same with Azul's cache sizes: {workload.scale: 0.25, machine: {l1d.size: 16KiB, l2.size: 1MiB}}
