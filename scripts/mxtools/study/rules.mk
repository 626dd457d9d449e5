# `make study`, and the tests of what keeps it from publishing a broken run.

.PHONY: study test-study

study: $(BUILD)/mxsim test-study
	$(RUN_PYTHON) -m mxtools.study $< $(BUILD)/study -j $(JOBS)

test-study: $(BUILD)/mxsim
	$(call test_python,test_study.py)
