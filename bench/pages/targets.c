#include "bench/pages/targets.h"

#include "bench/timing/record.h"
#include "bench/work/benchmark.h"
#include "text/json.h"

/* The cost of one benchmark over that of another. Both are patterns, and of one group, so that
 * their samples were taken in turn. */
typedef struct {
    const char *what, *benchmark, *over;
    double most;
} target;

static const target targets[] = {
    {"ec-dg over ec", "flux/ec-dg", "flux/ec", 1.25},
    {"ec-nodal over ec", "flux/ec-nodal", "flux/ec", 1.3},
    {"ec-nodal over ec, on a plug-in gas", "gas/ec-nodal/user:*", "gas/ec/user:*", 1.3},
    {"reference nitrogen with ec-nodal over pr with ec-dg", "reference/nitrogen",
     "reference/pr-ec-dg", 4},
    {"reference CO2 with ec-nodal over pr with ec-dg", "reference/carbon-dioxide",
     "reference/pr-ec-dg", 6},
    {"upwind over none, with ec", "dissipation/ec/upwind", "dissipation/ec/none", 1.5},
    {"upwind over none, with ec-dg", "dissipation/ec-dg/upwind", "dissipation/ec-dg/none", 1.5},
    {"upwind over none, in a shock tube", "dissipation/tube/upwind", "dissipation/tube/none", 1.5},
    {"shock over none, with ec", "dissipation/ec/shock", "dissipation/ec/none", 2},
    {"shock over none, with ec-dg", "dissipation/ec-dg/shock", "dissipation/ec-dg/none", 2},
    {"shock over none, in a shock tube", "dissipation/tube/shock", "dissipation/tube/none", 2},
    {"walls in x over a periodic box", "faces/x", "faces/periodic", 1.5},
    {"walls in y over a periodic box", "faces/y", "faces/periodic", 1.25},
    {"walls in z over a periodic box", "faces/z", "faces/periodic", 1.25},
    {"six walls over a periodic box", "faces/all", "faces/periodic", 1.8},
    {"constant transport over none", "viscous/pr/constant", "viscous/pr/inviscid", 2},
    {"chung over no transport", "viscous/pr/chung", "viscous/pr/inviscid", 2.6},
    {"reference transport over none, in reference nitrogen", "viscous/nitrogen/reference",
     "viscous/nitrogen/inviscid", 3},
    {"a step with relaxation over one without", "stepping/rk4/relaxation", "stepping/rk4/energy",
     1.4},
    {"a point at 192³ over one at 64³", "size/192", "size/64", 1.1},
};

/* The peak memory of a run with RK4. Its arrays take 164 bytes a point. */
static const struct {
    const char *what, *benchmark;
    double most;
} memory_targets[] = {
    {"peak bytes a point at 64³", "size/64", 170},
    {"the same with the viscous terms", "viscous/pr/constant", 260},
};

static const json_t *first_match(const json_t *run, const char *pattern)
{
    size_t i;
    const json_t *entry;
    json_array_foreach (ecf_bench_entries(run), i, entry)
        if (ecf_benchmark_matches(ecf_json_get_text(entry, "name"), pattern))
            return entry;
    return NULL;
}

typedef struct {
    const char *what, *benchmark;
    ecf_ratio measured;
    double most;
    bool right; /* the benchmarks gave the right answer */
} outcome;

/* Both give false unless the run has what they need. */
static bool measure_cost(const json_t *run, const target *aim, outcome *found)
{
    const json_t *const entry = first_match(run, aim->benchmark);
    const json_t *const over = first_match(run, aim->over);
    ecf_samples own, other;
    if (!ecf_bench_samples(entry, &own) || !ecf_bench_samples(over, &other) ||
        own.processes != other.processes || own.rounds != other.rounds)
        return false;
    *found = (outcome){aim->what, ecf_json_get_text(entry, "name"), ecf_round_ratio(&other, &own),
                       aim->most, ecf_bench_passed(entry) && ecf_bench_passed(over)};
    return true;
}

static bool measure_memory(const json_t *run, size_t index, outcome *found)
{
    const json_t *const entry = first_match(run, memory_targets[index].benchmark);
    const double bytes = ecf_json_get_number(entry, "bytes_per_point");
    *found = (outcome){memory_targets[index].what,
                       memory_targets[index].benchmark,
                       {.value = bytes, .low = bytes, .high = bytes},
                       memory_targets[index].most,
                       ecf_bench_passed(entry)};
    return bytes > 0;
}

enum {
    TARGETS = ECF_COUNT(targets) + ECF_COUNT(memory_targets)
};

static bool measure(const json_t *run, size_t index, outcome *found)
{
    return index < ECF_COUNT(targets) ? measure_cost(run, &targets[index], found)
                                      : measure_memory(run, index - ECF_COUNT(targets), found);
}

static bool is_met(const outcome *found)
{
    return found->right && found->measured.value <= found->most;
}

static const char *verdict_of(const outcome *found)
{
    return is_met(found) ? "met" : found->right ? "missed" : "wrong answer";
}

void ecf_bench_print_targets(FILE *stream, const json_t *run)
{
    outcome found;
    for (size_t i = 0, shown = 0; i < TARGETS; i++)
        if (measure(run, i, &found))
            fprintf(stream, "%s  %7.3f  at most %-4g  %-6s  %s\n",
                    shown++ ? "" : "\nTargets of cost\n", found.measured.value, found.most,
                    verdict_of(&found), found.what);
}

void ecf_bench_add_targets(ecf_page *page, const json_t *run)
{
    outcome found;
    for (size_t i = 0, shown = 0; i < TARGETS; i++) {
        if (!measure(run, i, &found))
            continue;
        if (shown++ == 0)
            ecf_page_table(page,
                           "The targets of cost. Each ratio is the median over rounds that were "
                           "taken in turn; where its quartiles hold the target, another run may "
                           "say otherwise.",
                           "Cost of|>Measured|>Quartiles|>At most|Target|Benchmark");
        ecf_page_cell(page, "%s", found.what);
        ecf_page_cell_number(page, found.measured.value, 3);
        ecf_page_cell(page, "%.2f to %.2f", found.measured.low, found.measured.high);
        ecf_page_cell(page, "%g", found.most);
        ecf_page_cell_badge(page, is_met(&found) ? ECF_TONE_GOOD : ECF_TONE_BAD,
                            verdict_of(&found));
        ecf_page_cell_code(page, found.benchmark);
    }
}
