/*
 * A token's first slot links the chain and its last refers to the token itself. All between refer to its tag, a small
 * object that copies of the token share. So there are always several paths to one object, which a collector may bring
 * up to date at different times.
 */
#include "workloads/programs/shuffle_tokens.h"

enum {
    NEXT_SLOT,
    FIRST_TAG_SLOT,
};

enum {
    IDENTITY_WORD,
    STAMP_WORD, /* tells the copies of one token apart */
    BALANCE_WORD,
    FIRST_FILLER_WORD,
};

enum {
    MAX_CHAIN_LENGTH = 3,
    COMMON_SHAPE_ODDS = 4,
};

#define AUDITED_STAMP UINT64_MAX

struct shape {
    uint64_t references, words;
};

/* Either side of the limits of a small object, 64 references and 63 words, and well beyond. */
static const struct shape rare_shapes[] = {
    {63, 3}, {64, 3}, {65, 3}, {3, 62}, {3, 63}, {3, 64}, {64, 63}, {65, 63}, {64, 64}, {31, 32}, {130, 5}, {4, 200},
};

static struct shape shape_of(uint64_t identity)
{
    uint64_t random = identity;
    if (draw(&random, COMMON_SHAPE_ODDS + 1) == 0)
        return rare_shapes[draw(&random, sizeof rare_shapes / sizeof *rare_shapes)];
    uint64_t references = FIRST_TAG_SLOT + 2 + draw(&random, 10);
    return (struct shape){references, FIRST_FILLER_WORD + draw(&random, 12)};
}

static inline size_t self_slot(ref token)
{
    return reference_count(token) - 1;
}

static ref token_create(uint64_t identity, const ref *next)
{
    ref *tag = root_push(allocate(0, sizeof(uint64_t)));
    store_word(*tag, 0, ~identity);
    struct shape shape = shape_of(identity);
    ref token = allocate(shape.references, shape.words * sizeof(uint64_t));
    store_ref(token, NEXT_SLOT, *next);
    for (size_t slot = FIRST_TAG_SLOT; slot < shape.references - 1; slot++)
        store_ref(token, slot, *tag);
    store_ref(token, self_slot(token), token);
    store_word(token, IDENTITY_WORD, identity);
    for (size_t word = FIRST_FILLER_WORD; word < shape.words; word++)
        store_word(token, word, identity + word);
    root_pop(1);
    return token;
}

ref chain_create(uint64_t number, uint64_t *worth)
{
    uint64_t random = scramble(~number);
    ref *chain = root_push(NULL);
    for (uint64_t length = draw(&random, MAX_CHAIN_LENGTH + 1); length > 0; length--) {
        uint64_t identity = scramble(number * MAX_CHAIN_LENGTH + length);
        *chain = token_create(identity, chain);
        *worth += identity;
    }
    ref first = *chain;
    root_pop(1);
    return first;
}

/* Returns the token's identity. */
static inline uint64_t check_outline(ref token)
{
    uint64_t identity = load_word(token, IDENTITY_WORD);
    insist(reference_count(token) > FIRST_TAG_SLOT + 1, "a token is too small");
    ref tag = load_ref(token, FIRST_TAG_SLOT);
    insist(tag != NULL && load_word(tag, 0) == ~identity, "a token has the wrong tag");
    insist(same_object(token, load_ref(token, self_slot(token))), "a token is not the same object as itself");
    return identity;
}

static inline void check_tag_slot(ref token, size_t slot)
{
    insist(same_object(load_ref(token, slot), load_ref(token, FIRST_TAG_SLOT)), "a token has two tags");
}

static inline void check_filler(ref token, size_t word, uint64_t identity)
{
    insist(load_word(token, word) == identity + word, "a token's contents have changed");
}

