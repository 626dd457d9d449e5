#include "models/cache/servers.h"

#include <stdlib.h>

void servers_init(struct servers *servers, uint64_t count, const struct scheduler *scheduler)
{
    *servers = (struct servers){.all = count ? must_allocate(count, sizeof *servers->all) : NULL, .count = count};
    for (uint64_t i = 0; i < count; i++)
        occupancy_init(&servers->all[i].occupancy, scheduler);
}

void servers_release(struct servers *servers)
{
    for (uint64_t i = 0; i < servers->count; i++)
        occupancy_release(&servers->all[i].occupancy);
    free(servers->all);
}

static void file_latest_work(struct server *server)
{
    occupancy_block(&server->occupancy, later(server->start_cycle, server->occupancy.scheduler->now),
                    server->end_cycle);
    server->start_cycle = server->end_cycle;
}

static uint64_t first_free_cycle(const struct server *server, uint64_t cycle)
{
    if (cycle < server->start_cycle)
        cycle = occupancy_first_free(&server->occupancy, cycle);
    return cycle < server->start_cycle ? cycle : later(cycle, server->end_cycle);
}

struct server *servers_search(struct servers *servers, uint64_t *cycle)
{
    /* One with no work ahead is best: the request cannot run into any. */
    for (uint64_t i = 0; i < servers->count; i++)
        if (servers->all[i].end_cycle <= *cycle)
            return &servers->all[i];

    struct server *first = servers->all;
    uint64_t first_cycle = NEVER;
    for (uint64_t i = 0; i < servers->count && first_cycle > *cycle; i++) {
        uint64_t free_cycle = first_free_cycle(&servers->all[i], *cycle);
        if (free_cycle < first_cycle) {
            first = &servers->all[i];
            first_cycle = free_cycle;
        }
    }
    *cycle = first_cycle;
    return first;
}

void server_hold_among_others(struct server *server, uint64_t start_cycle, uint64_t end_cycle)
{
    file_latest_work(server);
    if (start_cycle < server->end_cycle) {
        uint64_t made_up_cycle = occupancy_reserve(&server->occupancy, start_cycle, end_cycle - start_cycle);
        start_cycle = end_cycle = later(server->end_cycle, made_up_cycle);
    }
    server->start_cycle = start_cycle;
    server->end_cycle = end_cycle;
}
