// Preloaded into a node: once the file that CLOCK_STEP names exists, the wall clock is an hour earlier.
#define _GNU_SOURCE
#include <stdlib.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

int clock_gettime(clockid_t clock, struct timespec *time) {
    int status = syscall(SYS_clock_gettime, clock, time);
    if (clock == CLOCK_REALTIME && access(getenv("CLOCK_STEP"), F_OK) == 0) {
        time->tv_sec -= 3600;
    }
    return status;
}
