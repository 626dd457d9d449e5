# `make validate`, and `make validate-NAME` for one part. With WRITE=1 they also rewrite the tables in docs/validation.md.

TWINS := $(BUILD)/validate/twins
PUBLISHED := $(BUILD)/validate/published
VALIDATED_MACHINES ?= $(patsubst %,configs/machines/%.yaml,niagara1 niagara2 ddr4-server rocket)
DRAM_TABLE ?= $(patsubst %,scripts/mxtools/validate/dram/%.tsv,dramsim3 ablations)
DRAM_DEVICE ?=
HPROF ?= $(PUBLISHED)/search-index.hprof

# A part is the module NAME.py in this folder, and a line here with the paths that it is given.
VALIDATION_PATHS.machine = $(BUILD)/microbenchmarks $(VALIDATED_MACHINES)
VALIDATION_PATHS.dram = $(BUILD)/validate/dram_driver $(DRAM_TABLE) $(DRAM_DEVICE)
VALIDATION_PATHS.gem5 = $(BUILD)/yardsticks/1 workloads/yardsticks/gem5.tsv
VALIDATION_PATHS.quantum = $(BUILD)/validation $(patsubst %,configs/sweeps/validation/%.yaml,quantum quantum-steady quantum-rivals)
VALIDATION_PATHS.calibration = workloads/twins/calibration $(TWINS)
VALIDATION_PATHS.twins = workloads/twins/proof $(TWINS)
VALIDATION_PATHS.published = $(PUBLISHED) $(HPROF)

VALIDATION_TARGETS := $(sort $(patsubst VALIDATION_PATHS.%,validate-%,$(filter VALIDATION_PATHS.%,$(.VARIABLES))))

.PHONY: validate $(VALIDATION_TARGETS)

validate: $(VALIDATION_TARGETS)

$(VALIDATION_TARGETS): validate-%: $(BUILD)/mxsim
	$(RUN_PYTHON) -m mxtools.validate $(BUILD)/mxsim $* $(VALIDATION_PATHS.$*) -j $(JOBS) \
		$(if $(filter 1,$(WRITE)),--write docs/validation.md)

include scripts/mxtools/validate/inputs.mk
