# The cost of a bytecode. twins.mk records the programs.

VALIDATE_calibration = python3 -B scripts/validate/calibration.py $(BUILD)/mxsim workloads/twins/calibration $(TWINS) \
	-j $(JOBS)
