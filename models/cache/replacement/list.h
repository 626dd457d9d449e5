/* The L2's replacement policies, which are the choices of machine.l2.replacement. policy.h says what one must do. */
#ifndef MODELS_CACHE_REPLACEMENT_LIST_H
#define MODELS_CACHE_REPLACEMENT_LIST_H

/* X(identifier, name in a config). A file in this folder defines IDENTIFIER_policy. */
#define REPLACEMENT_POLICIES(X) \
    X(lru, "lru")               \
    X(random, "random")         \
    X(srrip, "srrip")

enum replacement_name {
#define X(identifier, name) REPLACEMENT_##identifier,
    REPLACEMENT_POLICIES(X)
#undef X
};

#endif
