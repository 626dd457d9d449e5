# `make install` and `make deb`. mxsim looks for its files beside itself (sim/support/installed.h), so it is installed
# with them in lib/mxsim, and bin/mxsim is a relative link. No path is compiled in, and the tree may be moved.

PREFIX ?= /usr/local
DESTDIR ?=

SHIPPED_CONFIGS := $(call sources_in,configs,*.yaml)
MANUAL := $(BUILD)/packaging/mxsim.1
COMPLETION := $(BUILD)/packaging/completion.bash

.PHONY: install uninstall deb

all: $(BUILD)/configs

# The folders are prerequisites so that a config which is removed goes from the copy too.
$(BUILD)/configs: $(SHIPPED_CONFIGS) $(sort $(dir $(SHIPPED_CONFIGS)))
	$(announce)
	rm -rf $@
	cp -R configs $@

$(BUILD)/packaging/describe: $(BUILD)/host/packaging/describe.c.o $(BUILD)/libmxsim.a
	$(announce)
	$(CXX) $(HOST_FLAGS) $^ $(HOST_LIBRARIES) -o $@

$(MANUAL) $(COMPLETION): $(BUILD)/packaging/%: packaging/%.in $(BUILD)/packaging/describe
	$(announce)
	$(lastword $^) <$< >$@

# A recorder that has been built is brought up to date, and installed too.
INSTALLED := all $(MANUAL) $(COMPLETION) $(if $(wildcard $(RECORDER)),$(RECORDER))

install: $(INSTALLED)
	packaging/install $(BUILD) "$(DESTDIR)$(PREFIX)"

uninstall:
	packaging/install --remove "$(DESTDIR)$(PREFIX)"

deb: $(INSTALLED)
	packaging/make-deb $(BUILD)
