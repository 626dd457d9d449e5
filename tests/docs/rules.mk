# `make test-docs`. docs/building.md describes it.

PAGES ?= README.md $(sort $(wildcard docs/*.md))

.PHONY: test-docs
test-docs: all $(addprefix $(BUILD)/tests/,sim/cli/greet-0.elf workloads/host/checksum models/core/test_random)
	BUILD='$(BUILD)' tests/docs/check-checker
	BUILD='$(BUILD)' tests/docs/check-commands $(PAGES)
