#include "models/translator/translator.h"

#include <inttypes.h>

#include "models/memory/bytes.h"

/* The part of an object line that lies inside the object. */
struct extent {
    uint64_t address;
    uint64_t bytes;   /* 0 if the line is wholly outside */
    uint64_t skipped; /* bytes of the line before it */
};

static inline struct extent extent_of(uint64_t entry, int64_t line_offset)
{
    int64_t low = entry_low_offset(entry);
    int64_t start = line_offset > low ? line_offset : low;
    int64_t end = entry_end_offset(entry);
    if (end > line_offset + LINE_BYTES)
        end = line_offset + LINE_BYTES;
    if (start >= end)
        return (struct extent){0};
    return (struct extent){entry_storage(entry) + (uint64_t)(start - low), (uint64_t)(end - start),
                           (uint64_t)(start - line_offset)};
}

/* One to eight words, as two copies of a fixed size that may overlap: much quicker than memcpy. */
static inline void copy_words(uint8_t *to, const uint8_t *from, uint64_t bytes)
{
    enum {
        QUARTER = LINE_BYTES / 4,
        HALF = LINE_BYTES / 2
    };
    if (bytes >= HALF) {
        memcpy(to, from, HALF);
        memcpy(to + bytes - HALF, from + bytes - HALF, HALF);
    } else if (bytes >= QUARTER) {
        memcpy(to, from, QUARTER);
        memcpy(to + bytes - QUARTER, from + bytes - QUARTER, QUARTER);
    } else {
        memcpy(to, from, WORD_BYTES);
    }
}

static inline void read_extent(struct translators *all, struct extent extent, uint8_t data[LINE_BYTES])
{
    memset(data, 0, LINE_BYTES);
    const uint8_t *storage = extent.bytes ? memory_span(all->memory, extent.address, extent.bytes) : NULL;
    if (storage)
        copy_words(data + extent.skipped, storage, extent.bytes);
    else
        memory_read(all->memory, extent.address, data + extent.skipped, extent.bytes);
}

/* The extent is not empty. */
static void write_extent(struct translators *all, struct extent extent, const uint8_t data[LINE_BYTES])
{
    uint8_t *storage = memory_span(all->memory, extent.address, extent.bytes);
    if (storage)
        copy_words(storage, data + extent.skipped, extent.bytes);
    else
        memory_write(all->memory, extent.address, data + extent.skipped, extent.bytes);
}

/* A core that is behind does not wait for a copy in its future. */
static uint64_t after_relocation(const struct translators *all, uint64_t oid, uint64_t cycle)
{
    const struct translator *home = &all->units[home_of_oid(all, oid)];
    if (cycle >= home->relocations_end_cycle)
        return cycle;
    for (uint64_t i = 0; i < all->context->parameters.gcu.requests_in_flight; i++)
        if (home->relocations[i].oid == oid && home->relocations[i].start_cycle <= cycle)
            cycle = later(cycle, home->relocations[i].end_cycle);
    return cycle;
}

/* Reads the entry for a cache's request, and checks the request against it. Returns false after a fault. */
static bool look_up(struct translators *all, struct object_address line, const char *verb, struct table_entry *entry,
                    struct extent *extent, uint64_t *cycle)
{
    table_expect(all, line.oid);
    *cycle = table_read_time(all, line.oid, *cycle + all->context->parameters.gcu.translator_latency_cycles);
    *entry = table_get(all, line.oid);
    *cycle = after_relocation(all, line.oid, *cycle);
    if (!(entry->word & ENTRY_VALID)) {
        context_fail(all->context, FAILURE_VIOLATION, "object OID %" PRIu64 ": a line of a freed object was %s",
                     line.oid, verb);
        return false;
    }
    *extent = extent_of(entry->word, line.offset);
    if (!extent->bytes) {
        context_fail(all->context, FAILURE_FAULT,
                     "the line at offset %" PRId64 " was %s, but is outside object OID %" PRIu64, line.offset, verb,
                     line.oid);
        return false;
    }
    if (line_of(extent->address) != line_of(extent->address + extent->bytes - 1))
        all->context->counters.translator_straddles++;
    return true;
}

/* Lines at negative offsets hold only references, and the others none. Returns when the last has been sent. */
static uint64_t shade_line(struct translators *all, struct object_address line, struct extent extent,
                           const uint8_t data[LINE_BYTES], uint64_t cycle)
{
    if (line.offset >= 0)
        return cycle;
    return all->shade(all->markers, home_of_oid(all, line.oid), data + extent.skipped, LINE_BYTES - extent.skipped,
                      cycle);
}

static unsigned cleaned(const struct translators *all, unsigned gc_bits)
{
    return gc_with_field(gc_bits, OGC_SHIFT, all->phase, LINE_CLEAN);
}

bool translator_read(struct translators *all, uint64_t line, uint8_t data[LINE_BYTES], uint8_t *gc_bits,
                     uint64_t *cycle)
{
    struct object_address place = decode_address(all->context->parameters.address_encoding, line);
    struct table_entry entry;
    struct extent extent;
    if (!look_up(all, place, "fetched", &entry, &extent, cycle))
        return false;
    all->context->counters.translator_reads++;
    memory_expect(all->memory, extent.address);
    *cycle = dram_read(all->dram, extent.address, extent.bytes, *cycle);
    read_extent(all, extent, data);
    *gc_bits = (uint8_t)entry_gc_bits(entry, place.offset);
    if (!translator_would_clean(all, *gc_bits))
        return true;

    all->context->counters.translator_lines_cleaned += place.offset < 0;
    *gc_bits = (uint8_t)cleaned(all, *gc_bits);
    entry_set_gc_bits(&entry, place.offset, *gc_bits);
    table_put(all, place.oid, entry);
    table_write_time(all, place.oid, *cycle);
    if (rule_holds(all->context, RULE_TRANSLATOR_READ))
        *cycle = shade_line(all, place, extent, data, *cycle);
    return true;
}

