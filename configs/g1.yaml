# Garbage-First, with generations and a pause goal. See docs/collectors.md.
extends: machines/eight-cores.yaml
collector: {name: g1}
workload: {name: binary-trees, threads: 4}
