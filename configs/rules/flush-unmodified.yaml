# An unmodified Dirty line stays in a cache through marking, and the flip makes it Clean. It is then given a reference,
# whose log entry is dropped because nothing is marking. The next cycle trusts the line and sweeps the object.
extends: ../races.yaml
sim: {break_rule: flush-unmodified}
