# `make samples` records the shipped trace of version 2 again. It differs a little each time, so this also rewrites its
# row of EXPECTED.tsv, with the figures that the recorder reports: its own counts, and the live set of the JVM's walk.
# search-index.mxt is of version 1, which the recorder no longer writes, so it stays as it is.

SAMPLE := search-index-2.mxt
SAMPLE_FIGURES := s/^mxsim: recorded \([0-9]*\) objects of \([0-9]*\) .* \([0-9]*\) objects of \([0-9]*\) .*/\1\t\2\t\3\t\4/p

.PHONY: samples

samples: recorder
	$(JAVAC) -d $(BUILD)/samples traces/samples/SearchIndex.java
	$(BUILD)/mxsim record -o traces/samples/$(SAMPLE) -- \
		$(JDK)/bin/java -XX:-UseCompressedOops -cp $(BUILD)/samples SearchIndex 4 120 16 2>$(BUILD)/samples/report; \
		status=$$?; cat $(BUILD)/samples/report; exit $$status
	sed -i '/^$(SAMPLE)\t/d' traces/samples/EXPECTED.tsv
	{ printf '$(SAMPLE)\t'; sed -n '$(SAMPLE_FIGURES)' $(BUILD)/samples/report; } >>traces/samples/EXPECTED.tsv
