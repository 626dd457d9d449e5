/*
 * The mark network, which carries one-word messages between GC units: a crossbar, in which a message crosses its
 * sender's output link and then its receiver's input link. A receiver always accepts, so it cannot deadlock.
 */
#ifndef MODELS_NETWORK_NETWORK_H
#define MODELS_NETWORK_NETWORK_H

#include "models/occupancy.h"

typedef void network_receiver(void *owner, unsigned node, uint64_t payload, uint64_t cycle);

struct network {
    struct context *context;
    struct link *links;
    unsigned node_count, link_count;
    uint64_t message_cycles; /* for which a message holds a link */
    network_receiver *receive;
    void *owner;
};

void network_init(struct network *network, struct context *context, network_receiver *receive, void *owner);
void network_release(struct network *network);

/* Returns when the sender may go on: `cycle`, unless its buffer is full. */
uint64_t network_send(struct network *network, unsigned from, unsigned to, uint64_t payload, uint64_t cycle);

#endif
