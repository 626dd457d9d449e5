#include "sim/disk_cache/cache.h"

#include <stdarg.h>
#include <string.h>
#include <unistd.h>

#include "models/support/allocation.h"
#include "models/support/figures.h"
#include "models/support/path.h"
#include "sim/config/keys/values.h"
#include "sim/disk_cache/folder.h"
#include "sim/disk_cache/lock.h"
#include "sim/disk_cache/trim.h"

#define SUBFOLDER "traces/"
#define DEFAULT_BOUND_BYTES (8 * GIB)

bool cache_configure(struct cache *cache, FILE *messages)
{
    static const struct key size = {.name = CACHE_SIZE_VARIABLE, .type = KEY_SIZE, .maximum = UNLIMITED};
    *cache = (struct cache){DEFAULT_BOUND_BYTES, messages};
    const char *text = getenv(CACHE_SIZE_VARIABLE);
    struct phrase problem;
    if (!text || !*text || value_parse(&size, text, &cache->bound_bytes, &problem))
        return true;
    fprintf(messages, "mxsim: " CACHE_SIZE_VARIABLE ": '%.100s' %s; 0 turns the cache off\n", text, problem.text);
    return false;
}

__attribute__((format(printf, 2, 3))) static void warn(const struct cache *cache, const char *pattern, ...)
{
    va_list arguments;
    va_start(arguments, pattern);
    fputs("mxsim: warning: ", cache->messages);
    vfprintf(cache->messages, pattern, arguments);
    fputc('\n', cache->messages);
    va_end(arguments);
}

/* It names no entry, so that a sweep shows it once for all its runs. */
static void give_up(struct cache *cache, const char *folder)
{
    warn(cache,
         "cannot write the cache in %s (%s), so this work will have to be done again; set XDG_CACHE_HOME to another "
         "folder, or " CACHE_SIZE_VARIABLE " to 0",
         folder, strerror(errno));
    cache->bound_bytes = 0;
}

struct place_name {
    char text[PATH_MAX + sizeof CACHE_LOCK_ENDING];
};

static struct place_name folder_of(const struct cache_draft *draft)
{
    struct place_name folder;
    snprintf(folder.text, sizeof folder.text, "%.*s", (int)(strrchr(draft->entry_path, '/') - draft->entry_path),
             draft->entry_path);
    return folder;
}

static struct place_name lock_of(const struct cache_draft *draft)
{
    struct place_name lock;
    snprintf(lock.text, sizeof lock.text, "%s" CACHE_LOCK_ENDING, draft->entry_path);
    return lock;
}

enum finding {
    FOUND,
    ABSENT,
    DAMAGED,
};

/* A use is noted in the time of modification, because many file systems keep no time of access. */
static enum finding try_entry(const char *path, struct cache_reader reader)
{
    FILE *file = fopen(path, "rbe");
    if (!file)
        return ABSENT;
    futimens(fileno(file), NULL);
    bool is_sound = reader.read(reader.context, file);
    fclose(file);
    return is_sound ? FOUND : DAMAGED;
}

static bool is_linked_at(int descriptor, const char *path)
{
    struct stat opened;
    struct stat named;
    return fstat(descriptor, &opened) == 0 && stat(path, &named) == 0 && is_same_file(&opened, &named);
}

/*
 * A maker that ends in good order removes its lock file. If it left no entry, then its waiters could not either, so
 * they all go ahead at once and without a lock. A maker that is killed leaves the file, and one waiter takes its place.
 */
static void await_turn(const struct cache *cache, struct cache_draft *draft)
{
    struct place_name path = lock_of(draft);
    int lock = open(path.text, O_RDWR | O_CREAT | O_CLOEXEC, DEFFILEMODE);
    if (lock < 0) /* the draft will fail too, and say why */
        return;
    enum lock_outcome outcome = lock_file(lock, false);
    if (outcome == LOCK_BUSY && isatty(fileno(cache->messages)))
        fprintf(cache->messages, "mxsim: waiting for another process to make %s\n", draft->entry_path);
    if (outcome == LOCK_BUSY)
        outcome = lock_file(lock, true);
    if (outcome != LOCK_TAKEN)
        warn(cache, "cannot lock files in %s (%s), so runs that start together may each do the same work",
             folder_of(draft).text, strerror(errno));
    if (is_linked_at(lock, path.text))
        draft->lock = lock;
    else
        close(lock);
}

