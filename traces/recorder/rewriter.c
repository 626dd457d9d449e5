#include "traces/recorder/rewriter.h"

#include <arpa/inet.h>
#include <dlfcn.h>
#include <errno.h>
#include <limits.h>
#include <pthread.h>
#include <spawn.h>
#include <stdatomic.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "models/support/allocation.h"
#include "traces/recorder/handshake.h"
#include "traces/recorder/sites.h"

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static int channel;
static struct class_file hooks;
static atomic_uint_fast64_t methods_skipped;

static size_t bytes_moved(ssize_t result)
{
    if (result == 0 || (result < 0 && errno != EINTR))
        agent_fail("cannot record: the JVM that rewrites classes has ended");
    return result < 0 ? 0 : (size_t)result;
}

static void send_all(const void *bytes, size_t length)
{
    for (size_t done = 0; done < length;)
        done += bytes_moved(send(channel, (const char *)bytes + done, length - done, MSG_NOSIGNAL));
}

static void receive_all(void *bytes, size_t length)
{
    for (size_t done = 0; done < length;)
        done += bytes_moved(recv(channel, (char *)bytes + done, length - done, 0));
}

static uint32_t receive_number(void)
{
    uint32_t number;
    receive_all(&number, sizeof number);
    return ntohl(number);
}

static struct class_file receive_class(void)
{
    methods_skipped += receive_number();
    struct class_file file = {.length = (jint)receive_number()};
    JVMTI(Allocate, file.length, &file.bytes);
    receive_all(file.bytes, (size_t)file.length);
    size_t names_bytes = receive_number();
    char *names = required(malloc(names_bytes + 1));
    receive_all(names, names_bytes);
    sites_add(names, names_bytes);
    return file;
}

static void spawn(char *java, char *jar, char *first_method, int socket)
{
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, socket, STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, socket, STDOUT_FILENO);
    /* In a session of its own it outlasts a Ctrl-C, after which the program may still load classes. */
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSID);
    char *words[] = {java,
                     "-XX:+UseSerialGC",
                     "-XX:TieredStopAtLevel=1",
                     "-XX:-UsePerfData",
                     "-Xlog:disable",
                     "-jar",
                     jar,
                     first_method,
                     NULL};
    /* The user's JVM options must not reach it, but it needs a locale in which it can spell the jar's path. */
    char *environment[] = {"LC_ALL=C.UTF-8", NULL};
    int error = posix_spawn(NULL, java, &actions, &attributes, words, environment);
    if (error)
        agent_fail("cannot run %s, to rewrite classes: %s", java, strerror(error));
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
}

void rewriter_start(char *first_method)
{
    char *home;
    JVMTI(GetSystemProperty, "java.home", &home);
    char java[PATH_MAX];
    snprintf(java, sizeof java, "%s/bin/java", home);
    jvmti_free(home);

    Dl_info agent;
    int sockets[2];
    if (!dladdr(&channel, &agent) || socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, sockets) != 0)
        agent_fail("cannot start the JVM that rewrites classes: %s", strerror(errno));
    char jar[PATH_MAX];
    snprintf(jar, sizeof jar, "%.*s" REWRITER_FILE, (int)(strlen(agent.dli_fname) - strlen(AGENT_FILE)),
             agent.dli_fname);
    spawn(java, jar, first_method, sockets[1]);
    close(sockets[1]);
    channel = sockets[0];
    hooks = receive_class();
}

struct class_file rewriter_hooks_class(void)
{
    return hooks;
}

struct class_file rewriter_rewrite(const unsigned char *bytes, jint length)
{
    /* The wait for the other JVM is not the program's, so it must not cost the thread its turn. */
    bool is_held = thread_hold_turn();
    pthread_mutex_lock(&lock);
    send_all(&(uint32_t){htonl((uint32_t)length)}, sizeof(uint32_t));
    send_all(bytes, (size_t)length);
    struct class_file file = receive_class();
    pthread_mutex_unlock(&lock);
    if (is_held)
        thread_leave();
    return file;
}

uint64_t rewriter_methods_skipped(void)
{
    return methods_skipped;
}
