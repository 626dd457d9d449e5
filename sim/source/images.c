#include "sim/source/images.h"

#include "sim/config/collectors/catalogue.h"
#include "sim/config/keys/lookup.h"
#include "sim/source/workload_image.h"

static bool get_workload(const struct draft *draft, const struct collector *collector,
                         const struct built_collector *built, struct source_images *images)
{
    struct workload_source source = {.path = draft->source_path,
                                     .place = *draft_place(draft, find_key("workload.source"))};
    if (draft->heap_multiple.thousandths &&
        !workload_image_get(&source, collector_at(reference_collector()), NULL, &images->reference))
        return false;
    if (!workload_image_get(&source, collector, built, &images->run))
        return false;
    images->workload_digest = source.digest;
    images->workload_sha256 = source.sha256;
    return true;
}

bool source_images_get(struct draft *draft, struct config *config, struct source_images *images)
{
    const struct collector *collector = collector_of(config);
    struct built_collector built = {0};
    bool are_got =
        !collector->folder || collector_image_get(collector, *draft_place(draft, find_key("collector.source")), &built);
    *images = (struct source_images){.run = built.image, .collector_digest = built.digest};
    if (are_got && config->workload.source_digest)
        are_got = get_workload(draft, collector, collector->folder ? &built : NULL, images);
    built_collector_release(&built);
    if (are_got)
        source_images_apply(images, draft, config);
    return are_got;
}

/* A source that this kind of run does not use stays in the draft, to be warned of. */
void source_images_apply(const struct source_images *images, struct draft *draft, struct config *config)
{
    if (config->workload.source_digest)
        draft->values.workload.source_digest = config->workload.source_digest = images->workload_digest;
    if (config->collector.source_digest)
        draft->values.collector.source_digest = config->collector.source_digest = images->collector_digest;
}