bool translator_admits_prefetch(struct translators *all, uint64_t line, uint64_t *cycle)
{
    struct object_address place = decode_address(all->context->parameters.address_encoding, line);
    if (place.oid >= all->oid_limit)
        return false;
    struct table_entry entry = table_get(all, place.oid);
    bool would_shade = place.offset < 0 && translator_would_clean(all, entry_gc_bits(entry, place.offset));
    if (entry.word & ENTRY_VALID && extent_of(entry.word, place.offset).bytes && !would_shade)
        return true;
    *cycle = table_read_time(all, place.oid, *cycle + all->context->parameters.gcu.translator_latency_cycles);
    return false;
}

uint64_t translator_write(struct translators *all, uint64_t line, const uint8_t data[LINE_BYTES], unsigned gc_bits,
                          uint64_t cycle)
{
    struct object_address place = decode_address(all->context->parameters.address_encoding, line);
    struct table_entry entry;
    struct extent extent;
    if (!look_up(all, place, "written back", &entry, &extent, &cycle))
        return cycle;
    all->context->counters.translator_writes++;
    write_extent(all, extent, data);
    uint64_t done = dram_write(all->dram, extent.address, extent.bytes, cycle);

    /* The incoming state decides: DRAM may be Clean already, for the older contents that this replaces. */
    bool cleaning = translator_would_clean(all, gc_bits);
    struct table_entry before = entry;
    entry_set_gc_bits(&entry, place.offset, cleaning ? cleaned(all, gc_bits) : gc_bits);
    if (!rule_holds(all->context, RULE_MODIFIED_BIT))
        entry.word = before.word;
    if (entry.word != before.word || entry.line_bits != before.line_bits) {
        table_put(all, place.oid, entry);
        done = later(done, table_write_time(all, place.oid, cycle));
    }
    if (cleaning) {
        all->context->counters.translator_lines_cleaned += place.offset < 0;
        if (rule_holds(all->context, RULE_TRANSLATOR_WRITE))
            done = later(done, shade_line(all, place, extent, data, cycle));
    }
    return done;
}

uint64_t translator_clean(struct translators *all, struct object_address line, struct table_entry *entry,
                          uint64_t cycle)
{
    unsigned gc_bits = entry_gc_bits(*entry, line.offset);
    if (!translator_would_clean(all, gc_bits))
        return cycle;
    entry_set_gc_bits(entry, line.offset, cleaned(all, gc_bits));
    struct extent extent = extent_of(entry->word, line.offset);
    uint8_t data[LINE_BYTES];
    memory_expect(all->memory, extent.address);
    cycle = dram_read(all->dram, extent.address, extent.bytes, cycle);
    read_extent(all, extent, data);
    return shade_line(all, line, extent, data, cycle);
}

bool translator_relocate(struct translators *all, uint64_t oid, uint64_t storage, uint64_t request, uint64_t *cycle)
{
    struct table_entry entry = table_get(all, oid);
    uint64_t bytes = entry_object_bytes(entry.word);
    uint8_t contents[SMALL_OBJECT_MAX_BYTES];
    if (!(entry.word & ENTRY_VALID) || bytes > sizeof contents || storage % WORD_BYTES ||
        !memory_read(all->memory, entry_storage(entry.word), contents, bytes) ||
        !memory_write(all->memory, storage, contents, bytes))
        return false;
    all->context->counters.objects_relocated++;

    uint64_t done = table_read_time(all, oid, *cycle + all->context->parameters.gcu.translator_latency_cycles);
    done = dram_read(all->dram, entry_storage(entry.word), bytes, done);
    /* Both writes change DRAM's state, so their order cannot be left to the compiler. */
    uint64_t entry_written = table_write_time(all, oid, done);
    done = later(dram_write(all->dram, storage, bytes, done), entry_written);
    struct translator *home = &all->units[home_of_oid(all, oid)];
    home->relocations[request] = (struct relocation){oid, *cycle, done};
    home->relocations_end_cycle = later(home->relocations_end_cycle, done);
    *cycle = done;
    entry.word = entry_with_storage(entry.word, storage);
    table_put(all, oid, entry);
    return true;
}

static struct extent peek_extent(struct translators *all, uint64_t line)
{
    struct object_address place = decode_address(all->context->parameters.address_encoding, line);
    uint64_t entry = table_get(all, place.oid).word;
    return entry & ENTRY_VALID ? extent_of(entry, place.offset) : (struct extent){0};
}

bool translator_has_line(struct translators *all, uint64_t line)
{
    return peek_extent(all, line).bytes != 0;
}

bool translator_peek(struct translators *all, uint64_t line, uint8_t data[LINE_BYTES])
{
    struct extent extent = peek_extent(all, line);
    if (extent.bytes)
        read_extent(all, extent, data);
    return extent.bytes != 0;
}
