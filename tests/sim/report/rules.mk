.PHONY: test-browser

test-browser: all
	MXSIM=$(abspath $(BUILD))/mxsim node tests/sim/report/run_checks.js
