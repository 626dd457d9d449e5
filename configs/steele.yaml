# Steele's compacting collector, on a processor of its own. See docs/steele.md.
extends: machines/eight-cores.yaml
collector: {name: steele}
workload: {name: binary-trees, threads: 4}
