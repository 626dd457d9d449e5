# Maxwell's heap shape, collected in parallel with the world stopped. See docs/collectors.md.
extends: machines/eight-cores.yaml
collector: {name: stw-generational}
workload: {name: binary-trees, threads: 4}
