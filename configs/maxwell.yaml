# The Maxwell machine, with its collector. `mxsim config configs/maxwell.yaml` shows every key.
machine:
  cores: 8
  strands_per_core: 4
  gcu: {count: 4}
collector: {name: maxwell}
workload: {name: binary-trees, threads: 4}
