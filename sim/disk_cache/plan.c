#include "sim/disk_cache/plan.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "models/support/allocation.h"
#include "models/support/host_clock.h"
#include "sim/support/progress_line.h"
#include "traces/io/spool.h"

struct request {
    struct planned_trace *trace;
    struct trace_log *log;
    const char *format_name;
};

static void show_pass(void *progress, unsigned pass, uint64_t done, uint64_t total)
{
    progress_update_planning(progress, pass, PLANNING_PASSES, done, total);
}

/*
 * Messages are held back. The plan has the warnings, so that there is only one way for them to be shown, and trouble
 * with the cache's disk is no failure. Returns null, or the messages of a failure for the caller to free.
 */
static char *write_plan(const struct request *request, FILE *file)
{
    char *messages = NULL;
    size_t length = 0;
    struct progress progress;
    struct trace_log log = {
        .path = request->log->path,
        .messages = required(open_memstream(&messages, &length)),
        .is_strict = request->log->is_strict,
        .on_progress = show_pass,
        .progress_context = &progress,
    };
    progress_begin(&progress, request->log->messages);
    bool is_written = trace_plan_write(&log, request->format_name, file);
    progress_end(&progress);
    if (fclose(log.messages) != 0)
        host_out_of_memory();
    request->log->input_sha256 = log.input_sha256;
    if (!is_written)
        return messages;
    free(messages);
    return NULL;
}

static bool open_plan(void *context, FILE *file)
{
    const struct request *request = context;
    int descriptor = fcntl(fileno(file), F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
    if (descriptor < 0)
        return false;
    bool is_open = trace_plan_open(&request->trace->plan, request->log, descriptor);
    if (!is_open)
        close(descriptor);
    return is_open;
}

/* Takes over `failure`, which is what write_plan gave. */
static bool open_new_plan(struct request *request, FILE *file, char *failure)
{
    if (!failure)
        return open_plan(request, file) ||
               trace_fail(request->log, 0,
                          "the plan of the replay does not read back as it was written; check the disk");
    fputs(failure, request->log->messages);
    free(failure);
    request->log->has_failed = true;
    return false;
}

static bool plan_without_cache(struct request *request)
{
    FILE *file = temporary_file(request->log);
    if (!file)
        return false;
    bool is_open = open_new_plan(request, file, write_plan(request, file));
    fclose(file);
    return is_open;
}

static bool plan_into_cache(struct request *request, struct cache_draft *draft)
{
    struct cache *cache = &request->trace->cache;
    char *failure = write_plan(request, draft->file);
    if (ferror(draft->file)) {
        free(failure);
        cache_discard(cache, draft);
        return plan_without_cache(request);
    }
    return open_new_plan(request, draft->file, failure);
}

/* False for a pipe, which can be read only once, and for a file whose trouble the reader will report. */
static bool digest_trace(const char *path, struct sha256 *sum)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode) && sha256_of_file(path, sum);
}

static struct sha256 key_of(const struct request *request, struct sha256 input)
{
    char *text = NULL;
    if (asprintf(&text, "%s %s %d %d %s", planner_digest, input.text, request->log->is_strict,
                 request->format_name != NULL, request->format_name ? request->format_name : "") < 0)
        host_out_of_memory();
    struct sha256 key = sha256_of_bytes(text, strlen(text));
    free(text);
    return key;
}

static bool find_or_plan(struct request *request)
{
    struct planned_trace *trace = request->trace;
    struct sha256 input;
    if (!trace->cache.bound_bytes || !digest_trace(request->log->path, &input))
        return plan_without_cache(request);
    trace->key = key_of(request, input);
    char name[sizeof trace->key.text + sizeof ".plan"];
    snprintf(name, sizeof name, "%s.plan", trace->key.text);
    struct cache_draft draft;
    trace->was_cached = cache_find(&trace->cache, name, (struct cache_reader){open_plan, request}, &draft);
    if (trace->was_cached) {
        request->log->input_sha256 = input;
        return true;
    }
    bool is_open = draft.file ? plan_into_cache(request, &draft) : plan_without_cache(request);
    /* If the file changed after its digest was taken, the plan is sound, but of another trace than the key's. */
    if (is_open && strcmp(input.text, request->log->input_sha256.text) == 0) {
        cache_keep(&trace->cache, &draft);
    } else {
        cache_discard(&trace->cache, &draft);
        trace->key = (struct sha256){""};
    }
    return is_open;
}

bool planned_trace_get(struct planned_trace *trace, struct trace_log *log, const char *format_name)
{
    double start_seconds = host_seconds();
    *trace = (struct planned_trace){0};
    if (!cache_configure(&trace->cache, log->messages) || !find_or_plan(&(struct request){trace, log, format_name}))
        return false;
    trace_plan_repeat_warnings(&trace->plan);
    if (log->has_failed)
        planned_trace_release(trace);
    trace->seconds = host_seconds() - start_seconds;
    return !log->has_failed;
}

void planned_trace_release(struct planned_trace *trace)
{
    close(trace->plan.descriptor);
    trace_plan_release(&trace->plan);
}
