# Programs written in both Java and C. The Java ones are recorded as $(TWINS)/NAME.mxt, for this part and for calibration.

TWINS := $(BUILD)/validate/twins
twin_recordings = $(patsubst workloads/twins/$(1)/%.java,$(TWINS)/%.mxt,$(wildcard workloads/twins/$(1)/*.java))
VALIDATE_twins = python3 -B scripts/validate/twins.py $(BUILD)/mxsim workloads/twins/proof $(TWINS) -j $(JOBS)

validate-twins: $(call twin_recordings,proof)
validate-calibration: $(call twin_recordings,calibration)

$(TWINS)/classes/Twin.class: $(call sources_in,workloads/twins,*.java)
	$(announce)
	@rm -rf $(@D)
	@mkdir -p $(@D)
	$(JAVAC) -d $(@D) $^

$(TWINS)/%.mxt: $(TWINS)/classes/Twin.class $(RECORDER) scripts/record-steady-state | $(BUILD)/mxsim
	$(announce)
	@scripts/record-steady-state $(BUILD)/mxsim $@ Twin $(JDK)/bin/java -cp $(<D) Twin $*
