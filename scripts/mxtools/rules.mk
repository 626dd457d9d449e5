# The package's tests and linters. Debian's Python is named in full, since only it sees Debian's SciPy and matplotlib.

PYTHON ?= $(firstword $(wildcard /usr/bin/python3) python3)
RUN_PYTHON = PYTHONPATH=scripts $(PYTHON) -B
PYTHON_FILES = $(call sources_in,scripts,*.py) $(shell grep -l --directories=skip '^.!/.*python3' scripts/*)
test_python = MXSIM=$(BUILD)/mxsim $(RUN_PYTHON) -m unittest discover --start-directory tests/scripts --pattern '$(1)'

.PHONY: test-scripts lint-python

test-scripts: $(BUILD)/mxsim
	$(call test_python,test_*.py)

lint: lint-python

lint-python:
	black --quiet --check --diff --line-length 120 $(PYTHON_FILES) tests/scripts
	mypy --config-file scripts/mxtools/mypy.ini --cache-dir $(BUILD)/lint/mypy $(PYTHON_FILES)

include $(wildcard scripts/mxtools/*/rules.mk)
