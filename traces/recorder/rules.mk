# `make recorder` builds what `mxsim record` puts into a JVM. Nothing else needs a JDK.

# Every installed JDK that the recorder supports, oldest first. What one of them builds runs on all.
JDKS ?= $(foreach release,17 18 19 20 21 22 23 24 25, \
	$(patsubst %/bin/javac,%,$(sort $(realpath $(wildcard /usr/lib/jvm/*-$(release)-*/bin/javac)))))
JDK ?= $(firstword $(JDKS))
ASM_JAR ?= /usr/share/java/asm.jar
ASM_TREE_JAR ?= $(dir $(ASM_JAR))$(patsubst asm%,asm-tree%,$(notdir $(ASM_JAR)))
JNI_FLAGS = -isystem $(JDK)/include -isystem $(JDK)/include/linux
JAVAC = $(JDK)/bin/javac -J-XX:TieredStopAtLevel=1 -J-XX:+UseSerialGC -Xlint:all,-path -Werror

# A JVM cannot load a sanitised library, so these leave out $(SANITISE).
AGENT_FLAGS = -std=gnu11 -I. -D_GNU_SOURCE $(WARNINGS) $(OPTIMISE) $(JNI_FLAGS) -fPIC -fvisibility=hidden \
	-ftls-model=initial-exec
AGENT_SOURCES := $(call sources_in,traces/recorder,*.c) models/support/array.c models/support/map.c traces/formats/mxt/writer.c
RECORDER := $(BUILD)/recorder/libmxsim-recorder.so $(BUILD)/recorder/rewriter.jar

.PHONY: recorder

recorder: all $(RECORDER)

$(BUILD)/agent/%.c.o: %.c
	$(announce)
	$(CC) $(AGENT_FLAGS) -MMD -MP -c $< -o $@

$(BUILD)/recorder/libmxsim-recorder.so: $(AGENT_SOURCES:%=$(BUILD)/agent/%.o)
	$(announce)
	$(CC) -shared -Wl,-z,defs $^ -lz -lzstd -o $@

$(BUILD)/recorder/rewriter.jar: $(wildcard traces/recorder/java/*.java)
	$(announce)
	rm -rf $(BUILD)/agent/classes
	mkdir -p $(@D) $(BUILD)/agent/classes
	$(JAVAC) --release 17 -cp $(ASM_JAR):$(ASM_TREE_JAR) -d $(BUILD)/agent/classes $^
	echo 'Class-Path: $(ASM_JAR) $(ASM_TREE_JAR)' >$(BUILD)/agent/manifest
	$(JDK)/bin/jar --create --file $@ --main-class Rewriter --manifest $(BUILD)/agent/manifest -C $(BUILD)/agent/classes .

$(BUILD)/lint/traces/recorder/% $(BUILD)/lint/tests/traces/recorder/%: TIDY_FLAGS += $(JNI_FLAGS)

-include $(call sources_in,$(BUILD)/agent,*.d)