static void end_turn(struct cache_draft *draft)
{
    if (draft->lock < 0)
        return;
    unlink(lock_of(draft).text);
    close(draft->lock);
    draft->lock = -1;
}

/* The draft's own lock tells cache_trim that it is not abandoned. */
static void begin_draft(struct cache *cache, struct cache_draft *draft)
{
    cache_trim(folder_of(draft).text, cache->bound_bytes);
    snprintf(draft->path, sizeof draft->path, "%s" CACHE_DRAFT_ENDING, draft->entry_path);
    int descriptor = mkostemp(draft->path, O_CLOEXEC);
    if (descriptor < 0) {
        give_up(cache, folder_of(draft).text);
        end_turn(draft);
        return;
    }
    lock_file(descriptor, false);
    draft->file = required(fdopen(descriptor, "w+b"));
}

bool cache_find(struct cache *cache, const char *name, struct cache_reader reader, struct cache_draft *draft)
{
    *draft = (struct cache_draft){.lock = -1};
    if (!cache->bound_bytes)
        return false;
    char place[sizeof SUBFOLDER + NAME_MAX];
    snprintf(place, sizeof place, SUBFOLDER "%s", name);
    if (!cache_folder_place(draft->entry_path, place)) {
        give_up(cache, draft->entry_path);
        return false;
    }
    if (try_entry(draft->entry_path, reader) == FOUND)
        return true;
    await_turn(cache, draft);
    enum finding finding = try_entry(draft->entry_path, reader);
    if (finding == FOUND) {
        end_turn(draft);
        return true;
    }
    if (finding == DAMAGED) {
        warn(cache, "%s is damaged, and is made again", draft->entry_path);
        unlink(draft->entry_path);
    }
    begin_draft(cache, draft);
    return false;
}

/* Flushing first renews errno, which much may have changed since an earlier write failed. */
static bool check_written(struct cache *cache, const struct cache_draft *draft)
{
    bool is_written = fflush(draft->file) == 0 && !ferror(draft->file);
    if (!is_written)
        give_up(cache, folder_of(draft).text);
    return is_written;
}

/* There is no fsync: a crash of the host can at worst leave a damaged entry, which is made again. */
static bool publish(struct cache *cache, const struct cache_draft *draft)
{
    struct stat status;
    bool is_measured = fstat(fileno(draft->file), &status) == 0;
    if (is_measured && cache_charged_bytes(&status) > cache->bound_bytes) {
        warn(cache,
             "the cache is too small for an entry of %s, so this work will have to be done again; "
             "raise " CACHE_SIZE_VARIABLE ", which is %s",
             figure_bytes((double)cache_charged_bytes(&status)).text, size_text(cache->bound_bytes).text);
        return false;
    }
    if (!is_measured || rename(draft->path, draft->entry_path) != 0) {
        give_up(cache, folder_of(draft).text);
        return false;
    }
    cache_trim(folder_of(draft).text, cache->bound_bytes);
    return true;
}

static void end_draft(struct cache *cache, struct cache_draft *draft, bool is_wanted)
{
    if (!draft->file)
        return;
    if (!check_written(cache, draft) || !is_wanted || !publish(cache, draft))
        unlink(draft->path);
    fclose(draft->file);
    draft->file = NULL;
    end_turn(draft);
}

void cache_keep(struct cache *cache, struct cache_draft *draft)
{
    end_draft(cache, draft, true);
}

void cache_discard(struct cache *cache, struct cache_draft *draft)
{
    end_draft(cache, draft, false);
}
