/* ecflux-verify converge: the order of convergence of a user's own case, gas, flux and settings. */
#include "verify/converge/command.h"

#include "flux/flux.h"
#include "run/run.h"
#include "settings/setup.h"
#include "text/json.h"
#include "verify/converge/grids.h"
#include "verify/studies/document.h"
#include "verify/studies/refinement.h"

#include <math.h>
#include <string.h>

typedef struct {
    const ecf_arguments *arguments;
    ecf_settings settings;
    ecf_option_list fluxes, orders;
    ecf_grids grids;
} choices;

/* ---- The arguments --------------------------------------------------------------------------- */

static ecf_status check_case(const ecf_settings *settings, ecf_error *error)
{
    const ecf_case *definition;
    ECF_TRY(ecf_case_find(settings->case_name, &definition, error));
    if (settings->steps > 0)
        return ECF_FAIL(error, ECF_INVALID,
                        "after a number of steps the grids would be at different times: give "
                        "--end-time in place of steps");
    if (*settings->initial)
        return ECF_FAIL(error, ECF_INVALID, "an initial file has one grid and no exact solution");
    for (int d = 0; d < 3; d++)
        if (*settings->nodes[d])
            return ECF_FAIL(error, ECF_INVALID,
                            "nodes-%c is one grid, and cannot be refined. Give stretch-%c in its "
                            "place, or run each of your grids with 'ecflux run' and give their "
                            "errors to 'ecflux-verify order'",
                            'x' + d, 'x' + d);
    if (definition->jumps)
        return ECF_FAIL(
            error, ECF_INVALID,
            "%s has jumps, at which no scheme keeps its order. Compare the error_rho_l1 "
            "of 'ecflux run' on several grids",
            settings->case_name);
    if (definition->exact)
        return ECF_OK;
    ecf_error_set(error, "%s has no exact solution to measure an error from; these have one:",
                  settings->case_name);
    for (size_t i = 0; ecf_case_at(i); i++)
        if (ecf_case_at(i)->exact && !ecf_case_at(i)->jumps)
            ecf_error_append(error, " %s", ecf_case_at(i)->name);
    return ECF_INVALID;
}

static ecf_status set_run(const choices *chosen, size_t flux, size_t order, size_t grid,
                          ecf_settings *settings, ecf_error *error)
{
    *settings = chosen->settings;
    ECF_TRY(ecf_settings_set(settings, "order", chosen->orders.items[order], error));
    const ecf_string cells = ecf_grids_cells(&chosen->grids, grid, (int)settings->order);
    ECF_TRY(ecf_settings_set(settings, "cells", cells.text, error));
    return ecf_document_set_flux(settings, chosen->fluxes.items[flux], error);
}

/* The default end time is a short one, over which the case's spatial error stands clear of the
 * integrator's. */
static ecf_status follow_flow(choices *chosen, const ecf_option_list *cells, const ecf_setup *setup,
                              ecf_error *error)
{
    if (!setup->flow->exact)
        return ECF_FAIL(error, ECF_INVALID,
                        "%s has no exact solution with these faces, forces, parameters and "
                        "transport, so there is no error to measure",
                        chosen->settings.case_name);
    ECF_TRY(ecf_flow_check_measurable(setup->flow, error));
    ECF_TRY(ecf_grids_read(cells, &chosen->settings.cells, setup, &chosen->grids, error));
    if (ecf_settings_has(&chosen->settings, "end-time"))
        return ECF_OK;
    return ecf_settings_set_number(&chosen->settings, "end-time", setup->flow->convergence_time,
                                   error);
}

/* The flow has the dimensions of the first grid, unless that is a single count. */
static ecf_status read_flow(choices *chosen, ecf_error *error)
{
    ecf_option_list cells;
    ECF_TRY(ecf_option_split(chosen->arguments, "cells", &cells, error));
    ecf_settings settings = chosen->settings;
    if (cells.count > 0)
        ECF_TRY(ecf_settings_set(&settings, "cells", cells.items[0], error));
    ecf_setup *setup;
    ECF_TRY(ecf_setup_create_flow(settings.cells.dims > 1 ? &settings : &chosen->settings, &setup,
                                  error));
    const ecf_status status = follow_flow(chosen, &cells, setup, error);
    ecf_setup_free(setup);
    return status;
}

