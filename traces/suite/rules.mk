# `make suite` records real Java programs as $(SUITE)/NAME-SIZE.mxt, and `make test-suite` checks the recordings.
# docs/suite.md describes both.

SUITE := $(BUILD)/suite
SIZE ?= small
SUITE_SIZES := small large

# A program is its driver in java/, the jars that it needs, and the driver's arguments at each size that it has.
# A jar is a pattern, for those whose names Debian gives only with a version.
SUITE_PROGRAMS := h2 xalan lucene sunflow fop jython rhino ecj

h2.driver := H2Driver
h2.jars := h2.jar
h2.small := 2000 780
h2.large := 300000 3000

xalan.driver := XalanDriver
xalan.jars := xalan2.jar serializer.jar
xalan.small := 50 40

lucene.driver := LuceneDriver
lucene.jars := lucene-core-8.*.jar lucene-queryparser-8.*.jar
lucene.small := 300 420

sunflow.driver := SunflowDriver
sunflow.jars := sunflow.jar janino.jar
sunflow.small := 2 164

fop.driver := FopDriver
fop.jars := fop.jar xmlgraphics-commons.jar commons-io.jar commons-logging.jar batik-all.jar fontbox2.jar xml-apis-ext.jar
fop.small := 20 27

jython.driver := JythonDriver
jython.jars := jython.jar
jython.small := 20 2000
jython.large := 1550 10500

rhino.driver := RhinoDriver
rhino.jars := js.jar
rhino.small := 20 220

ecj.driver := EcjDriver
ecj.jars := eclipse-jdt-core.jar
ecj.small := 8 24

JAR_FOLDER ?= /usr/share/java
SUITE_AT_SIZE := $(strip $(foreach program,$(SUITE_PROGRAMS),$(if $($(program).$(SIZE)),$(program))))
PROGRAMS ?= $(SUITE_AT_SIZE)
SUITE_RECORDINGS := $(PROGRAMS:%=$(SUITE)/%-$(SIZE).mxt)

ifneq ($(filter suite test-suite,$(MAKECMDGOALS)),)
ifneq ($(words $(SIZE)) $(filter $(SUITE_SIZES),$(SIZE)),1 $(SIZE))
$(error SIZE is '$(SIZE)', and must be one of: $(SUITE_SIZES))
endif
ifneq ($(filter-out $(SUITE_AT_SIZE),$(or $(PROGRAMS),none)),)
$(error PROGRAMS is '$(PROGRAMS)', and at SIZE=$(SIZE) must be some of: $(SUITE_AT_SIZE))
endif
endif

find_jar = $(or $(lastword $(sort $(wildcard $(JAR_FOLDER)/$(1)))),\
	$(error $(JAR_FOLDER) has no $(1); `scripts/install-packages suite` installs Debian's))
suite_class_path = $(subst $() ,:,$(strip $(SUITE)/classes/$(1) $(foreach jar,$($(1).jars),$(call find_jar,$(jar)))))
suite_command = $(JDK)/bin/java -Djava.awt.headless=true -cp $(call suite_class_path,$(1)) $($(1).driver) $($(1).$(SIZE))

.PHONY: suite test-suite suite-commands

suite: $(SUITE_RECORDINGS)

test-suite: $(SUITE_RECORDINGS) $(SUITE_RECORDINGS:.mxt=.stats.json) $(BUILD)/mxsim
	$(RUN_PYTHON) -m mxtools.checks.suite $(BUILD)/mxsim $(SUITE) $(SIZE) $(PROGRAMS) -j $(JOBS) \
		$(if $(SUITE_COLLECTORS),--collectors $(SUITE_COLLECTORS)) $(if $(filter-out $(PROGRAMS),$(SUITE_AT_SIZE)),--partial)

$(SUITE)/%.stats.json: $(SUITE)/%.mxt | $(BUILD)/mxsim
	$(announce)
	$(BUILD)/mxsim trace stats $< --json $@ >/dev/null

# A recording takes minutes. So it is made again when its driver or its command changes, but not when mxsim does.
define suite_program
$(SUITE)/classes/$(1)/Suite.class: traces/suite/java/Suite.java traces/suite/java/$($(1).driver).java
	$$(announce)
	rm -rf $$(@D)
	mkdir -p $$(@D)
	$$(JAVAC) -proc:none -cp $$(call suite_class_path,$(1)) -d $$(@D) $$^

$(SUITE)/$(1)-$(SIZE).command: suite-commands
	mkdir -p $$(@D)
	echo '$$(call suite_command,$(1))' | cmp -s - $$@ || echo '$$(call suite_command,$(1))' >$$@

$(SUITE)/$(1)-$(SIZE).mxt: $(SUITE)/classes/$(1)/Suite.class $(SUITE)/$(1)-$(SIZE).command | $(BUILD)/mxsim $(RECORDER)
	$$(announce)
	scripts/record-steady-state $(BUILD)/mxsim $$@ Suite $$(call suite_command,$(1))
endef
$(foreach program,$(SUITE_AT_SIZE),$(eval $(call suite_program,$(program))))
