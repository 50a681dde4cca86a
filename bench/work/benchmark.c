#include "bench/work/benchmark.h"

#include <math.h>
#include <time.h>

/* Each benchmark changes a few settings of this run. */
#define YARDSTICK "case=taylor-green eos=pr flux=ec order=6 cells=64 threads=1"

ecf_status ecf_benchmark_settings(const ecf_benchmark *benchmark, ecf_settings *settings,
                                  ecf_error *error)
{
    *settings = (ecf_settings){0};
    ECF_TRY(ecf_settings_set_all(settings, error, YARDSTICK " %s", benchmark->settings));
    if (benchmark->plugins.flux)
        ECF_TRY(ecf_settings_set(settings, "flux", benchmark->plugins.flux, error));
    if (benchmark->plugins.eos)
        ECF_TRY(ecf_settings_set(settings, "eos", benchmark->plugins.eos, error));
    return ECF_OK;
}

double ecf_bench_clock(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

double ecf_worse(double first, double second)
{
    return isnan(first) || first > second ? first : second;
}
