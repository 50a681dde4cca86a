/* The plain solver against the independent tables, and then the tuned solver against it. */
#include "base/isa.h"
#include "flux/flux.h"
#include "reference/plain.h"
#include "reference/plain_differences.h"
#include "reference/tables.h"
#include "settings/setup.h"
#include "verify/unit/programs.h"
#include "verify/unit/suite.h"

#include <gsl/gsl_rng.h>
#include <gsl/gsl_statistics_double.h>
#include <stdlib.h>
#include <string.h>

static ecf_error error;

static ecf_gas *gas_of(const char *fluid, const char *eos, double energy_offset)
{
    const ecf_gas_spec spec = {.fluid = fluid, .eos = eos, .energy_offset = energy_offset};
    ecf_gas *gas;
    assert_ok(ecf_gas_create(&spec, &gas, &error), &error);
    return gas;
}

static ecf_flux *flux_of(ecf_flux_spec spec)
{
    ecf_flux *flux;
    assert_ok(ecf_flux_create(&spec, &flux, &error), &error);
    return flux;
}

static size_t nodes_of(const ecf_grid *grid)
{
    int64_t count = 1;
    for (int d = 0; d < grid->dims; d++)
        count *= grid->cells[d];
    return (size_t)count;
}

/* ---- The plain solver against the tables, within the tolerances that come with them ---------- */

START_TEST(fluxes_match_the_table)
{
    for (const ecf_fluxes_row *row = ecf_fluxes_table; row->eos; row++) {
        ecf_gas *const gas = gas_of(row->fluid, row->eos, row->energy_offset);
        ecf_flux *const flux = flux_of((ecf_flux_spec){.name = row->flux});
        const ecf_node left = {row->rho_l, {row->u_l}, row->T_l};
        const ecf_node right = {row->rho_r, {row->u_r}, row->T_r};
        ecf_pair_flux F;
        assert_ok(ecf_plain_flux_evaluate(flux, gas, &left, &right, &F, &error), &error);
        const double tolerance = strcmp(row->flux, "ec") == 0 ? 1e-10 : 1e-12;
        assert_near(F.mass / row->mass, 1, tolerance);
        assert_near(F.momentum[0] / row->momentum, 1, tolerance);
        assert_near(F.energy / row->energy, 1, tolerance);
        assert_near(F.internal_energy / row->internal_energy, 1, tolerance);
        ecf_flux_free(flux);
        ecf_gas_free(gas);
    }
}
END_TEST

/* A jump of 1.9% takes quadrature, and is large enough for the quotient to keep 11 digits. The
 * jumps start below 1000 K and 6000 K, and cross those seams of the cp fit. */
START_TEST(quadrature_gives_the_divided_differences)
{
    static const double temperatures[] = {330, 990, 5950};
    ecf_gas *const gas = gas_of("carbon-dioxide", "pr", 0);
    const double rho = 600, T = temperatures[_i], jump = 1.019;
    const ecf_point points[] = {ecf_gas_point(gas, rho, T), ecf_gas_point(gas, jump * rho, T),
                                ecf_gas_point(gas, rho, jump * T)};
    const ecf_plain_potentials at = ecf_plain_potentials_of(&points[0]);
    const ecf_plain_potentials denser = ecf_plain_potentials_of(&points[1]);
    const ecf_plain_potentials hotter = ecf_plain_potentials_of(&points[2]);

    const ecf_plain_potentials D_rho = ecf_plain_difference_in_rho(gas, rho, jump * rho, T);
    assert_near(D_rho.G * (jump - 1) * rho / (denser.G - at.G), 1, 1e-11);
    assert_near(D_rho.P * (jump - 1) * rho / (denser.P - at.P), 1, 1e-11);
    const ecf_plain_potentials D_beta = ecf_plain_difference_in_beta(gas, rho, T, jump * T);
    assert_near(D_beta.G * (1 / jump - 1) / T / (hotter.G - at.G), 1, 1e-11);
    assert_near(D_beta.P * (1 / jump - 1) / T / (hotter.P - at.P), 1, 1e-11);
    ecf_gas_free(gas);
}
END_TEST