static ecf_status read_choices(choices *chosen, ecf_error *error)
{
    const ecf_settings *const settings = &chosen->settings;
    ECF_TRY(ecf_document_case(chosen->arguments, &chosen->settings, error));
    ECF_TRY(check_case(settings, error));
    const char *const flux[] = {ecf_settings_flux_name(settings), NULL};
    ECF_TRY(ecf_document_fluxes(chosen->arguments, flux, &chosen->fluxes, error));
    ECF_TRY(ecf_document_list(chosen->arguments, "order",
                              (const char *const[]){"2", "4", "6", "8", NULL}, &chosen->orders,
                              error));
    return read_flow(chosen, error);
}

/* ---- The results ----------------------------------------------------------------------------- */

static ecf_refinement climb(const choices *chosen, ecf_results *results, size_t flux, size_t order)
{
    ecf_refinement refinement = {.flux = chosen->fluxes.items[flux], .count = chosen->grids.count};
    for (size_t grid = 0; grid < refinement.count; grid++) {
        ecf_settings settings;
        ecf_error error;
        ecf_results_note_status(results, set_run(chosen, flux, order, grid, &settings, &error),
                                &error);
        refinement.runs[grid] = ecf_results_get(results, &settings, (ecf_request){0});
        refinement.order = (int)settings.order;
    }
    ecf_refinement_judge(&refinement);
    return refinement;
}

/* A switched pair takes another flux, which can stall the order. The note is empty unless some
 * grid switched many. */
static ecf_string switch_note(const ecf_refinement *refinement)
{
    size_t worst = 0;
    double share = 0;
    for (size_t i = 0; i < refinement->count; i++) {
        const double own = ecf_result_final(refinement->runs[i], "switched_share");
        if (own > share) {
            worst = i;
            share = own;
        }
    }
    ecf_string note = {""};
    if (ecf_switch_notice(share, refinement->runs[worst]->settings.switch_threshold, note.text,
                          sizeof note.text))
        return ecf_format("On %.0f cells %s", refinement->cells[worst], note.text);
    return note;
}

static json_t *grid_json(const ecf_refinement *refinement, size_t i)
{
    static const char *const of_run[] = {"error_rho_e",          "error_rho_l1",
                                         "entropy_drift_max",    "entropy_residual",
                                         "entropy_residual_max", "switched_share"};
    const ecf_result *const run = refinement->runs[i];
    json_t *const grid =
        json_pack("{sI so ss so so}", "cells", (json_int_t)refinement->cells[i], "order",
                  ecf_json_number(refinement->grids[i].order), "use",
                  ecf_grid_use_name(refinement->grids[i].use), "cause",
                  ecf_json_text(ecf_result_finished(run) ? NULL : ecf_result_cause(run)), "command",
                  ecf_json_text(run->command));
    for (size_t key = 0; key < ECF_COUNT(of_run); key++)
        ecf_json_set_number(grid, of_run[key], ecf_result_final(run, of_run[key]));
    return grid;
}

static json_t *refinement_json(const ecf_refinement *refinement)
{
    json_t *const grids = json_array();
    for (size_t i = 0; i < refinement->count; i++)
        json_array_append_new(grids, grid_json(refinement, i));
    const ecf_convergence *const found = &refinement->convergence;
    const ecf_string note = switch_note(refinement);
    return json_pack("{so si si sb ss so so ss so so so}", "flux", ecf_json_text(refinement->flux),
                     "scheme_order", refinement->order, "expected", refinement->expected,
                     "or_higher", refinement->bounded, "norm", refinement->norm->key, "order",
                     ecf_json_number(found->order), "fitted_order",
                     ecf_json_number(found->fitted_order), "verdict",
                     ecf_order_verdict_name(found->verdict), "reason", ecf_json_text(found->reason),
                     "note", ecf_json_text(*note.text ? note.text : NULL), "grids", grids);
}

