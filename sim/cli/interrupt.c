#include "sim/cli/interrupt.h"

#include <stdint.h>

#include "models/support/host_clock.h"

/* `timeout` signals a program and then its process group, which is one request and not two. */
enum {
    ECHO_MILLISECONDS = 100
};

static struct sigaction earlier_interrupt, earlier_termination;
static volatile sig_atomic_t first_signal;

static struct sigaction *earlier_action(int signal_number)
{
    return signal_number == SIGINT ? &earlier_interrupt : &earlier_termination;
}

static void end_by(int signal_number)
{
    sigaction(signal_number, earlier_action(signal_number), NULL);
    raise(signal_number);
}

static void note_signal(int signal_number)
{
    static int64_t first_milliseconds;
    int64_t milliseconds = (int64_t)(host_seconds() * 1000);
    if (!first_signal) {
        first_signal = signal_number;
        first_milliseconds = milliseconds;
    } else if (milliseconds - first_milliseconds > ECHO_MILLISECONDS) {
        end_by(signal_number);
    }
}

static void catch_signal(int signal_number)
{
    struct sigaction action = {.sa_handler = note_signal, .sa_flags = SA_RESTART};
    sigfillset(&action.sa_mask);
    struct sigaction *earlier = earlier_action(signal_number);
    if (sigaction(signal_number, NULL, earlier) == 0 && earlier->sa_handler != SIG_IGN)
        sigaction(signal_number, &action, NULL);
}

const volatile sig_atomic_t *interrupt_catch(void)
{
    catch_signal(SIGINT);
    catch_signal(SIGTERM);
    return &first_signal;
}

void interrupt_pass_on(void)
{
    if (first_signal)
        end_by(first_signal);
}