/* A case run by the plain solver, with its final fields. */
typedef struct {
    ecf_setup *setup;
    size_t count;
    double *fields[ECF_FIELD_S + 1];
} plain_run;

static plain_run run_plain(const char *words, double dt, double end_time)
{
    ecf_settings settings = {0};
    plain_run run;
    assert_ok(ecf_settings_set_all(&settings, &error, "%s", words), &error);
    assert_ok(ecf_setup_create(&settings, &run.setup, &error), &error);
    ecf_plain *plain;
    assert_ok(ecf_plain_create(&run.setup->solver, &plain, &error), &error);
    assert_ok(ecf_plain_advance(plain, dt, lround(end_time / dt), &error), &error);
    run.count = nodes_of(&run.setup->solver.grid);
    for (size_t f = 0; f < ECF_COUNT(run.fields); f++) {
        run.fields[f] = calloc(run.count, sizeof(double));
        ecf_plain_read(plain, (ecf_field)f, run.fields[f]);
    }
    ecf_plain_free(plain);
    return run;
}

static void free_run(plain_run *run)
{
    for (size_t f = 0; f < ECF_COUNT(run->fields); f++)
        free(run->fields[f]);
    ecf_setup_free(run->setup);
}

static double error_rho_e(const plain_run *run, double time)
{
    const ecf_grid *const grid = &run->setup->solver.grid;
    double worst = 0, largest = 0;
    for (size_t i = 0; i < run->count; i++) {
        const double x[3] = {grid->origin[0] + (double)i * grid->length[0] / (double)run->count};
        ecf_node node;
        assert_ok(ecf_flow_state(run->setup->flow, x, time, &node, &error), &error);
        const double exact = node.rho * ecf_gas_point(run->setup->gas, node.rho, node.T).e;
        const double found = run->fields[ECF_FIELD_RHO][i] * run->fields[ECF_FIELD_E][i];
        worst = fmax(worst, fabs(found - exact));
        largest = fmax(largest, fabs(exact));
    }
    return worst / largest;
}

START_TEST(density_wave_errors_match_the_table)
{
    int rows = 0;
    for (const ecf_density_wave_row *row = ecf_density_wave_table; row->eos; row++) {
        if (row->cells[0] != 16)
            continue;
        plain_run run = run_plain(text_of("case=density-wave eos=%s flux=%s order=%d cells=16",
                                          row->eos, row->flux, row->order),
                                  row->dt, row->end_time);
        assert_near(error_rho_e(&run, row->end_time), row->error_rho_e,
                    0.01 * row->error_rho_e + 2e-11);
        free_run(&run);
        rows++;
    }
    ck_assert_int_ge(rows, 8);
}
END_TEST

/* The cheapest row: the others add only orders and fluxes that the tests above cover. */
START_TEST(the_shear_layer_matches_the_table)
{
    const ecf_flows_row *row = ecf_flows_table;
    while (row->eos && (row->order != 2 || strcmp(row->flux, "keep") != 0))
        row++;
    ck_assert_ptr_nonnull(row->eos);
    plain_run run = run_plain(text_of("case=%s eos=%s flux=keep order=2 cells=%dx%d", row->flow,
                                      row->eos, (int)row->cells[0], (int)row->cells[1]),
                              row->dt, row->end_time);
    double kinetic_energy = 0;
    for (size_t i = 0; i < run.count; i++)
        kinetic_energy += run.fields[ECF_FIELD_RHO][i] / 2 / (double)run.count *
                          pow(hypot(run.fields[ECF_FIELD_U][i], run.fields[ECF_FIELD_V][i]), 2);
    const double *const T = run.fields[ECF_FIELD_T];
    const double rms =
        gsl_stats_sd_with_fixed_mean(T, 1, run.count, gsl_stats_mean(T, 1, run.count));
    assert_near(kinetic_energy / row->kinetic_energy, 1, 1e-7);
    assert_near(rms / row->temperature_rms, 1, 1e-7);
    free_run(&run);
}
END_TEST

