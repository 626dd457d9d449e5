# `make test-recorder`. Its programs are named check_NAME.c so that `make test`, which needs no JDK, leaves them out.

# Those under which javac's recording is replayed, or `all`.
JAVAC_COLLECTORS ?= maxwell stw-generational g1 pauseless

# Every installed JDK, unless one is named.
TESTED_JDKS = $(if $(filter file,$(origin JDK)),$(JDKS),$(JDK))

RECORDER_TEST_FOLDER := $(BUILD)/tests/traces/recorder

$(RECORDER_TEST_FOLDER)/classes.made: $(wildcard tests/traces/recorder/java/*.java traces/samples/*.java)
	$(announce)
	$(JAVAC) -XDignore.symbol.file -cp $(ASM_JAR) -d $(@D)/classes $^
	touch $@

$(RECORDER_TEST_FOLDER)/by_jni.so: $(BUILD)/agent/tests/traces/recorder/by_jni.c.o
	$(announce)
	$(CC) -shared $^ -o $@

$(RECORDER_TESTS): $(BUILD)/host/tests/traces/recorder/recording.c.o

.PHONY: test-recorder

test-recorder: recorder $(RECORDER_TESTS) $(addprefix $(RECORDER_TEST_FOLDER)/,classes.made by_jni.so)
	status=0; for jdk in $(TESTED_JDKS); do \
		echo "On $$jdk:"; \
		JDK=$$jdk ASM_JAR='$(ASM_JAR)' JAVAC_COLLECTORS='$(JAVAC_COLLECTORS)' \
			scripts/run-tests $(JOBS) $(RECORDER_TESTS) || status=1; \
	done; exit $$status
