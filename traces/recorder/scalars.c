#include "traces/recorder/scalars.h"

enum {
    MARK_BYTES = 8 /* the start of every object, which a trace does not count among its scalars */
};

static uint64_t slots_before(const struct node *node, uint64_t offset)
{
    const struct java_class *class = node->class;
    if (class->is_reference_array)
        return offset <= class->base_offset ? 0 : node->slot_count;
    return offset < class->slots_end_offset ? class->slots_before[offset / sizeof(uint32_t)] : node->slot_count;
}

static uint64_t scalar_bytes(const struct node *node)
{
    return node->size_bytes - MARK_BYTES - (uint64_t)node->slot_count * known.reference_bytes;
}

static void log_bytes(enum trace_event_kind kind, struct node *node, uint64_t index, uint64_t size_bytes,
                      enum access_order order)
{
    if (size_bytes && index < scalar_bytes(node) && size_bytes <= scalar_bytes(node) - index)
        thread_log(&(struct trace_event){
            .kind = kind, .order = order, .object = graph_use(node), .index = index, .size_bytes = size_bytes});
}

void scalars_log_range(enum trace_event_kind kind, struct node *node, uint64_t offset, uint64_t size_bytes,
                       enum access_order order)
{
    log_bytes(kind, node, offset - MARK_BYTES - slots_before(node, offset) * known.reference_bytes, size_bytes, order);
}

void scalars_log_elements(enum trace_event_kind kind, struct node *array, uint32_t first, uint32_t count)
{
    uint64_t element_bytes = array->class->element_bytes;
    log_bytes(kind, array, array->class->base_offset - MARK_BYTES + first * element_bytes, count * element_bytes,
              ORDER_PLAIN);
}

void scalars_log_all(enum trace_event_kind kind, struct node *node)
{
    uint64_t first = known.header_bytes - MARK_BYTES;
    if (!node->class->element_bytes)
        log_bytes(kind, node, first, scalar_bytes(node) - first, ORDER_PLAIN);
    else if (!node->class->is_reference_array)
        scalars_log_elements(kind, node, 0, node->length);
}

void scalars_log_static(enum trace_event_kind kind, const struct field *field, enum access_order order)
{
    struct trace_event event = static_event(kind, field, order);
    thread_log(&event);
}
