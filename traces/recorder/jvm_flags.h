/* Changes a flag of HotSpot that cannot go on its command line, since older releases would refuse it there. */
#ifndef TRACES_RECORDER_JVM_FLAGS_H
#define TRACES_RECORDER_JVM_FLAGS_H

/* For Agent_OnLoad, and a boolean that the JVM has not yet acted on. Does nothing if this release has no such flag. */
void jvm_flag_turn_off(const char *name);

#endif
