/*
 * The objects that `shuffle` passes around. A token has an identity, which fixes its size and contents, and a balance.
 * Tokens are linked into short chains, and a null reference is an empty chain.
 *
 * Whoever takes a chain out of a shared slot owns it: only the owner changes its links and balances, or replaces its
 * tokens by copies. Any thread may inspect any token at any time, even one that has been replaced.
 */
#ifndef WORKLOADS_PROGRAMS_SHUFFLE_TOKENS_H
#define WORKLOADS_PROGRAMS_SHUFFLE_TOKENS_H

#include "workloads/programs/support.h"

/* Safepoint. Makes the chain of that number, which may be empty, and adds what chain_audit will give to `worth`. */
ref chain_create(uint64_t number, uint64_t *worth);
/* Safepoint. Checks every slot and word. Returns a hash of the identities plus the balances. Once for each token. */
uint64_t chain_audit(ref chain);

/* For the owner of chains that are not empty. */
void chain_deposit(ref chain, uint64_t amount);
void chain_swap_tails(ref a, ref b);
/* Moves the first token to the end, and returns the new first. */
ref chain_rotate(ref chain);
/* Safepoint. Replaces the first token by a copy. No two calls may give the same stamp, and none may give 0. */
void chain_renew(ref *chain, uint64_t stamp);

/* For any thread. Checks a sample of the token's contents, and that cas_ref and same_object are right about them. */
void token_inspect(ref token, uint64_t *random);
/* For any thread. Checks same_object against what the two tokens say about themselves. */
void token_compare(ref a, ref b);

#endif
