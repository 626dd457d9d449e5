/*
 * The warehouse's data and its transactions. Items, customers and districts live to the end. Orders and receipts live
 * until newer ones displace them, which is sooner in a busy district or for a busy customer. Messages die with their
 * transaction. The store opens full, so the amount of live data is steady.
 */
#ifndef WORKLOADS_PROGRAMS_WAREHOUSE_STORE_H
#define WORKLOADS_PROGRAMS_WAREHOUSE_STORE_H

#include "workloads/programs/records.h"

/* Collective safepoint. */
void store_open(const struct workload *workload, const struct crew *everyone, struct books *books);
/* Safepoint. Any number may run at once. What a transaction puts in follows from its number alone. */
void store_transact(uint64_t number, struct books *books);
/* Safepoint, after the last transaction. Takes out this member's share of all that is left. */
void store_audit(const struct crew *everyone, struct books *books);

#endif
