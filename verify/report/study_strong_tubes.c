/* Tubes at the limits of a scheme: near a vacuum, in stiff fluids and beside the saturation dome.
 */
#include "verify/report/study.h"

#include "verify/studies/profiles.h"

#include <math.h>

typedef struct {
    const char *title, *path, *words;
    ecf_profile_quantity shown;
} tube;

static const tube solved[] = {
    {"LeBlanc's tube", "cases/tube-leblanc.ini", "", ECF_PROFILE_LOG_RHO},
    {"Near a vacuum", "cases/tube-vacuum.ini", "", ECF_PROFILE_LOG_RHO},
    {"Water as a stiffened gas", "cases/tube-water.ini", "", ECF_PROFILE_RHO},
    {"A shock after its reflection", "cases/reflected-shock.ini", "", ECF_PROFILE_RHO},
    {"Reference nitrogen", "cases/tube-nitrogen.ini", "eos=reference boundary-x=open end-time=3e-4",
     ECF_PROFILE_RHO},
    {"Reference CO2", "cases/tube-co2.ini", "", ECF_PROFILE_RHO},
};

static const tube unsolved[] = {
    {"Shu and Osher's problem", "cases/shu-osher.ini", "", ECF_PROFILE_RHO},
    {"Two blasts between walls", "cases/two-blasts.ini", "", ECF_PROFILE_RHO},
};

enum {
    COARSE = 200,
    FINE = 800,
    UNSOLVED_COARSE = 400,
    UNSOLVED_FINE = 1600
};

/* Even a first-order scheme converges this fast, as it smears a contact over √N nodes. */
static const double LEAST_ORDER = 0.5;

static const ecf_result *run_of(ecf_report *report, const tube *chosen, int cells)
{
    return ecf_study_file(report, (ecf_request){.measurement = &ecf_measure_profile}, chosen->path,
                          "%s cells=%d", chosen->words, cells);
}

/* A run that broke down is at another time, and is left out. */
static ecf_figure *draw(ecf_report *report, const char *name, const tube *tubes, size_t count,
                        const int cells[2])
{
    ecf_figure *const figure = ecf_figure_create(name, 2);
    for (const tube *at = tubes; at < tubes + count; at++) {
        ecf_profile_panel(figure, at->title, run_of(report, at, cells[0]), at->shown);
        for (int grid = 0; grid < 2; grid++) {
            const ecf_result *const run = run_of(report, at, cells[grid]);
            if (ecf_result_finished(run))
                ecf_plot_profile(
                    figure, run, at->shown,
                    (ecf_series){.label = ECF_STUDY_TEXT(report, "%d nodes", cells[grid]),
                                 .flux = grid == 0 ? "upwind" : "shock",
                                 .kind = ECF_LINES});
        }
    }
    return figure;
}

static void write_errors(ecf_report *report)
{
    ecf_page *const page = report->page;
    ecf_page_table(page,
                   "The error of the density, Σ H |ρ − exact| / Σ H exact, and its order. On 200 "
                   "nodes, the steps that were taken again, and the most nodes that were a "
                   "mixture of two phases at once.",
                   "Tube|Case file|>200 nodes|>800|>Order|>Steps taken again|>Mixtures");
    double least_order = INFINITY, drift = 0;
    for (const tube *at = solved; at < solved + ECF_COUNT(solved); at++) {
        const ecf_result *const runs[] = {run_of(report, at, COARSE), run_of(report, at, FINE)};
        double errors[2];
        ecf_page_cell(page, "%s", at->title);
        ecf_page_cell_code(page, at->path);
        for (int grid = 0; grid < 2; grid++) {
            errors[grid] = ecf_result_final(runs[grid], "error_rho_l1");
            drift = ecf_larger(drift, ecf_totals_drift(runs[grid]));
            ecf_page_cell_number(page, errors[grid], 2);
        }
        const double order = log(errors[0] / errors[1]) / log((FINE - 1.0) / (COARSE - 1.0));
        least_order = ecf_smaller(least_order, order);
        ecf_page_cell_number(page, order, 2);
        ecf_page_cell(page, "%.0f", ecf_result_number(runs[0], "retaken_steps"));
        ecf_page_cell(page, "%.0f", ecf_result_number(runs[0], "mixture_nodes"));
    }
    ecf_study_check(report,
                    "The strong tubes run to their end, conserve, and converge at an order of at "
                    "least ½.",
                    least_order >= LEAST_ORDER && drift < ECF_ROUND_OFF_DRIFT,
                    "The least order is %s. Mass, momentum and energy drift by at most %s.",
                    ECF_ROUNDED(least_order), ECF_ROUNDED(drift));
}

static void write_study(ecf_report *report)
{
    ecf_page_paragraph(report->page,
                       "These run at order 6 with shock, between open faces or walls. A step that "
                       "fails is taken again, with first order beside the failing nodes alone.");
    ecf_page_figure(
        report->page,
        draw(report, "strong-tubes", solved, ECF_COUNT(solved), (const int[]){COARSE, FINE}),
        ECF_STUDY_TEXT(report, "%s\necflux-verify compare %s --flux ec-dg --out tube",
                       ecf_study_command(report, NULL), solved->path),
        "The density, over the exact solution. Water rings behind its waves on both grids. In the "
        "two real fluids the shock is weak beside the contact, and the coarse grid loses it. The "
        "nitrogen tube takes --eos reference "
        "--boundary-x open --end-time 3e-4.");
    write_errors(report);
    ecf_page_figure(report->page,
                    draw(report, "interacting-shocks", unsolved, ECF_COUNT(unsolved),
                         (const int[]){UNSOLVED_COARSE, UNSOLVED_FINE}),
                    ECF_STUDY_TEXT(report, "ecflux run %s --out waves\necflux run %s --out blasts",
                                   unsolved[0].path, unsolved[1].path),
                    "Two problems that have no exact solution: a shock that runs through a "
                    "density wave, and Woodward and Colella's blast waves.");
}

const ecf_study ecf_strong_tubes_study = {"strong-tubes", "Strong shocks and stiff fluids",
                                          write_study};
