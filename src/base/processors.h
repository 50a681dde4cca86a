/* The processors that this process was given. Under OMP_PROC_BIND or OMP_PLACES, OpenMP binds the
 * first thread to one of them, and every thread or process that it starts inherits that one. */
#ifndef ECF_BASE_PROCESSORS_H
#define ECF_BASE_PROCESSORS_H

#include <sched.h>

/* OpenMP's places and what the calling thread may use. Empty if the system will not say. */
cpu_set_t ecf_allowed_processors(void);

/* Lets the calling thread use all of them, in later parallel regions of one thread too. Returns
 * what it had, for ecf_bind_thread. Call it first in every thread that OpenMP did not start. */
cpu_set_t ecf_unbind_thread(void);

/* An empty set, or a refusal by the system, changes nothing. */
void ecf_bind_thread(const cpu_set_t *processors);

/* How many threads OpenMP gives a region that asks for `wanted`, or for its default if that is 0.
 * omp_get_max_threads alone overlooks OMP_THREAD_LIMIT, and a caller's own parallel region. */
int ecf_threads_granted(int wanted);

#endif
