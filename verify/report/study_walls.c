/* Slip walls on a stretched grid: the orders that the closures leave, and the entropy drift. */
#include "verify/report/study.h"

#define MANUFACTURED "case=manufactured-walls stretch-x=0.8"
#define LAYER "case=shear-layer boundary-y=slip stretch-y=0.8 cells=32x25 cfl=1 relaxation=true"

static const int cells[ECF_STUDY_GRIDS] = {33, 49, 65, 97};

static void write_orders(ecf_report *report)
{
    const ecf_refinements all = ecf_study_ladders(report, MANUFACTURED, cells);
    ecf_page_figure(report->page, ecf_conservative_ladders_figure("walls-convergence", &all),
                    ecf_study_command(report, all.of[0][1][ECF_STUDY_EC_DG].runs[0]),
                    "Error of a manufactured flow between slip walls with the entropy-conservative "
                    "fluxes, at orders 2, 4, 6 and 8 from the top down. Dashed lines have the "
                    "design slopes.");
    int passed[ECF_STUDY_FLUXES];
    ecf_study_order_table(report, &all,
                          "The order observed between the two finest grids, under the order of the "
                          "scheme. It passes from 0.25 under the design order, which is 2, 3, 4 "
                          "or 5; red misses it. ec has its pole here, as in the periodic box.",
                          passed);
    ecf_study_check(report, "Between walls ec-dg and ec-nodal converge at orders 2, 3, 4 and 5.",
                    passed[ECF_STUDY_EC_DG] + passed[ECF_STUDY_EC_NODAL] ==
                        2 * ECF_STUDY_GASES * ECF_STUDY_ORDERS,
                    "Of %d tests each, they pass %d and %d; ec passes %d.",
                    ECF_STUDY_GASES * ECF_STUDY_ORDERS, passed[ECF_STUDY_EC_DG],
                    passed[ECF_STUDY_EC_NODAL], passed[ECF_STUDY_EC]);
}

static void write_drifts(ecf_report *report)
{
    const ecf_lineup runs = ecf_study_lineup(report, (const char *const[]){LAYER, LAYER});
    ecf_page_paragraph(report->page,
                       "The transcritical shear layer is now held between slip walls at y = ±¼ m, "
                       "on 32 × 25 nodes. A slip wall changes no entropy in any gas, and "
                       "relaxation removes the integrator's share, so the drift belongs to the "
                       "flux.");
    ecf_figure *const figure = ecf_figure_create("walls-drift", 2);
    for (int gas = 0; gas < ECF_STUDY_GASES; gas++)
        ecf_plot_lineup(figure, &runs, gas, NULL, &ecf_entropy_drift_plot);
    ecf_page_figure(report->page, figure, ecf_study_command(report, runs.of[0][ECF_STUDY_EC]),
                    "Entropy drift between slip walls; t_ref = 1/60 s. " ECF_DRIFT_LEGEND);
    ecf_study_drift_table(report, &runs);
    const double drift = ecf_larger(ecf_lineup_drift(&runs, ECF_STUDY_EC_DG),
                                    ecf_lineup_drift(&runs, ECF_STUDY_EC_NODAL));
    ecf_study_check(report, "Between slip walls ec-dg and ec-nodal hold entropy to round-off.",
                    drift < ECF_ROUND_OFF_DRIFT,
                    "They drift by at most %s, and ec by %s; ranocha, aec0 and keep by %s or more.",
                    ECF_ROUNDED(drift), ECF_ROUNDED(ecf_lineup_drift(&runs, ECF_STUDY_EC)),
                    ECF_ROUNDED(ecf_lineup_least_rival_drift(&runs)));
}

static void write_study(ecf_report *report)
{
    ecf_page_paragraph(report->page,
                       "Beside a wall the differences are summation-by-parts closures, which take "
                       "every two-point flux unchanged. The closure of a scheme of order 2L has "
                       "order L, and leaves L + 1 in the solution. Every grid here is drawn "
                       "towards its walls by tanh with B = 0.8.");
    write_orders(report);
    write_drifts(report);
}

const ecf_study ecf_walls_study = {"walls", "Between walls", write_study};