static void write_runs(ecf_page *page, const ecf_refinement *refinements, size_t count)
{
    const bool has_budget = ecf_has_entropy_budget(refinements->runs[0]);
    ecf_page_fold(page, "Every run");
    ecf_page_table(page, has_budget ? ECF_RESIDUAL_LEGEND : NULL,
                   ecf_format("Flux|>Order|>Cells|>Error|>Observed order|>Entropy drift%s|Note",
                              has_budget ? "|>Entropy residual" : "")
                       .text);
    for (const ecf_refinement *refinement = refinements; refinement < refinements + count;
         refinement++)
        for (size_t i = 0; i < refinement->count; i++) {
            const ecf_result *const run = refinement->runs[i];
            ecf_page_cell_flux(page, refinement->flux);
            ecf_page_cell(page, "%d", refinement->order);
            ecf_page_cell(page, "%.0f", refinement->cells[i]);
            ecf_page_cell_number(page, refinement->grids[i].error, 3);
            ecf_page_cell_number(page, refinement->grids[i].order, 3);
            ecf_page_cell_number(page, ecf_drift_of(run), 2);
            if (has_budget)
                ecf_page_cell_number(page, ecf_result_final(run, "entropy_residual_max"), 2);
            ecf_page_cell(page, "%s",
                          refinement->grids[i].use == ECF_GRID_AT_FLOOR ? "round-off, not fitted"
                                                                        : ecf_result_cause(run));
        }
    ecf_page_end_fold(page);
}

static void write_tables(ecf_page *page, const ecf_refinement *refinements, size_t count)
{
    ecf_string caption = {"The order observed between the two finest grids above round-off."};
    if (refinements->bounded)
        ecf_append(&caption, " With faces a scheme of order 2L is designed for L + 1 in the L1 "
                             "error, and a higher order passes too.");
    ecf_page_table(page, caption.text, "Flux|>Scheme's order|>Design order|>Observed|>Fitted|Why");
    for (const ecf_refinement *refinement = refinements; refinement < refinements + count;
         refinement++) {
        ecf_page_cell_flux(page, refinement->flux);
        ecf_page_cell(page, "%d", refinement->order);
        ecf_page_cell(page, "%d", refinement->expected);
        ecf_refinement_cell(page, refinement);
        ecf_page_cell_number(page, refinement->convergence.fitted_order, 3);
        ecf_page_cell(page, "%s", refinement->convergence.reason);
    }
    for (const ecf_refinement *refinement = refinements; refinement < refinements + count;
         refinement++) {
        const ecf_string note = switch_note(refinement);
        if (*note.text)
            ecf_page_paragraph(page, "Order %d: %s.", refinement->order, note.text);
    }
    write_runs(page, refinements, count);
}

static const char *order_title(const ecf_refinement *refinement)
{
    static const char *const titles[] = {"Order 2", "Order 4", "Order 6", "Order 8"};
    const size_t index = (size_t)(refinement->order / 2 - 1);
    return index < ECF_COUNT(titles) ? titles[index] : NULL;
}

static void write_errors(const choices *chosen, ecf_page *page, const ecf_refinement *refinements,
                         size_t count)
{
    /* One flux shows all its orders in one panel; several get a panel for each order. */
    ecf_figure *const figure = ecf_figure_create("convergence", 2);
    const bool several = chosen->fluxes.count > 1;
    for (size_t first = 0, end = 0; first < count; first = end) {
        while (end < count && (!several || refinements[end].order == refinements[first].order))
            end++;
        ecf_plot_refinements(figure, several ? order_title(&refinements[first]) : NULL,
                             &refinements[first], end - first);
    }
    ecf_page_figure(page, figure, ecf_document_command(),
                    "Error at t = %g s. Dashed lines have the design slopes.",
                    chosen->settings.end_time);
}

