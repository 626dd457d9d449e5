"""`make bench` and `make bench-streaming`: the simulator's own speed and memory. docs/speed.md gives the method."""
