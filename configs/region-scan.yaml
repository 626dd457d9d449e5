# Regions, evacuated by a linear scan. See docs/collectors.md.
extends: machines/eight-cores.yaml
collector: {name: region-scan}
workload: {name: binary-trees, threads: 4}
