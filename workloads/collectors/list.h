/* The collectors: X(identifier, name, description). Each is the folder of that name, and gets its own guest image. */
#ifndef WORKLOADS_COLLECTORS_LIST_H
#define WORKLOADS_COLLECTORS_LIST_H

#define COLLECTORS(X)                                                                                          \
    X(maxwell, "maxwell", "concurrent copying new space and hardware-marked old space; never stops the world") \
    X(none, "none", "allocates and never collects")

#endif
