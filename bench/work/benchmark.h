/* A benchmark is a kind of work with its settings. The catalogue lists them all, by groups.
 *
 * Names are how builds and saved runs are matched, so a benchmark whose work changes needs a new
 * name. Every result is in nanoseconds for a unit of work: lower is faster. */
#ifndef ECF_BENCH_WORK_BENCHMARK_H
#define ECF_BENCH_WORK_BENCHMARK_H

#include "settings/settings.h"

typedef struct ecf_benchmark ecf_benchmark;

/* The work of one benchmark, ready to run. A kind's own state starts with this. */
typedef struct {
    double units; /* in one run */
    int threads;
    double points;   /* of the grid; zero if there is none */
    double finished; /* a run may set this to the clock, to leave out what it does after its work */
} ecf_work;

typedef struct {
    const char *unit;
    const char *checked_against;
    double check_limit;

    size_t size; /* of the state, which the caller allocates as zeros */
    ecf_status (*create)(const ecf_benchmark *benchmark, ecf_work *work, ecf_error *error);
    ecf_status (*run)(ecf_work *work, ecf_error *error);

    /* How far the answer of the runs so far is from an independent one. */
    ecf_status (*check)(ecf_work *work, double *difference, ecf_error *error);
    void (*release)(ecf_work *work);
} ecf_bench_kind;

extern const ecf_bench_kind ecf_bench_solver, ecf_bench_plain, ecf_bench_inversion, ecf_bench_flops,
    ecf_bench_bandwidth;

/* A user's flux or gas to time beside the built-in ones. Each may be NULL. */
typedef struct {
    const char *flux, *eos;
} ecf_bench_plugins;

/* Benchmarks that are sampled in turn, so that the ratios among them are free of drift. */
typedef struct {
    const char *name, *title;
    size_t processes, rounds;
} ecf_bench_group;

struct ecf_benchmark {
    char name[160]; /* GROUP/LABEL or GROUP/SERIES/LABEL */
    const ecf_bench_group *group;
    char series[32], label[64];
    bool baseline; /* the others of its series are given as ratios to it */

    const ecf_bench_kind *kind;
    char settings[160]; /* words like "flux=keep order=8", over those of the yardstick */
    ecf_bench_plugins plugins;
    const char *isa; /* NULL for the usual choice */
    ecf_state_inputs inputs;
};

enum {
    ECF_BENCHMARKS_MAX = 256
};

typedef struct {
    size_t count;
    ecf_benchmark items[ECF_BENCHMARKS_MAX];
} ecf_catalogue;

/* The benchmarks that match `only`, group by group: all for NULL. It is a list of patterns with
 * commas between; one matches a name as a shell pattern does, or a group or series by its name.
 * Free the catalogue with free(). */
ecf_status ecf_catalogue_create(const ecf_bench_plugins *plugins, const char *only,
                                ecf_catalogue **catalogue, ecf_error *error);
bool ecf_benchmark_matches(const char *name, const char *only);

/* The settings of its run, as `ecflux run` would take them. */
ecf_status ecf_benchmark_settings(const ecf_benchmark *benchmark, ecf_settings *settings,
                                  ecf_error *error);

/* Seconds on a clock that never jumps. */
double ecf_bench_clock(void);

/* The larger of two differences, or NaN if either is: fmax would hide it. */
double ecf_worse(double first, double second);

#endif
