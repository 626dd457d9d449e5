# pauseless, with its load barrier in ordinary instructions. See docs/pauseless.md.
extends: machines/eight-cores.yaml
collector: {name: zgc}
workload: {name: binary-trees, threads: 4}
