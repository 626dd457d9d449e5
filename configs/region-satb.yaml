# Regions, marked concurrently. See docs/collectors.md.
extends: machines/eight-cores.yaml
collector: {name: region-satb}
workload: {name: binary-trees, threads: 4}
