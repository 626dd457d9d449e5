# pauseless, with marking, relocation and healing done by a device. See docs/accelerator.md.
extends: machines/eight-cores.yaml
collector: {name: accelerator}
workload: {name: binary-trees, threads: 4}
