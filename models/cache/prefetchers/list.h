/* The L2's prefetchers, which with `none` are the choices of machine.l2.prefetcher. prefetcher.h says what one must do.
 */
#ifndef MODELS_CACHE_PREFETCHERS_LIST_H
#define MODELS_CACHE_PREFETCHERS_LIST_H

/* X(identifier, name in a config). A file in this folder defines IDENTIFIER_prefetcher. */
// clang-format off
#define PREFETCHERS(X) \
    X(stream, "stream")
// clang-format on

enum prefetcher_name {
    PREFETCHER_none,
#define X(identifier, name) PREFETCHER_##identifier,
    PREFETCHERS(X)
#undef X
};

#endif
