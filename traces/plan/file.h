/*
 * A plan as a file: packed blocks of each stream's operations, the trace's warnings, and a summary. It is a cache for
 * the planner that wrote it, and no format for keeping.
 */
#ifndef TRACES_PLAN_FILE_H
#define TRACES_PLAN_FILE_H

#include "traces/io/log.h"
#include "traces/plan/operation.h"

struct plan_summary {
    uint64_t events, threads;
    uint64_t streams; /* without the builder's, which comes next */
    uint64_t has_start, starting_objects;
    uint64_t starting_bytes;                     /* as simulated objects, without the table that holds them */
    uint64_t objects_allocated, bytes_allocated; /* in the trace's own sizes */
    uint64_t collections;                        /* that the trace asks for */
    uint64_t accesses;                           /* allocations, loads and stores, but not those of a starting heap */
    uint64_t bytecodes, weight;                  /* likewise */
    uint64_t static_slots, static_words;
    uint64_t table_objects, table_slots, table_accesses; /* of the fall-back table */
    uint64_t waits;                                      /* places where a thread must wait if another is behind */
    uint64_t repairs;
    char format[16], place_unit[16]; /* as in the log; empty for null */
};

struct stream_summary {
    uint64_t thread;            /* the trace's number for the first thread that has the stream */
    uint64_t events, bytecodes; /* after the starting heap */
};

/* Writing. A failure to write fails the log. */

struct plan_writer;

struct plan_writer *plan_writer_create(FILE *file, struct trace_log *log);
void plan_writer_add(struct plan_writer *writer, unsigned stream, const struct operation *operation);
/* A trace_log's `on_warning`. */
void plan_writer_add_warning(void *writer, uint64_t line, const char *text);
/* Flushes the file, and releases the writer. */
void plan_writer_finish(struct plan_writer *writer, const struct plan_summary *summary,
                        const struct stream_summary *streams);

/* Reading. */

struct trace_plan {
    struct plan_summary summary;
    struct stream_summary *streams;
    struct trace_log *log;

    int descriptor;
    struct plan_blocks *blocks; /* by stream, then the builder's, then the warnings */
};

/*
 * Checks the whole file, which stays the caller's and must stay open. Returns false, with no message and nothing to
 * release, if it is damaged. The log must outlive the plan, and gets the trace's format and its number of repairs.
 */
bool trace_plan_open(struct trace_plan *plan, struct trace_log *log, int descriptor);
void trace_plan_release(struct trace_plan *plan);

/* Gives the warnings that planning gave, for a plan that was made earlier. */
void trace_plan_repeat_warnings(const struct trace_plan *plan);

/* A place in one stream. Reading changes nothing in the plan, so it may be replayed any number of times. */
struct plan_cursor {
    const struct trace_plan *plan;
    unsigned stream;
    size_t blocks_read;
    uint8_t *block;
    const uint8_t *next, *end;
    uint64_t last_id;
};

struct plan_cursor plan_cursor_create(const struct trace_plan *plan, unsigned stream);
void plan_cursor_release(struct plan_cursor *cursor);
/* Gives OPERATION_END for ever after the last. If the file cannot be read, that comes early and the log fails. */
void plan_cursor_next(struct plan_cursor *cursor, struct operation *operation);

#endif
