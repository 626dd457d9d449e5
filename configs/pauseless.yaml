# Azul's collector, behind a read-barrier instruction. See docs/pauseless.md.
extends: machines/eight-cores.yaml
collector: {name: pauseless}
workload: {name: binary-trees, threads: 4}