/* ---- The tuned solver against the plain one -------------------------------------------------- */

/* Random nodes about one state. */
typedef struct {
    double rho, T, speed;
    double roughness; /* the relative spread of ρ and T */
    const ecf_grid *grid;
    ecf_node *nodes;
} random_field;

static ecf_status random_node(void *context, const double x[3], ecf_node *node, ecf_error *unused)
{
    (void)unused;
    const random_field *const field = context;
    const ecf_grid *const grid = field->grid;
    int64_t i = 0;
    for (int d = grid->dims - 1; d >= 0; d--)
        i = i * grid->cells[d] +
            lround((x[d] - grid->origin[d]) / grid->length[d] * (double)grid->cells[d]);
    *node = field->nodes[i];
    return ECF_OK;
}

static void fill_field(random_field *field, const ecf_grid *grid)
{
    gsl_rng *const random = gsl_rng_alloc(gsl_rng_taus2);
    field->grid = grid;
    field->nodes = calloc(nodes_of(grid), sizeof *field->nodes);
    for (size_t i = 0; i < nodes_of(grid); i++) {
        ecf_node *const node = &field->nodes[i];
        node->rho = field->rho * (1 + field->roughness * (2 * gsl_rng_uniform(random) - 1));
        node->T = field->T * (1 + field->roughness * (2 * gsl_rng_uniform(random) - 1));
        for (int d = 0; d < grid->dims; d++)
            node->velocity[d] = field->speed * (2 * gsl_rng_uniform(random) - 1);
    }
    gsl_rng_free(random);
}

/* Depends on every argument, so that a wrong place, time or state shows. */
static void source(void *context, const double x[3], double time, const ecf_node *node,
                   ecf_conserved *rate)
{
    const random_field *const field = context;
    double phase = 3e4 * time;
    for (int d = 0; d < field->grid->dims; d++)
        phase += (d + 1) * x[d];
    rate->mass = 100 * node->rho * sin(phase);
    for (int d = 0; d < field->grid->dims; d++)
        rate->momentum[d] = 100 * node->rho * (node->velocity[d] + 10 * cos(phase + d));
    rate->energy = 1e5 * node->rho * node->T * cos(phase);
}

static ecf_grid grid_of(int dims, int64_t nx, int64_t ny, int64_t nz)
{
    ecf_grid grid = {.dims = dims, .cells = {nx, ny, nz}, .origin = {-0.3, 0.1, 2}};
    for (int d = 0; d < 3; d++)
        grid.length[d] = (0.1 + 0.02 * d) * (double)grid.cells[d];
    return grid;
}

typedef struct {
    size_t count;
    double *values[ECF_VARIABLES];
    int64_t switched;
} outcome;

static outcome outcome_for(const ecf_grid *grid)
{
    outcome result = {.count = nodes_of(grid)};
    for (int v = 0; v < ECF_VARIABLES; v++)
        result.values[v] = calloc(result.count, sizeof(double));
    return result;
}

static void free_outcome(outcome *result)
{
    for (int v = 0; v < ECF_VARIABLES; v++)
        free(result->values[v]);
}

#define STEP 1e-5 /* s: a Courant number near 0.1 */

/* With no steps, the right-hand side; otherwise the state after them. */
static outcome plain_outcome(const ecf_solver_spec *spec, int64_t steps)
{
    outcome result = outcome_for(&spec->grid);
    ecf_plain *plain;
    assert_ok(ecf_plain_create(spec, &plain, &error), &error);
    assert_ok(steps ? ecf_plain_advance(plain, STEP, steps, &error)
                    : ecf_plain_rate(plain, result.values, &result.switched, &error),
              &error);
    for (int v = 0; steps && v < ECF_VARIABLES; v++)
        ecf_plain_read_stored(plain, v, result.values[v]);
    ecf_plain_free(plain);
    return result;
}

