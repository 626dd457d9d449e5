/* The cache of files by itself. An entry here is sound if it starts with a plus sign. */
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "models/support/allocation.h"
#include "sim/disk_cache/cache.h"
#include "tests/support/test.h"

#define IN_CACHE "cd $XDG_CACHE_HOME/mxsim/traces && "

static struct cache configured(const char *size)
{
    struct cache cache;
    setenv(CACHE_SIZE_VARIABLE, size, true);
    FILE *messages = fopen(scratch_path("messages"), "a");
    setvbuf(messages, NULL, _IONBF, 0);
    ck_assert(cache_configure(&cache, messages));
    return cache;
}

static char *messages(void)
{
    return read_file(scratch_path("messages"));
}

static char *listing(void)
{
    return run(IN_CACHE "LC_ALL=C ls -A | sed 's/~lock$/~L/; s/~......$/~D/' | LC_ALL=C sort | tr '\\n' ' '").out;
}

static bool is_sound(void *context, FILE *file)
{
    (void)context;
    return fgetc(file) == '+';
}

static bool find(struct cache *cache, const char *name, struct cache_draft *draft)
{
    return cache_find(cache, name, (struct cache_reader){is_sound, NULL}, draft);
}

/* Says whether it had to be made. */
static bool get(struct cache *cache, const char *name, int bytes)
{
    struct cache_draft draft;
    if (find(cache, name, &draft))
        return false;
    if (draft.file)
        fprintf(draft.file, "%-*s", bytes, "+");
    cache_keep(cache, &draft);
    return true;
}

START_TEST(an_entry_appears_whole_and_is_made_once)
{
    struct cache cache = configured("");
    ck_assert_uint_eq(cache.bound_bytes, UINT64_C(8) << 30);
    struct cache_draft draft;
    ck_assert(!find(&cache, "a", &draft));
    ck_assert_str_eq(listing(), "a~D a~L ");
    cache_discard(&cache, &draft);
    ck_assert_str_eq(listing(), "");
    ck_assert(get(&cache, "a", 1));
    ck_assert(!get(&cache, "a", 1));
    ck_assert_str_eq(listing(), "a ");
    ck_assert_str_eq(messages(), "");
}
END_TEST

START_TEST(a_damaged_entry_is_made_again)
{
    struct cache cache = configured("1MiB");
    get(&cache, "a", 1);
    run(IN_CACHE "echo - >a");
    ck_assert(get(&cache, "a", 1));
    assert_contains(messages(), "/traces/a is damaged, and is made again");
    ck_assert(!get(&cache, "a", 1));
}
END_TEST

START_TEST(the_least_recently_used_go_first)
{
    struct cache cache = configured("30 kb");
    get(&cache, "a", 10240);
    get(&cache, "b", 10240);
    get(&cache, "c", 10240);
    run(IN_CACHE "touch -d '3 hours ago' a && touch -d '2 hours ago' b && touch -d '1 hour ago' c");
    ck_assert(!get(&cache, "a", 0));
    ck_assert_str_eq(listing(), "a b c ");
    get(&cache, "d", 1);
    ck_assert_str_eq(listing(), "a c d ");
    ck_assert_str_eq(messages(), "");

    get(&cache, "e", 30721);
    ck_assert_str_eq(listing(), "a c d ");
    assert_contains(messages(), "raise MXSIM_CACHE_SIZE, which is 30KiB");
}
END_TEST

START_TEST(zero_turns_it_off_and_a_bad_size_is_refused)
{
    struct cache cache = configured("0");
    ck_assert(get(&cache, "a", 1) && get(&cache, "a", 1));
    ck_assert_int_ne(access(required(getenv("XDG_CACHE_HOME")), F_OK), 0);
    ck_assert_str_eq(messages(), "");
    for (const char *const *bad = (const char *const[]){"lots", "-1", "8 GiBs", "1,5G", "2x", NULL}; *bad; bad++) {
        setenv(CACHE_SIZE_VARIABLE, *bad, true);
        ck_assert(!cache_configure(&cache, cache.messages));
        assert_contains(messages(), format("MXSIM_CACHE_SIZE: '%s' ", *bad));
    }
}
END_TEST

START_TEST(a_folder_that_cannot_be_made_is_one_warning)
{
    setenv("XDG_CACHE_HOME", scratch_file("file", ""), true);
    struct cache cache = configured("1MiB");
    ck_assert(get(&cache, "a", 1) && get(&cache, "a", 1));
    assert_contains(messages(), "warning: cannot write the cache in ");
    ck_assert_str_eq(strchr(messages(), '\n'), "\n");
}
END_TEST

START_TEST(a_full_disk_leaves_no_entry)
{
    struct cache cache = configured("1MiB");
    signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){1 << 16, 1 << 16});
    get(&cache, "a", 1 << 17);
    assert_contains(messages(), "(File too large)");
    ck_assert_str_eq(listing(), "");
}
END_TEST

/* Returns once the child has begun its draft, which it never ends. */
static pid_t start_maker(struct cache *cache, const char *name)
{
    int begun[2];
    ck_assert_int_eq(pipe(begun), 0);
    pid_t child = fork();
    if (child == 0) {
        struct cache_draft draft;
        if (!find(cache, name, &draft) && write(begun[1], "", 1) == 1)
            pause();
        _exit(1);
    }
    close(begun[1]);
    ck_assert_int_eq(read(begun[0], &(char){0}, 1), 1);
    return child;
}

enum {
    RIVALS = 6
};

START_TEST(of_many_that_wait_for_a_killed_maker_one_takes_over)
{
    struct cache cache = configured("1MiB");
    pid_t maker = start_maker(&cache, "a");
    pid_t rivals[RIVALS];
    for (int i = 0; i < RIVALS; i++) {
        rivals[i] = fork();
        if (rivals[i] == 0)
            _exit(get(&cache, "a", 1));
        run("until ls -l /proc/%d/fd | grep -q 'a~lock'; do sleep 0.01; done", rivals[i]);
    }
    ck_assert_str_eq(listing(), "a~D a~L ");
    kill(maker, SIGKILL);
    int makers = 0;
    for (int i = 0; i < RIVALS; i++) {
        int status = 0;
        ck_assert(waitpid(rivals[i], &status, 0) == rivals[i] && WIFEXITED(status));
        makers += WEXITSTATUS(status);
    }
    ck_assert_int_eq(makers, 1);
}
END_TEST

START_TEST(only_what_the_dead_left_is_cleared_away)
{
    struct cache cache = configured("1MiB");
    pid_t dead = start_maker(&cache, "dead");
    pid_t slow = start_maker(&cache, "slow");
    kill(dead, SIGKILL);
    waitpid(dead, NULL, 0);
    run(IN_CACHE "touch -d '2 days ago' *");
    get(&cache, "a", 1);
    kill(slow, SIGKILL);
    ck_assert_str_eq(listing(), "a slow~D slow~L ");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, an_entry_appears_whole_and_is_made_once);
    tcase_add_test(tests, a_damaged_entry_is_made_again);
    tcase_add_test(tests, the_least_recently_used_go_first);
    tcase_add_test(tests, zero_turns_it_off_and_a_bad_size_is_refused);
    tcase_add_test(tests, a_folder_that_cannot_be_made_is_one_warning);
    tcase_add_test(tests, a_full_disk_leaves_no_entry);
    tcase_add_test(tests, of_many_that_wait_for_a_killed_maker_one_takes_over);
    tcase_add_test(tests, only_what_the_dead_left_is_cleared_away);
}
