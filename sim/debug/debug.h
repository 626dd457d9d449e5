/*
 * A run that is being watched. It takes each turn of a strand an instruction at a time, which changes no cycle (see
 * models/core/execute.c), and tells the logs, the waveforms, the profile and gdb. An ordinary run has none of this.
 */
#ifndef SIM_DEBUG_DEBUG_H
#define SIM_DEBUG_DEBUG_H

#include "sim/debug/request.h"
#include "sim/machine/watcher.h"

/* Its context is a struct debug_request. At the end it completes the files, and lets gdb look at a failure. */
extern const struct watcher debug_watcher;

#endif