static outcome tuned_outcome(const ecf_solver_spec *spec, int64_t steps, ecf_isa isa)
{
    outcome result = outcome_for(&spec->grid);
    ecf_solver *solver;
    setenv("ECFLUX_ISA", ecf_isa_name(isa), 1);
    assert_ok(ecf_solver_create(spec, &solver, &error), &error);
    ck_assert_str_eq(ecf_solver_isa(solver), ecf_isa_name(isa));
    const ecf_advance_spec advance = {.dt = STEP, .steps = steps};
    assert_ok(steps ? ecf_solver_advance(solver, &advance, &error)
                    : ecf_solver_rate(solver, result.values, &result.switched, &error),
              &error);
    const ecf_box box = ecf_solver_box(solver);
    for (int v = 0; steps && v < ECF_VARIABLES; v++)
        ecf_solver_read_stored(solver, v, &box, result.values[v]);
    ecf_solver_free(solver);
    return result;
}

/* The size of a variable's flux over the spacing, against which round-off in its rate is measured.
 */
static double rate_scale(const ecf_solver_spec *spec, const random_field *field, int variable)
{
    const ecf_point at = ecf_gas_point(spec->gas, field->rho, field->T);
    const double energy = at.rho * (fabs(at.e) + at.cv * at.T) + at.p;
    const double last = spec->evolve == ECF_EVOLVE_ENTROPY ? at.rho * at.s + energy / at.T : energy;
    const double flux = variable == 0  ? at.rho * field->speed
                        : variable < 4 ? at.p
                                       : last * field->speed;
    return flux * (double)spec->grid.cells[0] / spec->grid.length[0];
}

/* 1e-12, as for the tables. `ec` divides the round-off of G by δβ, which its threshold bounds. */
static double tolerance_of(const ecf_solver_spec *spec, const random_field *field)
{
    const bool has_pole = strcmp(spec->flux->name, "ec") == 0;
    return 1e-12 + (has_pole ? 1e-14 * field->T / spec->flux->switch_threshold : 0);
}

/* On every instruction set. Returns the pairs that were switched. */
static int64_t assert_twins(ecf_solver_spec spec, random_field field, int64_t steps)
{
    fill_field(&field, &spec.grid);
    spec.initial = random_node;
    spec.context = &field;
    outcome plain = plain_outcome(&spec, steps);
    for (ecf_isa isa = ECF_ISA_BASELINE; isa < ECF_ISA_COUNT; isa++) {
        if (!ecf_isa_available(isa))
            continue;
        outcome tuned = tuned_outcome(&spec, steps, isa);
        for (int v = 0; v < ECF_VARIABLES; v++) {
            const double scale = rate_scale(&spec, &field, v) * (steps ? STEP * (double)steps : 1);
            for (size_t i = 0; i < plain.count; i++) {
                const double off = fabs(tuned.values[v][i] - plain.values[v][i]) / scale;
                if (!(off <= tolerance_of(&spec, &field)))
                    ck_abort_msg("%s, %s, order %d, %d-D %dx%dx%d, %s, roughness %g: variable %d "
                                 "at node %zu is off by %.3g",
                                 spec.flux->name, spec.gas->eos, spec.order, spec.grid.dims,
                                 (int)spec.grid.cells[0], (int)spec.grid.cells[1],
                                 (int)spec.grid.cells[2], ecf_isa_name(isa), field.roughness, v, i,
                                 off);
            }
        }
        ck_assert_int_eq(tuned.switched, plain.switched);
        free_outcome(&tuned);
    }
    free_outcome(&plain);
    free(field.nodes);
    return plain.switched;
}

