# Regions, marked, evacuated and updated concurrently. See docs/collectors.md.
extends: machines/eight-cores.yaml
collector: {name: shenandoah}
workload: {name: binary-trees, threads: 4}
