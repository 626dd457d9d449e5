#include "sim/disk_cache/live_size.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "sim/support/installed.h"

struct line {
    char text[2 * SHA256_DIGITS];
};

/* The number is followed by a digest, because one with a damaged digit would still be plausible. */
static struct line line_of(struct sha256 key, uint64_t bytes)
{
    struct line line;
    snprintf(line.text, sizeof line.text, "%" PRIu64 " %s\n", bytes, key.text);
    struct sha256 check = sha256_of_bytes(line.text, strlen(line.text));
    snprintf(line.text, sizeof line.text, "%" PRIu64 " %s\n", bytes, check.text);
    return line;
}

static bool read_line(void *context, FILE *file)
{
    struct live_size_entry *entry = context;
    struct line found = {""};
    size_t length = fread(found.text, 1, sizeof found.text - 1, file);
    entry->bytes = strtoull(found.text, NULL, 10);
    return length == strlen(found.text) && strcmp(found.text, line_of(entry->key, entry->bytes).text) == 0;
}

bool live_size_find(struct planned_trace *trace, struct live_size_entry *entry)
{
    *entry = (struct live_size_entry){0};
    if (!trace->key.text[0])
        return false;
    struct sha256 parts[2] = {trace->key};
    if (!sha256_of_file(OWN_PROGRAM, &parts[1])) {
        fputs("mxsim: warning: cannot read " OWN_PROGRAM
              " to tell which build this is, so the live size is not cached\n",
              trace->cache.messages);
        return false;
    }
    entry->key = sha256_of_bytes(parts, sizeof parts);
    char name[sizeof entry->key.text + sizeof ".live"];
    snprintf(name, sizeof name, "%s.live", entry->key.text);
    return cache_find(&trace->cache, name, (struct cache_reader){read_line, entry}, &entry->draft);
}

void live_size_end(struct planned_trace *trace, struct live_size_entry *entry, const uint64_t *bytes)
{
    if (!bytes || !entry->draft.file) {
        cache_discard(&trace->cache, &entry->draft);
        return;
    }
    fputs(line_of(entry->key, *bytes).text, entry->draft.file);
    cache_keep(&trace->cache, &entry->draft);
}
