/* Preload this to split a program's CPU time into what is serial and what its threads share.
 *
 * It wraps libgomp's entry to a parallel region. The main thread's time between regions is serial.
 * Within one, every member times its own part, and the sum is divided by the size of the team. At
 * exit, the two totals go to standard error, in seconds. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <omp.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

/* What it is assumed to cost to wake a team and to wait for its last member. */
static const long BARRIER_NANOSECONDS = 5000;

typedef void Body(void *);
typedef void Parallel(Body *, void *, unsigned, unsigned);

struct region {
    Body *body;
    void *data;
    atomic_long share; /* the mean time of the members */
};

static long serial, shared, resumed;

static long thread_time(void) {
    struct timespec time;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
    return time.tv_sec * 1000000000L + time.tv_nsec;
}

static void member(void *given) {
    struct region *region = given;
    const long began = thread_time();
    region->body(region->data);
    region->share += (thread_time() - began) / omp_get_num_threads();
}

void GOMP_parallel(Body *body, void *data, unsigned team, unsigned flags) {
    Parallel *parallel = (Parallel *)dlsym(RTLD_NEXT, "GOMP_parallel");
    if (team == 1 || omp_in_parallel()) {
        parallel(body, data, team, flags);
        return;
    }
    struct region region = {body, data, 0};
    serial += thread_time() - resumed;
    parallel(member, &region, team, flags);
    shared += region.share + BARRIER_NANOSECONDS;
    resumed = thread_time();
}

/* `reach` leaves by _exit, which runs no handlers. */
void _exit(int status) {
    serial += thread_time() - resumed;
    fprintf(stderr, "\n%.6f %.6f\n", serial / 1e9, shared / 1e9);
    _Exit(status);
}