static void write_entropy(ecf_page *page, const ecf_refinement *refinements, size_t count,
                          bool residual)
{
    const ecf_history_plot *const quantity =
        residual ? &ecf_entropy_residual_plot : &ecf_entropy_drift_plot;
    ecf_figure *const figure =
        ecf_figure_create(residual ? "entropy-residual" : "entropy-drift", 2);
    for (size_t i = 0; i < count; i++) {
        if (i == 0 || refinements[i].order != refinements[i - 1].order)
            ecf_history_panel(figure, order_title(&refinements[i]), quantity);
        ecf_plot_history(figure, refinements[i].runs[refinements[i].count - 1], quantity,
                         (ecf_series){.label = refinements[i].flux});
    }
    ecf_page_figure(page, figure, ecf_document_command(),
                    "Entropy %s on the finest grid. It includes the integrator's share, and what a "
                    "source adds. %s",
                    residual ? "residual" : "drift",
                    residual ? ECF_RESIDUAL_LEGEND : ECF_DRIFT_LEGEND);
}

/* A first-order flux makes the same runs at every order, and gets one refinement. Gives their
 * number.
 */
static size_t climb_all(const choices *chosen, ecf_results *results, ecf_refinement *refinements)
{
    size_t count = 0;
    for (size_t order = 0; order < chosen->orders.count; order++)
        for (size_t flux = 0; flux < chosen->fluxes.count; flux++) {
            refinements[count] = climb(chosen, results, flux, order);
            size_t same = 0;
            while (refinements[same].runs[0] != refinements[count].runs[0])
                same++;
            count += same == count;
        }
    return count;
}

static int write_study(const void *context, ecf_results *results, ecf_page *page, json_t *json)
{
    const choices *const chosen = context;
    ecf_refinement *const refinements = ecf_pool_take(
        &results->pool, chosen->orders.count * chosen->fluxes.count, sizeof *refinements);
    if (!refinements)
        return ECF_EXIT_BROKEN;
    const size_t count = climb_all(chosen, results, refinements);
    size_t passed = 0;
    bool broke_down = false;
    json_t *const rows = json_array();
    for (size_t i = 0; i < count; i++) {
        passed += ecf_refinement_passes(&refinements[i]);
        for (size_t grid = 0; grid < refinements[i].count; grid++)
            broke_down |= !ecf_result_finished(refinements[i].runs[grid]);
        json_array_append_new(rows, refinement_json(&refinements[i]));
    }
    ecf_json_set_text(json, "verdict", passed == count ? "pass" : "fail");
    json_object_set_new(json, "studies", rows);

    ecf_page_verdict(page, passed == count ? ECF_TONE_GOOD : ECF_TONE_BAD,
                     passed == count ? "Every design order is reached"
                     : broke_down    ? "A run broke down"
                                     : "A design order is not reached",
                     "%zu of %zu tests pass.", passed, count);
    write_tables(page, refinements, count);
    write_errors(chosen, page, refinements, count);
    write_entropy(page, refinements, count, false);
    if (ecf_has_entropy_budget(refinements->runs[0]))
        write_entropy(page, refinements, count, true);
    ecf_document_settings(page, json, refinements[0].runs[0]);
    return broke_down ? ECF_EXIT_BROKEN : passed == count ? ECF_EXIT_SUCCESS : ECF_EXIT_FAILED;
}

static void print_grid(const json_t *grid, const char *norm)
{
    const double order = ecf_json_get_number(grid, "order");
    printf("  %6.0f  %*.4e", ecf_json_get_number(grid, "cells"), (int)strlen(norm),
           ecf_json_get_number(grid, norm));
    if (isfinite(order))
        printf("  %6.2f", order);
    else if (*ecf_json_get_text(grid, "cause"))
        printf("  %s", ecf_json_get_text(grid, "cause"));
    else if (strcmp(ecf_json_get_text(grid, "use"), ecf_grid_use_name(ECF_GRID_AT_FLOOR)) == 0)
        fputs("  round-off", stdout);
    putchar('\n');
}