/* The wide threshold switches some pairs of a rough field, and keeps the rest clear of the pole. */
static const ecf_flux_spec fluxes[] = {
    {.name = "ec", .switch_threshold = 2},
    {.name = "ec", .switch_threshold = 2, .mass_flux = "log"},
    {.name = "ec", .switch_threshold = 2, .mass_flux = "geometric"},
    {.name = "ec", .switch_threshold = 2, .mass_flux = "product"},
    {.name = "ec-dg"},
    {.name = "ranocha"},
    {.name = "aec0"},
    {.name = "aec1"},
    {.name = "aec2"},
    {.name = "aec5"},
    {.name = "keep"},
    {.name = "keep1"},
    {.name = "keep4"},
    {.name = "keep-pe"},
};

#define OFFSET 2e5 /* J/kg, so that e > 0 */

static const random_field rough = {.rho = 300, .T = 200, .speed = 40, .roughness = 0.2};

START_TEST(rates_agree_for_every_gas_order_and_dimension)
{
    ecf_flux *const flux = flux_of(fluxes[_i]);
    const char *eos, *summary;
    int64_t switched = 0;
    for (size_t g = 0; ecf_eos_describe(g, &eos, &summary); g++) {
        ecf_gas *const gas = gas_of("nitrogen", eos, OFFSET);
        for (int order = 2; order <= 8; order += 2)
            for (int dims = 1; dims <= 3; dims++) {
                const ecf_grid narrowest = grid_of(dims, order + 1, order + 1, order + 1);
                const ecf_solver_spec spec = {
                    .gas = gas, .flux = flux, .order = order, .grid = narrowest};
                switched += assert_twins(spec, rough, 0);
            }
        ecf_gas_free(gas);
    }
    ck_assert_int_eq(switched > 0, strcmp(flux->name, "ec") == 0);
    ecf_flux_free(flux);
}
END_TEST

/* Rows that end before, on and after a whole vector or batch, and each direction the long one. */
START_TEST(rates_agree_on_awkward_grids)
{
    static const int64_t lengths[] = {10, 15, 16, 17, 63, 64, 65, 81, 131, 300};
    ecf_flux *const flux = flux_of(fluxes[_i]);
    ecf_gas *const gas = gas_of("nitrogen", "pr", OFFSET);
    for (int i = 0; i < (int)ECF_COUNT(lengths); i++) {
        const int order = 2 + 2 * ((i + _i) % 4); /* the fluxes share out the orders */
        const int64_t n = lengths[i], narrow = order + 1;
        const ecf_grid grids[] = {grid_of(1, n, 1, 1), grid_of(2, n, narrow + 2, 1),
                                  grid_of(2, narrow, n, 1), grid_of(3, n, narrow, narrow + 1),
                                  grid_of(3, narrow + 1, i % 2 ? n : narrow, i % 2 ? narrow : n)};
        for (size_t g = 0; g < ECF_COUNT(grids); g++)
            if (nodes_of(&grids[g]) < 7000)
                assert_twins(
                    (ecf_solver_spec){.gas = gas, .flux = flux, .order = order, .grid = grids[g]},
                    rough, 0);
    }
    ecf_gas_free(gas);
    ecf_flux_free(flux);
}
END_TEST

/* The tuned means change formula with the size of the jump, and the gas at the seams of its fit. */
START_TEST(rates_agree_at_every_size_of_jump)
{
    static const double roughness[] = {0, 1e-9, 1e-5, 1e-3, 0.01, 0.05, 0.45};
    static const double temperatures[] = {700, 1000, 6000};
    ecf_flux_spec chosen = fluxes[_i];
    chosen.switch_threshold = 0;
    ecf_gas *const gas = gas_of("carbon-dioxide", "pr", OFFSET);
    for (size_t r = 0; r < ECF_COUNT(roughness); r++) {
        ecf_flux *const flux = flux_of(roughness[r] < 0.01 ? chosen : fluxes[_i]);
        const ecf_solver_spec spec = {
            .gas = gas, .flux = flux, .order = 4, .grid = grid_of(2, 19, 7, 1)};
        for (size_t t = 0; t < ECF_COUNT(temperatures); t++)
            assert_twins(spec, (random_field){400, temperatures[t], 40, roughness[r], NULL, NULL},
                         0);
        ecf_flux_free(flux);
    }
    ecf_gas_free(gas);
}
END_TEST

