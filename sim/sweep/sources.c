#include "sim/sweep/sources.h"

#include <string.h>

#include "models/support/allocation.h"
#include "models/support/output.h"
#include "sim/config/collectors/catalogue.h"

static const char *workload_path(const struct draft *draft, enum run_kind kind)
{
    return kind == KIND_RUN ? draft->source_path : "";
}

const struct source_images *sweep_sources_find(const struct sweep_sources *sources, const struct draft *draft,
                                               enum run_kind kind)
{
    for (const struct sweep_source *source = sources->items; source && source < sources->items + sources->count;
         source++)
        if (strcmp(source->workload_path, workload_path(draft, kind)) == 0 &&
            source->collector == collector_of(&draft->values) &&
            source->has_reference == (draft->heap_multiple.thousandths != 0))
            return &source->images;
    return NULL;
}

bool sweep_sources_add(struct sweep_sources *sources, struct draft *draft, enum run_kind kind, struct config *config)
{
    const struct source_images *known = sweep_sources_find(sources, draft, kind);
    /* A workload.source that is only a digest has no path either, and must go on to be refused. */
    if (known && !config->workload.source_digest == !known->workload_digest) {
        source_images_apply(known, draft, config);
        return true;
    }
    sources->items = required(reallocarray(sources->items, sources->count + 1, sizeof *sources->items));
    struct sweep_source *source = &sources->items[sources->count++];
    source->workload_path = required(strdup(workload_path(draft, kind)));
    source->collector = collector_of(config);
    source->has_reference = draft->heap_multiple.thousandths != 0;
    return source_images_get(draft, config, &source->images);
}

struct path stored_collector(const struct collector *collector, const struct source_images *images)
{
    struct path path;
    snprintf(path.text, sizeof path.text, "%s.collector/%s", images->run.id.text, collector->name);
    return path;
}

static bool store_image(const struct source_image *image, const char *folder)
{
    return !source_image_path(image) || output_copy(folder_run_path(folder, image->id.text, "elf").text, image->path);
}

static bool store_description(const struct sweep_source *source, const char *folder)
{
    if (!source->collector->folder)
        return true;
    struct path outer = folder_run_path(folder, source->images.run.id.text, "collector");
    struct path inner = folder_path(outer.text, source->collector->name);
    return folder_make_path(inner) &&
           output_write(folder_path(inner.text, COLLECTOR_FILE).text, source->collector->text);
}

bool sweep_sources_store(const struct sweep_sources *sources, const char *folder)
{
    for (size_t i = 0; i < sources->count; i++) {
        const struct sweep_source *source = &sources->items[i];
        if (!store_image(&source->images.run, folder) || !store_image(&source->images.reference, folder) ||
            !store_description(source, folder))
            return false;
    }
    return true;
}

void sweep_sources_release(struct sweep_sources *sources)
{
    for (size_t i = 0; i < sources->count; i++)
        free(sources->items[i].workload_path);
    free(sources->items);
}
