#include "sim/sweep/sources.h"

#include <string.h>

#include "models/support/allocation.h"
#include "models/support/output.h"
#include "sim/config/keys/lookup.h"
#include "sim/sweep/folder.h"

static uint64_t collector_of(const struct draft *draft)
{
    const struct key *key = find_key("collector.name");
    return draft_place(draft, key) ? draft->values.collector.name : key->default_value;
}

const struct source_images *sweep_sources_find(const struct sweep_sources *sources, const struct draft *draft)
{
    for (size_t i = 0; i < sources->count; i++) {
        const struct sweep_source *source = &sources->items[i];
        if (strcmp(source->path, draft->source_path) == 0 && source->collector == collector_of(draft) &&
            source->has_reference == (draft->heap_multiple.thousandths != 0))
            return &source->images;
    }
    return NULL;
}

bool sweep_sources_add(struct sweep_sources *sources, struct draft *draft, struct config *config)
{
    if (!config->workload.source_digest)
        return true;
    const struct source_images *known = sweep_sources_find(sources, draft);
    if (known) {
        source_images_apply(known, draft, config);
        return true;
    }
    sources->items = required(reallocarray(sources->items, sources->count + 1, sizeof *sources->items));
    struct sweep_source *source = &sources->items[sources->count++];
    source->path = required(strdup(draft->source_path));
    source->collector = collector_of(draft);
    source->has_reference = draft->heap_multiple.thousandths != 0;
    return source_images_get(draft, config, &source->images);
}

static bool store(const struct source_image *image, const char *folder)
{
    return !source_image_path(image) || output_copy(folder_run_path(folder, image->id.text, "elf").text, image->path);
}

bool sweep_sources_store(const struct sweep_sources *sources, const char *folder)
{
    for (size_t i = 0; i < sources->count; i++)
        if (!store(&sources->items[i].images.run, folder) || !store(&sources->items[i].images.reference, folder))
            return false;
    return true;
}

void sweep_sources_release(struct sweep_sources *sources)
{
    for (size_t i = 0; i < sources->count; i++)
        free(sources->items[i].path);
    free(sources->items);
}
