#include "base/processors.h"

#include <omp.h>
#include <stddef.h>

static cpu_set_t own_processors(void)
{
    cpu_set_t own;
    if (sched_getaffinity(0, sizeof own, &own) != 0)
        CPU_ZERO(&own);
    return own;
}

cpu_set_t ecf_allowed_processors(void)
{
    cpu_set_t allowed = own_processors();
    int ids[CPU_SETSIZE];
    for (int place = 0; place < omp_get_num_places(); ++place) {
        const int count = omp_get_place_num_procs(place);
        if (count > CPU_SETSIZE)
            continue;
        omp_get_place_proc_ids(place, ids);
        for (int i = 0; i < count; ++i)
            if (ids[i] < CPU_SETSIZE)
                CPU_SET((size_t)ids[i], &allowed);
    }
    return allowed;
}

void ecf_bind_thread(const cpu_set_t *processors)
{
    if (CPU_COUNT(processors) > 0)
        (void)sched_setaffinity(0, sizeof *processors, processors);
}

cpu_set_t ecf_unbind_thread(void)
{
    /* OpenMP binds a thread that is new to it to the first place, once: at its first parallel
     * region, or at this question. */
    (void)omp_get_place_num();
    const cpu_set_t before = own_processors(), allowed = ecf_allowed_processors();
    ecf_bind_thread(&allowed);
    return before;
}

int ecf_threads_granted(int wanted)
{
    if (omp_get_active_level() >= omp_get_max_active_levels())
        return 1;
    const int asked = wanted > 0 ? wanted : omp_get_max_threads(), limit = omp_get_thread_limit();
    return asked < limit ? asked : limit;
}
