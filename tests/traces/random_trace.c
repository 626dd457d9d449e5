/* `mxsim stress-trace` as a program of its own. */
#include "sim/stress/random_trace.h"

int main(int argc, char **argv)
{
    if (!random_trace_print((const char *const *)argv + 1, (size_t)argc - 1))
        return 2;
    return fflush(stdout) != 0 || ferror(stdout);
}