static uint64_t token_audit(ref token)
{
    uint64_t identity = check_outline(token);
    struct shape shape = shape_of(identity);
    insist(reference_count(token) == shape.references && scalar_word_count(token) == shape.words,
           "a token has changed its size");
    for (size_t slot = FIRST_TAG_SLOT + 1; slot < shape.references - 1; slot++)
        check_tag_slot(token, slot);
    for (size_t word = FIRST_FILLER_WORD; word < shape.words; word++)
        check_filler(token, word, identity);
    insist(load_word(token, STAMP_WORD) != AUDITED_STAMP, "a token is in two places");
    store_word(token, STAMP_WORD, AUDITED_STAMP);
    return identity + load_word(token, BALANCE_WORD);
}

uint64_t chain_audit(ref chain)
{
    uint64_t sum = 0;
    for (; chain != NULL; chain = load_ref(chain, NEXT_SLOT))
        sum += token_audit(chain);
    safepoint_poll();
    return sum;
}

void chain_deposit(ref chain, uint64_t amount)
{
    store_word(chain, BALANCE_WORD, load_word(chain, BALANCE_WORD) + amount);
}

void chain_swap_tails(ref a, ref b)
{
    ref tail_of_a = load_ref(a, NEXT_SLOT);
    store_ref(a, NEXT_SLOT, load_ref(b, NEXT_SLOT));
    store_ref(b, NEXT_SLOT, tail_of_a);
}

ref chain_rotate(ref chain)
{
    ref second = load_ref(chain, NEXT_SLOT);
    if (second == NULL)
        return chain;
    store_ref(chain, NEXT_SLOT, NULL);
    ref last = second;
    for (uint64_t length = 2; !cas_ref(last, NEXT_SLOT, NULL, chain); length++) {
        last = load_ref(last, NEXT_SLOT);
        insist(last != NULL, "cas_ref failed on a null slot");
        insist(length < MAX_CHAIN_LENGTH, "a chain has grown");
    }
    return second;
}

void chain_renew(ref *chain, uint64_t stamp)
{
    size_t words = scalar_word_count(*chain);
    ref copy = allocate(reference_count(*chain), words * sizeof(uint64_t));
    ref original = *chain;
    size_t self = self_slot(original);
    insist(load_ref(copy, self) == NULL && load_word(copy, words - 1) == 0, "a new object is not blank");
    copy_refs(copy, 0, original, 0, self);
    store_ref(copy, self, copy);
    for (size_t word = 0; word < words; word++)
        store_word(copy, word, load_word(original, word));
    store_word(copy, STAMP_WORD, stamp);
    insist(!same_object(copy, original), "a copy is the same object as its original");
    /* An onlooker's reference to the original must not keep a trail of other dead tokens alive. */
    store_ref(original, NEXT_SLOT, NULL);
    *chain = copy;
}

void token_inspect(ref token, uint64_t *random)
{
    uint64_t identity = check_outline(token);
    size_t words = scalar_word_count(token);
    if (words > FIRST_FILLER_WORD)
        check_filler(token, FIRST_FILLER_WORD + draw(random, words - FIRST_FILLER_WORD), identity);
    size_t self = self_slot(token);
    size_t slot = FIRST_TAG_SLOT + draw(random, self - FIRST_TAG_SLOT);
    check_tag_slot(token, slot);

    /* These slots never change, so the outcome is known even when other threads do the same. */
    ref tag = load_ref(token, FIRST_TAG_SLOT);
    insist(cas_ref(token, slot, tag, tag), "cas_ref failed on a slot that held the expected tag");
    insist(cas_ref(token, self, token, token), "cas_ref failed on a slot that held the expected token");
    insist(!cas_ref(token, slot, token, NULL), "cas_ref succeeded on a slot that held another object");
}

void token_compare(ref a, ref b)
{
    bool same_identity = load_word(a, IDENTITY_WORD) == load_word(b, IDENTITY_WORD);
    bool same_copy = same_identity && load_word(a, STAMP_WORD) == load_word(b, STAMP_WORD);
    insist(same_object(a, b) == same_copy, "same_object is wrong about two tokens");
    insist(same_object(load_ref(a, FIRST_TAG_SLOT), load_ref(b, FIRST_TAG_SLOT)) == same_identity,
           "same_object is wrong about two tags");
}
