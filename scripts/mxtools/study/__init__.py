"""`make study`: runs configs/sweeps/study, and writes docs/study.md, its pictures and a part of the README."""