static void print_study(const json_t *json)
{
    const json_t *const rows = json_object_get(json, "studies");
    for (size_t i = 0; i < json_array_size(rows); i++) {
        const json_t *const row = json_array_get(rows, i);
        const char *const norm = ecf_json_get_text(row, "norm");
        printf("%s, order ", ecf_json_get_text(row, "flux"));
        if (json_is_true(json_object_get(row, "or_higher")))
            printf("%.0f, with faces ", ecf_json_get_number(row, "scheme_order"));
        printf("%.0f: %s\n  %6s  %s  %6s\n", ecf_json_get_number(row, "expected"),
               ecf_json_get_text(row, "verdict"), "cells", norm, "order");
        const json_t *const grids = json_object_get(row, "grids");
        for (size_t j = 0; j < json_array_size(grids); j++)
            print_grid(json_array_get(grids, j), norm);
        printf("  %s\n", ecf_json_get_text(row, "reason"));
        if (*ecf_json_get_text(row, "note"))
            printf("  %s.\n", ecf_json_get_text(row, "note"));
        putchar('\n');
    }
    printf("verdict: %s\n", ecf_json_get_text(json, "verdict"));
}

static int run(const ecf_arguments *arguments)
{
    choices chosen = {.arguments = arguments};
    ecf_error error;
    const ecf_status status = read_choices(&chosen, &error);
    if (status != ECF_OK)
        return ecf_command_exit(arguments, status, &error);
    const ecf_document document = {
        .name = "converge",
        .title = "Convergence",
        .subtitle = arguments->operands[0],
        .folder = ecf_option_text(arguments, "out"),
        .jobs = ecf_settings_has(&chosen.settings, "threads") ? 1 : 0,
        .write = write_study,
        .context = &chosen,
        .print = print_study,
    };
    return ecf_document_make(arguments, &document);
}

int ecf_converge_command(int argc, char **argv)
{
    static const ecf_option options[] = {
        {"order", "N[,...]", "The orders to test. The default is 2,4,6,8."},
        {"cells", "N,N,N[,...]",
         "Three to sixteen grids, each N, NxM or NxMxK. The default is four that reach the case's "
         "asymptotic range. With faces, a single N counts the nodes of the first direction that "
         "has them."},
        {"flux", "NAME[,...]",
         "The fluxes or plug-ins. The default is the one that 'ecflux run' would take."},
        {"out", "DIR", "Write index.html, converge.json, figures/ and runs/ into DIR."},
        {0},
    };
    static const ecf_command command = {
        .name = "ecflux-verify converge",
        .operands = "CASE|FILE.ini",
        .summary = "Measure the order of convergence of a case that has an exact solution.",
        .description =
            "The order between the two finest grids must be within 0.25 of the design order, or "
            "0.6 at order 8. With --dissipation the design order is one less, and an "
            "entropy-stable plug-in has order 1. Errors at round-off are flagged and left out, and "
            "three grids must "
            "remain. The exit status is 1 if an order is missed, and 3 if a run breaks down.\n"
            "With faces the order is that of error_rho_l1, over a spacing of length/(N - 1). The "
            "design orders are then 2, 3, 4 and 5, and a higher order passes too. A stretched grid "
            "is refined at the same stretching; a file of nodes cannot be.\n"
            "The default step shrinks with the grid, and the default end time is short, so that "
            "the integrator's error stays out of sight. A step or an end time that you give is "
            "used as it is.",
        .examples = "ecflux-verify converge density-wave --order 2,4,6,8 --cells 16,24,34,48\n"
                    "ecflux-verify converge simple-wave --fluid carbon-dioxide --eos srk "
                    "--flux ec-dg,keep --order 4 --out converge\n"
                    "ecflux-verify converge manufactured-walls --stretch-x 0.8 --order 4\n",
        .min_operands = 1,
        .max_operands = 1,
        .options = options,
        .settings = ECF_KEYS_PHYSICS,
        .run = run,
    };
    return ecf_document_main(&command, argc, argv);
}
