# The machine of configs/maxwell.yaml, on which the software collectors are compared with it.
machine:
  cores: 8
  strands_per_core: 4
