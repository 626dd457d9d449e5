/* The collectors: X(identifier, name, description). Each is the folder of that name, and gets its own guest image. */
#ifndef WORKLOADS_COLLECTORS_LIST_H
#define WORKLOADS_COLLECTORS_LIST_H

#define COLLECTORS(X)                                                                                                 \
    X(maxwell, "maxwell", "concurrent copying new space and hardware-marked old space; never stops the world")        \
    X(stw_generational, "stw-generational",                                                                           \
      "parallel copying nursery with a card table, over mark-sweep; stops the world")                                 \
    X(region, "region", "regions; marks, then evacuates the emptiest in a second trace; stops the world")             \
    X(region_scan, "region-scan", "region, with evacuation by linear scan and a separate update of references")       \
    X(region_satb, "region-satb", "region-scan, with concurrent marking by snapshot")                                 \
    X(g1, "g1", "region-satb, with remembered sets, generations and a pause goal")                                    \
    X(shenandoah, "shenandoah", "region-satb, with concurrent evacuation and update through the Brooks word")         \
    X(pauseless, "pauseless", "Azul's: concurrent mark, relocate and remap behind a read-barrier instruction")        \
    X(zgc, "zgc", "pauseless, with the load barrier in ordinary instructions on coloured references")                 \
    X(accelerator, "accelerator", "pauseless, with marking, relocation and healing done by a device")                 \
    X(steele, "steele", "Steele's of 1975: a collector processor that compacts, with semaphores and munch registers") \
    X(none, "none", "allocates and never collects")

#endif
