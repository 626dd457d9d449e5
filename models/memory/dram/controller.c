#include "models/memory/dram/controller.h"

#include <stdlib.h>

void controller_init(struct dram_controller *controller, struct context *context)
{
    const struct dram_parameters *p = &context->parameters.dram;
    *controller = (struct dram_controller){
        .context = context,
        .map = address_map_make(p->mapping, p->row_bytes, p->ranks * p->banks, p->bank_groups),
        .latency_ticks = duration_whole_ticks(p->controller_latency, context->parameters.clock_hz),
        .writes = must_allocate(p->write_queue_entries, sizeof *controller->writes),
    };
    channel_init(&controller->channel, context);
}

void controller_release(struct dram_controller *controller)
{
    channel_release(&controller->channel);
    free(controller->writes);
    calendar_release(&controller->holds);
}

static uint64_t cycle_reaching(uint64_t tick)
{
    return (tick + CYCLE_TICKS - 1) / CYCLE_TICKS;
}

static uint64_t filter_bit(uint64_t line)
{
    return UINT64_C(1) << (line * HASH_MULTIPLIER >> 58);
}

static bool is_waiting(const struct dram_controller *controller, uint64_t line)
{
    if (controller->line_filter & filter_bit(line))
        for (uint64_t i = 0; i < controller->write_count; i++)
            if (controller->writes[i].line == line)
                return true;
    return false;
}

/*
 * When a write that arrives at `tick` gets an entry. Holds that begin later do not count, or a core that is behind
 * would wait for work in its future.
 */
static uint64_t entry_tick_for(const struct dram_controller *controller, uint64_t tick)
{
    uint64_t spare = controller->context->parameters.dram.write_queue_entries - controller->write_count;
    for (const struct booking *hold = controller->holds.end; hold != controller->holds.first && (--hold)->tick > tick;)
        if (hold->since_tick <= tick && --spare == 0)
            return hold->tick;
    return tick;
}

static void book_write(struct dram_controller *controller, struct waiting_write *write, uint64_t due_tick,
                       uint64_t start_tick)
{
    uint64_t tick = channel_book(&controller->channel, write->place, true, later(start_tick, write->entry_tick));
    write->entry_tick = NEVER;
    calendar_insert(&controller->holds, calendar_after(&controller->holds, tick),
                    (struct booking){.tick = tick, .since_tick = later(due_tick, write->arrival_tick)});
}

/*
 * Books all that wait: the oldest, then the others with its row number, and so on. Those in other banks go with it, so
 * that a stream still goes round the groups. The batch starts later than it is due if its last write had to wait.
 */
static void write_batch(struct dram_controller *controller, uint64_t due_tick, uint64_t start_tick)
{
    calendar_forget(&controller->holds, controller->channel.now_tick);
    struct waiting_write *end = controller->writes + controller->write_count;
    for (struct waiting_write *oldest = controller->writes; oldest < end; oldest++) {
        if (oldest->entry_tick == NEVER)
            continue;
        for (struct waiting_write *write = oldest; write < end; write++)
            if (write->place.row == oldest->place.row)
                book_write(controller, write, due_tick, start_tick);
    }
    controller->write_count = 0;
    controller->line_filter = 0;
    controller->last_entry_tick = 0;
    controller->context->counters.dram_write_batches++;
}

/*
 * Returns when a request reaches the queues. The controller has no events of its own, so this is also where it finds
 * that it fell idle earlier with enough writes for a batch.
 */
static uint64_t arrive(struct dram_controller *controller, uint64_t cycle)
{
    uint64_t tick = cycle * CYCLE_TICKS + controller->latency_ticks;
    if (controller->write_count >= controller->context->parameters.dram.write_batch) {
        uint64_t idle_tick = later(controller->channel.last_command_tick, controller->last_entry_tick);
        if (idle_tick < tick)
            write_batch(controller, idle_tick, idle_tick);
    }
    controller->channel.now_tick = controller->context->scheduler->now * CYCLE_TICKS;
    return tick;
}

uint64_t controller_read(struct dram_controller *controller, uint64_t line, uint64_t cycle)
{
    const struct dram_timing *t = &controller->channel.timing;
    uint64_t tick = arrive(controller, cycle);
    if (is_waiting(controller, line)) {
        controller->context->counters.dram_queue_hits++;
        return cycle_reaching(tick + t->burst);
    }
    tick = channel_book(&controller->channel, place_of_line(&controller->map, line), false, tick);
    return cycle_reaching(tick + t->to_data[false] + t->burst);
}

uint64_t controller_write(struct dram_controller *controller, uint64_t line, uint64_t cycle)
{
    uint64_t tick = arrive(controller, cycle);
    if (is_waiting(controller, line)) {
        controller->context->counters.dram_queue_hits++;
        return cycle_reaching(tick);
    }
    uint64_t entry_tick = entry_tick_for(controller, tick);
    controller->writes[controller->write_count++] =
        (struct waiting_write){line, place_of_line(&controller->map, line), tick, entry_tick};
    controller->line_filter |= filter_bit(line);
    controller->last_entry_tick = later(controller->last_entry_tick, entry_tick);
    if (controller->write_count == controller->context->parameters.dram.write_queue_entries)
        write_batch(controller, tick, entry_tick);
    return cycle_reaching(entry_tick);
}
