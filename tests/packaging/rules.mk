# `make test-install`. Its programs are named check_NAME.c so that `make test` leaves them out.

.PHONY: test-install

test-install: $(INSTALLED) $(INSTALL_TESTS)
	scripts/run-tests $(JOBS) $(INSTALL_TESTS)
