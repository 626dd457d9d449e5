# What sim/report/page.c assembles into mxsim, and the checks of the page's scripts.

CHART_JS ?= /usr/share/javascript/chart.js/chart.min.js
CHART_JS_LICENCE ?= /usr/share/doc/libjs-chart.js/copyright

PAGE := sim/report/page
# They share one scope, and a script's constants can use only those of the scripts before it.
PAGE_SCRIPTS := $(patsubst %,$(PAGE)/%.js,format points keys overhead styles run_figures trend_figures view axes draw \
	save dom cards tables controls main)
PAGE_OBJECT := $(BUILD)/host/sim/report/page.c.o

$(PAGE_OBJECT): FILE_FLAGS = -Wa,-I$(BUILD)/page
$(PAGE_OBJECT): $(PAGE)/page.html $(PAGE)/page.css $(addprefix $(BUILD)/page/,scripts.js library.js licence.txt)

$(BUILD)/page/scripts.js: $(PAGE_SCRIPTS)
	$(announce)
	cat $^ >$@

$(BUILD)/page/library.js: $(CHART_JS)
	$(announce)
	cp $< $@

# Slim container images leave out most of /usr/share/doc, but keep each package's copyright file.
$(BUILD)/page/licence.txt: $(CHART_JS_LICENCE)
	$(announce)
	cp $< $@

$(CHART_JS) $(CHART_JS_LICENCE):
	echo "$@ is missing. Install libjs-chart.js, or set CHART_JS and CHART_JS_LICENCE to those of Chart.js 3." >&2
	false

.PHONY: lint-page

lint: lint-page

lint-page:
	clang-format --dry-run --Werror $(call sources_in,sim tests,*.js) $(PAGE)/types.d.ts
	tsc --project $(PAGE)