/* Every pair is switched, and takes keep where e changes sign. */
START_TEST(the_switch_agrees_where_the_energy_changes_sign)
{
    ecf_gas *const unshifted = gas_of("nitrogen", "pr", 0);
    ecf_gas *const gas = gas_of("nitrogen", "pr", -ecf_gas_point(unshifted, rough.rho, rough.T).e);
    ecf_flux *const flux = flux_of((ecf_flux_spec){.name = "ec", .switch_threshold = 100});
    const ecf_solver_spec spec = {
        .gas = gas, .flux = flux, .order = 4, .grid = grid_of(2, 9, 7, 1)};
    ck_assert_int_eq(assert_twins(spec, rough, 0), INT64_C(9) * 7 * 2 * 2);
    ecf_flux_free(flux);
    ecf_gas_free(gas);
    ecf_gas_free(unshifted);
}
END_TEST

/* Both integrators and both forms, with and without a source. */
START_TEST(steps_agree)
{
    const ecf_flux_spec chosen[] = {fluxes[0], {.name = "ec-dg"}};
    ecf_gas *const gas = gas_of("nitrogen", "pr", OFFSET);
    ecf_solver_spec spec = {.gas = gas,
                            .integrator = _i & 1 ? ECF_RK3 : ECF_RK4,
                            .evolve = _i & 2 ? ECF_EVOLVE_ENTROPY : ECF_EVOLVE_ENERGY,
                            .source = _i & 4 ? source : NULL};
    for (size_t f = 0; f < ECF_COUNT(chosen); f++) {
        ecf_flux *const flux = flux_of(chosen[f]);
        spec.flux = flux;
        for (int dims = 1; dims <= 3; dims++) {
            spec.order = 10 - 2 * dims - 2 * (int)f;
            spec.grid = grid_of(dims, dims == 3 ? 11 : 67, 7, 5);
            assert_twins(spec, rough, 0);
            assert_twins(spec, rough, 3);
        }
        ecf_flux_free(flux);
    }
    ecf_gas_free(gas);
}
END_TEST

/* Grids large enough to be shared out unevenly among three threads, and to span several tiles. */
START_TEST(steps_agree_with_threads)
{
    const ecf_grid grids[] = {grid_of(1, 12301, 1, 1), grid_of(2, 139, 101, 1),
                              grid_of(3, 23, 37, 19)};
    ecf_gas *const gas = gas_of("nitrogen", "pr", OFFSET);
    ecf_flux *const flux = flux_of((ecf_flux_spec){.name = "ranocha"});
    assert_twins(
        (ecf_solver_spec){.gas = gas, .flux = flux, .order = 6, .grid = grids[_i], .threads = 3},
        rough, 1);
    ecf_flux_free(flux);
    ecf_gas_free(gas);
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests;
    Suite *const suite = suite_with_case("plain", &tests);
    const int flux_count = (int)ECF_COUNT(fluxes);
    tcase_add_test(tests, fluxes_match_the_table);
    tcase_add_loop_test(tests, quadrature_gives_the_divided_differences, 0, 3);
    tcase_add_test(tests, density_wave_errors_match_the_table);
    tcase_add_test(tests, the_shear_layer_matches_the_table);
    tcase_add_loop_test(tests, rates_agree_for_every_gas_order_and_dimension, 0, flux_count);
    tcase_add_loop_test(tests, rates_agree_on_awkward_grids, 0, flux_count);
    tcase_add_loop_test(tests, rates_agree_at_every_size_of_jump, 0, flux_count);
    tcase_add_test(tests, the_switch_agrees_where_the_energy_changes_sign);
    tcase_add_loop_test(tests, steps_agree, 0, 8);
    tcase_add_loop_test(tests, steps_agree_with_threads, 0, 3);
    return suite;
}
