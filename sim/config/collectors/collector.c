#include "sim/config/collectors/collector.h"

#include <string.h>

static const struct formula *simplified(const struct formula *condition)
{
    static const struct formula always;
    if (!condition || !condition->text)
        return condition;
    if (strcmp(condition->text, "false") == 0)
        return NULL;
    return strcmp(condition->text, "true") == 0 ? &always : condition;
}

const struct formula *collector_trait(const struct collector *collector, enum trait trait)
{
    const struct formula *found = NULL;
    FOR_EACH_DESCRIPTION (description, collector)
        if (description->traits[trait].text)
            found = &description->traits[trait];
    return simplified(found);
}

static const struct reading *find_reading(const struct description *description, const struct key *key)
{
    for (size_t i = 0; i < description->reading_count; i++)
        if (description->readings[i].key->offset == key->offset)
            return &description->readings[i];
    return NULL;
}

const struct formula *collector_reading(const struct collector *collector, const struct key *key)
{
    const struct formula *found = NULL;
    FOR_EACH_DESCRIPTION (description, collector) {
        const struct reading *reading = find_reading(description, key);
        if (reading && (reading->when.text || !found))
            found = &reading->when;
    }
    return simplified(found);
}

const struct derivation *collector_default(const struct collector *collector, const struct key *key)
{
    const struct derivation *found = NULL;
    FOR_EACH_DESCRIPTION (description, collector) {
        const struct reading *reading = find_reading(description, key);
        if (reading && reading->default_.formula.text)
            found = &reading->default_;
    }
    return found;
}
