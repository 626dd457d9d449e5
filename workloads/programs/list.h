/* The workloads: X(identifier, name, description). Each defines `uint64_t run_IDENTIFIER(const struct workload *)`. */
#ifndef WORKLOADS_PROGRAMS_LIST_H
#define WORKLOADS_PROGRAMS_LIST_H

#define PROGRAMS(X)                                                                                   \
    X(binary_trees, "binary-trees", "short-lived trees of many depths beside a long-lived one")       \
    X(gcbench, "gcbench", "trees built top-down and bottom-up beside a long-lived tree and array")    \
    X(shuffle, "shuffle", "threads race to move, swap, CAS and compare references in a shared graph") \
    X(splay, "splay", "long-lived splay trees with payloads, reshaped at every step")                 \
    X(lru_cache, "lru-cache", "short-lived threads store new entries into large, old hash tables")    \
    X(long_list, "long-list", "one very long list, whose only reference keeps being moved")           \
    X(warehouse, "warehouse", "transactions that arrive on a fixed schedule, with their latencies")   \
    X(fragment, "fragment", "leaves old space sparse, and then needs the room")                       \
    X(races, "races", "bursts of moves aimed at the windows in which a collector can lose an object")

#endif
