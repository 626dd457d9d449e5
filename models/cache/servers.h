/*
 * A fixed number of like things, each of which serves one request at a time: the L2's miss buffers, or a TLB's walkers.
 * A request first finds a server, and says afterwards how long it held it.
 *
 * As in occupancy.h, requests come out of time order, and one that is behind does not wait for work in its future. If
 * it then runs into that work, the server makes up the overlap afterwards, so that no cycle of service is ever free.
 */
#ifndef MODELS_CACHE_SERVERS_H
#define MODELS_CACHE_SERVERS_H

#include "models/occupancy.h"

/* Its latest work is kept out of the occupancy, since that is nearly always past before the server is next looked at.
 */
struct server {
    uint64_t start_cycle, end_cycle; /* nothing is taken from end_cycle on */
    struct occupancy occupancy;
};

struct servers {
    struct server *all;
    uint64_t count, next;
};

/* With a count of 0, only servers_release may be called. */
void servers_init(struct servers *servers, uint64_t count, const struct scheduler *scheduler);
void servers_release(struct servers *servers);
struct server *servers_search(struct servers *servers, uint64_t *cycle);
void server_hold_among_others(struct server *server, uint64_t start_cycle, uint64_t end_cycle);

/* Moves `*cycle` on to the first in which a server is free, and returns that server. */
static inline struct server *servers_find(struct servers *servers, uint64_t *cycle)
{
    struct server *server = &servers->all[servers->next];
    servers->next = servers->next + 1 < servers->count ? servers->next + 1 : 0;
    return server->end_cycle <= *cycle ? server : servers_search(servers, cycle);
}

/* `start_cycle` is the one that servers_find gave. */
static inline void server_hold(struct server *server, uint64_t start_cycle, uint64_t end_cycle)
{
    if (server->end_cycle > server->occupancy.scheduler->now) {
        server_hold_among_others(server, start_cycle, end_cycle);
        return;
    }
    server->start_cycle = start_cycle;
    server->end_cycle = end_cycle;
}

#endif
