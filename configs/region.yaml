# Regions, marked and evacuated with the world stopped. See docs/collectors.md.
extends: machines/eight-cores.yaml
collector: {name: region}
workload: {name: binary-trees, threads: 4}
