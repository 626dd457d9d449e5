/* Descriptions of collectors, for `mxsim list collectors --json`, results and reports. Each gives a new value. */
#ifndef SIM_CONFIG_COLLECTORS_TO_JSON_H
#define SIM_CONFIG_COLLECTORS_TO_JSON_H

#include <jansson.h>

#include "sim/config/collectors/collector.h"

/* {colour, marker, hollow, dash}, without a colour that the description leaves out. */
json_t *chart_style_to_json(const struct chart_style *chart);

/* [{name, description, traits, parts, keys, chart}]. A trait or a key is listed if it holds under some config. */
json_t *built_in_collectors_to_json(void);

#endif
