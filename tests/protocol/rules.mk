# `make models`. At most two searches run at a time, since each may take 900 MiB.

MODELS ?= $(wildcard tests/protocol/*.pml)

.PHONY: models

models:
	scripts/check-models $(if $(filter 1,$(JOBS)),1,2) $(MODELS)
