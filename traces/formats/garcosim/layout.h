/* How GarCoSim lays an object out, which gives a field's byte offset its meaning. */
#ifndef TRACES_FORMATS_GARCOSIM_LAYOUT_H
#define TRACES_FORMATS_GARCOSIM_LAYOUT_H

enum {
    GARCOSIM_HEADER_BYTES = 16,
    GARCOSIM_WORD_BYTES = 8,
};

#endif
