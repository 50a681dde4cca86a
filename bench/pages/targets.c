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
    {"a step with relaxation over one without", "stepping/rk4/relaxation", "stepping/rk4/energy",
     1.4},
    {"a point at 192³ over one at 64³", "size/192", "size/64", 1.1},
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
    ecf_ratio ratio;
    const char *benchmark, *verdict;
    ecf_tone tone;
} outcome;

/* False unless the run has both benchmarks. */
static bool judge(const json_t *run, const target *aim, outcome *found)
{
    const json_t *const entry = first_match(run, aim->benchmark);
    const json_t *const over = first_match(run, aim->over);
    ecf_samples own, other;
    if (!ecf_bench_samples(entry, &own) || !ecf_bench_samples(over, &other) ||
        own.processes != other.processes || own.rounds != other.rounds)
        return false;
    const ecf_ratio ratio = ecf_round_ratio(&other, &own);
    const bool right = ecf_bench_passed(entry) && ecf_bench_passed(over);
    const bool met = right && ratio.value <= aim->most;
    *found = (outcome){ratio, ecf_json_get_text(entry, "name"),
                       met     ? "met"
                       : right ? "missed"
                               : "wrong answer",
                       met ? ECF_TONE_GOOD : ECF_TONE_BAD};
    return true;
}

void ecf_bench_print_targets(FILE *stream, const json_t *run)
{
    outcome found;
    for (size_t i = 0, shown = 0; i < ECF_COUNT(targets); i++)
        if (judge(run, &targets[i], &found))
            fprintf(stream, "%s  %6.3f  at most %-4g  %-6s  %s\n",
                    shown++ ? "" : "\nTargets of cost\n", found.ratio.value, targets[i].most,
                    found.verdict, targets[i].what);
}

void ecf_bench_add_targets(ecf_page *page, const json_t *run)
{
    outcome found;
    for (size_t i = 0, shown = 0; i < ECF_COUNT(targets); i++) {
        if (!judge(run, &targets[i], &found))
            continue;
        if (shown++ == 0)
            ecf_page_table(page,
                           "The targets of cost. Each ratio is the median over rounds that were "
                           "taken in turn; where its quartiles hold the target, another run may "
                           "say otherwise.",
                           "Cost of|>Measured|>Quartiles|>At most|Target|Benchmark");
        ecf_page_cell(page, "%s", targets[i].what);
        ecf_page_cell_number(page, found.ratio.value, 3);
        ecf_page_cell(page, "%.2f to %.2f", found.ratio.low, found.ratio.high);
        ecf_page_cell(page, "%g", targets[i].most);
        ecf_page_cell_badge(page, found.tone, found.verdict);
        ecf_page_cell_code(page, found.benchmark);
    }
}
