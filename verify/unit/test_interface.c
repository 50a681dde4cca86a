/* What a program that was built against a release relies on. Every row is a promise: add rows for
 * what a release adds, and never change one. The layouts are those of 64-bit systems. */
#include "ecflux_exact.h"
#include "ecflux_plugin.h"
#include "ecflux_transport.h"
#include "verify/unit/programs.h"
#include "verify/unit/suite.h"

#include <stddef.h>
#include <string.h>

typedef struct {
    const char *what;
    bool kept;
} promise;

/* clang-format off */
/* The caller allocates these, so a new member must take the place of reserved words. */
#define SIZE(type, size) {"the size of " #type, sizeof(type) == (size)}
/* ecflux allocates those of plug-ins, so they may grow at their ends. */
#define AT_LEAST(type, size) {"the size of " #type, sizeof(type) >= (size)}
#define MEMBER(type, member, offset, size) \
    {#type "." #member, offsetof(type, member) == (offset) && sizeof(((type *)0)->member) == (size)}
#define VALUE(name, value) {#name, (name) == (value)}
#define TYPE(name, type) {#name, __builtin_types_compatible_p(__typeof__(name), type)}

/* NOLINTBEGIN(bugprone-sizeof-expression): some members are pointers */
static const promise layouts[] = {
    SIZE(ecf_error, 1024),
    MEMBER(ecf_error, message, 0, 1024),

    SIZE(ecf_gas_spec, 56),
    MEMBER(ecf_gas_spec, fluid, 0, 8),
    MEMBER(ecf_gas_spec, eos, 8, 8),
    MEMBER(ecf_gas_spec, energy_offset, 16, 8),

    SIZE(ecf_state, 72),
    MEMBER(ecf_state, rho, 0, 8),
    MEMBER(ecf_state, T, 8, 8),
    MEMBER(ecf_state, p, 16, 8),
    MEMBER(ecf_state, e, 24, 8),
    MEMBER(ecf_state, h, 32, 8),
    MEMBER(ecf_state, s, 40, 8),
    MEMBER(ecf_state, cv, 48, 8),
    MEMBER(ecf_state, cp, 56, 8),
    MEMBER(ecf_state, c, 64, 8),

    SIZE(ecf_flux_spec, 56),
    MEMBER(ecf_flux_spec, name, 0, 8),
    MEMBER(ecf_flux_spec, mass_flux, 8, 8),
    MEMBER(ecf_flux_spec, switch_threshold, 16, 8),

    SIZE(ecf_node, 40),
    MEMBER(ecf_node, rho, 0, 8),
    MEMBER(ecf_node, velocity, 8, 24),
    MEMBER(ecf_node, T, 32, 8),

    SIZE(ecf_conserved, 40),
    MEMBER(ecf_conserved, mass, 0, 8),
    MEMBER(ecf_conserved, momentum, 8, 24),
    MEMBER(ecf_conserved, energy, 32, 8),

    SIZE(ecf_pair_flux, 56),
    MEMBER(ecf_pair_flux, mass, 0, 8),
    MEMBER(ecf_pair_flux, momentum, 8, 24),
    MEMBER(ecf_pair_flux, energy, 32, 8),
    MEMBER(ecf_pair_flux, internal_energy, 40, 8),
    MEMBER(ecf_pair_flux, entropy, 48, 8),

    SIZE(ecf_grid, 80),
    MEMBER(ecf_grid, dims, 0, 4),
    MEMBER(ecf_grid, cells, 8, 24),
    MEMBER(ecf_grid, origin, 32, 24),
    MEMBER(ecf_grid, length, 56, 24),

    SIZE(ecf_face, 80),
    MEMBER(ecf_face, kind, 0, 4),
    MEMBER(ecf_face, velocity, 8, 24),
    MEMBER(ecf_face, temperature, 32, 8),
    MEMBER(ecf_face, outside, 40, 8),

    SIZE(ecf_boundaries, 560),
    MEMBER(ecf_boundaries, face, 0, 480),
    MEMBER(ecf_boundaries, face[1][0], 160, 80),
    MEMBER(ecf_boundaries, stretch, 480, 24),
    MEMBER(ecf_boundaries, nodes, 504, 24),

    SIZE(ecf_wall_load, 32),
    MEMBER(ecf_wall_load, shear, 0, 24),
    MEMBER(ecf_wall_load, heat, 24, 8),

    SIZE(ecf_solver_spec, 208),
    MEMBER(ecf_solver_spec, gas, 0, 8),
    MEMBER(ecf_solver_spec, flux, 8, 8),
    MEMBER(ecf_solver_spec, grid, 16, 80),
    MEMBER(ecf_solver_spec, order, 96, 4),
    MEMBER(ecf_solver_spec, integrator, 100, 4),
    MEMBER(ecf_solver_spec, evolve, 104, 4),
    MEMBER(ecf_solver_spec, relaxation, 108, 1),
    MEMBER(ecf_solver_spec, threads, 112, 4),
    MEMBER(ecf_solver_spec, initial, 120, 8),
    MEMBER(ecf_solver_spec, source, 128, 8),
    MEMBER(ecf_solver_spec, context, 136, 8),
    MEMBER(ecf_solver_spec, dissipation, 144, 4),
    MEMBER(ecf_solver_spec, boundaries, 152, 8),
    MEMBER(ecf_solver_spec, transport, 160, 8),
    MEMBER(ecf_solver_spec, body_force, 168, 8),

    SIZE(ecf_advance_spec, 64),
    MEMBER(ecf_advance_spec, dt, 0, 8),
    MEMBER(ecf_advance_spec, cfl, 8, 8),
    MEMBER(ecf_advance_spec, end_time, 16, 8),
    MEMBER(ecf_advance_spec, steps, 24, 8),

    SIZE(ecf_diagnostics, 152),
    MEMBER(ecf_diagnostics, steps, 0, 8),
    MEMBER(ecf_diagnostics, time, 8, 8),
    MEMBER(ecf_diagnostics, entropy_drift, 16, 8),
    MEMBER(ecf_diagnostics, mass_drift, 24, 8),
    MEMBER(ecf_diagnostics, momentum_drift, 32, 8),
    MEMBER(ecf_diagnostics, energy_drift, 40, 8),
    MEMBER(ecf_diagnostics, kinetic_energy, 48, 8),
    MEMBER(ecf_diagnostics, temperature_rms, 56, 8),
    MEMBER(ecf_diagnostics, density_rms, 64, 8),
    MEMBER(ecf_diagnostics, pressure_rms, 72, 8),
    MEMBER(ecf_diagnostics, switched_share, 80, 8),
    MEMBER(ecf_diagnostics, entropy_produced, 88, 8),
    MEMBER(ecf_diagnostics, entropy_residual, 96, 8),
    MEMBER(ecf_diagnostics, enstrophy, 104, 8),
    MEMBER(ecf_diagnostics, retaken_steps, 112, 8),
    MEMBER(ecf_diagnostics, mixture_nodes, 120, 8),
    MEMBER(ecf_diagnostics, mixture_share, 128, 8),

    SIZE(ecf_exact_spec, 64),
    MEMBER(ecf_exact_spec, name, 0, 8),
    MEMBER(ecf_exact_spec, gas, 8, 8),
    MEMBER(ecf_exact_spec, dims, 16, 4),
    MEMBER(ecf_exact_spec, parameters, 24, 8),
    MEMBER(ecf_exact_spec, boundaries, 32, 8),
    MEMBER(ecf_exact_spec, transport, 40, 8),

    SIZE(ecf_exact_state, 64),
    MEMBER(ecf_exact_state, rho, 0, 8),
    MEMBER(ecf_exact_state, velocity, 8, 24),
    MEMBER(ecf_exact_state, T, 32, 8),
    MEMBER(ecf_exact_state, p, 40, 8),
    MEMBER(ecf_exact_state, e, 48, 8),
    MEMBER(ecf_exact_state, s, 56, 8),

    AT_LEAST(ecf_plugin_fluid, 48),
    MEMBER(ecf_plugin_fluid, gas_constant, 0, 8),
    MEMBER(ecf_plugin_fluid, critical_temperature, 8, 8),
    MEMBER(ecf_plugin_fluid, critical_pressure, 16, 8),
    MEMBER(ecf_plugin_fluid, critical_density, 24, 8),
    MEMBER(ecf_plugin_fluid, acentric_factor, 32, 8),
    MEMBER(ecf_plugin_fluid, max_density, 40, 8),

    AT_LEAST(ecf_plugin_derivatives, 48),
    MEMBER(ecf_plugin_derivatives, a, 0, 8),
    MEMBER(ecf_plugin_derivatives, a_rho, 8, 8),
    MEMBER(ecf_plugin_derivatives, a_T, 16, 8),
    MEMBER(ecf_plugin_derivatives, a_rho_rho, 24, 8),
    MEMBER(ecf_plugin_derivatives, a_rho_T, 32, 8),
    MEMBER(ecf_plugin_derivatives, a_T_T, 40, 8),

    AT_LEAST(ecf_plugin_nodes, 64),
    MEMBER(ecf_plugin_nodes, rho, 0, 8),
    MEMBER(ecf_plugin_nodes, u, 8, 8),
    MEMBER(ecf_plugin_nodes, v, 16, 8),
    MEMBER(ecf_plugin_nodes, w, 24, 8),
    MEMBER(ecf_plugin_nodes, T, 32, 8),
    MEMBER(ecf_plugin_nodes, p, 40, 8),
    MEMBER(ecf_plugin_nodes, e, 48, 8),
    MEMBER(ecf_plugin_nodes, s, 56, 8),

    AT_LEAST(ecf_plugin_states, 48),
    MEMBER(ecf_plugin_states, p, 0, 8),
    MEMBER(ecf_plugin_states, e, 8, 8),
    MEMBER(ecf_plugin_states, s, 16, 8),
    MEMBER(ecf_plugin_states, cv, 24, 8),
    MEMBER(ecf_plugin_states, dp_drho, 32, 8),
    MEMBER(ecf_plugin_states, dp_dT, 40, 8),

    AT_LEAST(ecf_plugin_pairs, 152),
    MEMBER(ecf_plugin_pairs, n, 0, 8),
    MEMBER(ecf_plugin_pairs, left, 8, 64),
    MEMBER(ecf_plugin_pairs, right, 72, 64),
    MEMBER(ecf_plugin_pairs, gas, 136, 8),
    MEMBER(ecf_plugin_pairs, evaluate, 144, 8),

    AT_LEAST(ecf_plugin_fluxes, 40),
    MEMBER(ecf_plugin_fluxes, mass, 0, 8),
    MEMBER(ecf_plugin_fluxes, momentum_u, 8, 8),
    MEMBER(ecf_plugin_fluxes, momentum_v, 16, 8),
    MEMBER(ecf_plugin_fluxes, momentum_w, 24, 8),
    MEMBER(ecf_plugin_fluxes, energy, 32, 8),

    AT_LEAST(ecf_plugin_points, 48),
    MEMBER(ecf_plugin_points, n, 0, 8),
    MEMBER(ecf_plugin_points, rho, 8, 8),
    MEMBER(ecf_plugin_points, T, 16, 8),
    MEMBER(ecf_plugin_points, fluid, 24, 8),
    MEMBER(ecf_plugin_points, gas, 32, 8),
    MEMBER(ecf_plugin_points, evaluate, 40, 8),

    SIZE(ecf_transport_spec, 160),
    MEMBER(ecf_transport_spec, name, 0, 8),
    MEMBER(ecf_transport_spec, scale, 8, 8),
    MEMBER(ecf_transport_spec, bulk_viscosity, 16, 8),
    MEMBER(ecf_transport_spec, viscosity, 24, 8),
    MEMBER(ecf_transport_spec, conductivity, 32, 8),
    MEMBER(ecf_transport_spec, prandtl, 40, 8),
    MEMBER(ecf_transport_spec, cp, 48, 8),
    MEMBER(ecf_transport_spec, temperature, 56, 8),
    MEMBER(ecf_transport_spec, exponent, 64, 8),
    MEMBER(ecf_transport_spec, sutherland_constant, 72, 8),
    MEMBER(ecf_transport_spec, dipole_moment, 80, 8),
    MEMBER(ecf_transport_spec, association_factor, 88, 8),

    SIZE(ecf_transport_properties, 32),
    MEMBER(ecf_transport_properties, viscosity, 0, 8),
    MEMBER(ecf_transport_properties, bulk_viscosity, 8, 8),
    MEMBER(ecf_transport_properties, conductivity, 16, 8),
    MEMBER(ecf_transport_properties, prandtl, 24, 8),

    VALUE(ECF_OK, 0),
    VALUE(ECF_INVALID, 1),
    VALUE(ECF_BREAKDOWN, 2),
    VALUE(ECF_IO, 3),
    VALUE(ECF_NO_MEMORY, 4),
    VALUE(ECF_RHO_T, 0),
    VALUE(ECF_RHO_P, 1),
    VALUE(ECF_RHO_E, 2),
    VALUE(ECF_RHO_S, 3),
    VALUE(ECF_P_T, 4),
    VALUE(ECF_P_S, 5),
    VALUE(ECF_H_S, 6),
    VALUE(ECF_P_H, 7),
    VALUE(ECF_PERIODIC, 0),
    VALUE(ECF_SLIP, 1),
    VALUE(ECF_WALL, 2),
    VALUE(ECF_OPEN, 3),
    VALUE(ECF_RK4, 0),
    VALUE(ECF_RK3, 1),
    VALUE(ECF_EVOLVE_ENERGY, 0),
    VALUE(ECF_EVOLVE_ENTROPY, 1),
    VALUE(ECF_DISSIPATION_NONE, 0),
    VALUE(ECF_DISSIPATION_UPWIND, 1),
    VALUE(ECF_DISSIPATION_SHOCK, 2),
    VALUE(ECF_FIELD_RHO, 0),
    VALUE(ECF_FIELD_U, 1),
    VALUE(ECF_FIELD_V, 2),
    VALUE(ECF_FIELD_W, 3),
    VALUE(ECF_FIELD_T, 4),
    VALUE(ECF_FIELD_P, 5),
    VALUE(ECF_FIELD_E, 6),
    VALUE(ECF_FIELD_S, 7),
    VALUE(ECF_PLUGIN_CONSERVES_ENTROPY, 1),
    VALUE(ECF_PLUGIN_PRESERVES_KINETIC_ENERGY, 2),
    VALUE(ECF_PLUGIN_KEEPS_PRESSURE_EQUILIBRIUM, 4),
    VALUE(ECF_PLUGIN_NEEDS_POSITIVE_ENERGY, 8),
    VALUE(ECF_PLUGIN_CONSERVES_PERFECT_GAS_ENTROPY, 16),
    VALUE(ECF_PLUGIN_ENTROPY_STABLE, 32),
    VALUE(ECF_PLUGIN_NEAR_PRESSURE_EQUILIBRIUM, 64),
};
/* NOLINTEND(bugprone-sizeof-expression) */

/* The shared library exports these, and nothing else. */
static const promise functions[] = {
    TYPE(ecf_version, const char *(void)),
    TYPE(ecf_gas_create, ecf_status(const ecf_gas_spec *, ecf_gas **, ecf_error *)),
    TYPE(ecf_gas_free, void(ecf_gas *)),
    TYPE(ecf_gas_state,
         ecf_status(const ecf_gas *, ecf_state_inputs, double, double, ecf_state *, ecf_error *)),
    TYPE(ecf_gas_states, ecf_status(const ecf_gas *, ecf_state_inputs, size_t, const double *,
                                    const double *, ecf_state *, ecf_error *)),
    TYPE(ecf_transport_create,
         ecf_status(const ecf_transport_spec *, const ecf_gas *, ecf_transport **, ecf_error *)),
    TYPE(ecf_transport_free, void(ecf_transport *)),
    TYPE(ecf_transport_state, ecf_status(const ecf_transport *, double, double,
                                         ecf_transport_properties *, ecf_error *)),
    TYPE(ecf_transport_states, ecf_status(const ecf_transport *, size_t, const double *,
                                          const double *, ecf_transport_properties *, ecf_error *)),
    TYPE(ecf_flux_create, ecf_status(const ecf_flux_spec *, ecf_flux **, ecf_error *)),
    TYPE(ecf_flux_free, void(ecf_flux *)),
    TYPE(ecf_flux_evaluate, ecf_status(const ecf_flux *, const ecf_gas *, const ecf_node *,
                                       const ecf_node *, ecf_pair_flux *, ecf_error *)),
    TYPE(ecf_solver_create, ecf_status(const ecf_solver_spec *, ecf_solver **, ecf_error *)),
    TYPE(ecf_solver_free, void(ecf_solver *)),
    TYPE(ecf_solver_advance, ecf_status(ecf_solver *, const ecf_advance_spec *, ecf_error *)),
    TYPE(ecf_solver_diagnose, ecf_status(ecf_solver *, ecf_diagnostics *, ecf_error *)),
    TYPE(ecf_solver_wall_loads, ecf_status(ecf_solver *, ecf_wall_load (*)[2], ecf_error *)),
    TYPE(ecf_solver_read, ecf_status(ecf_solver *, ecf_field, double *, ecf_error *)),
    TYPE(ecf_exact_create, ecf_status(const ecf_exact_spec *, ecf_exact **, ecf_error *)),
    TYPE(ecf_exact_free, void(ecf_exact *)),
    TYPE(ecf_exact_states, ecf_status(const ecf_exact *, double, size_t, const double *,
                                      const double *, const double *, ecf_exact_state *,
                                      ecf_error *)),
    TYPE(ecf_exact_sources, ecf_status(const ecf_exact *, double, size_t, const double *,
                                       const double *, const double *, ecf_conserved *,
                                       ecf_error *)),
    TYPE(ecf_exact_value, ecf_status(const ecf_exact *, const char *, double *, ecf_error *)),
};

/* The functions that users write, and ecflux calls. */
static const promise callbacks[] = {
    TYPE(ecf_initial_fn, ecf_status(void *, const double *, ecf_node *, ecf_error *)),
    TYPE(ecf_source_fn, void(void *, const double *, double, const ecf_node *, ecf_conserved *)),
    TYPE(ecf_outside_state_fn, void(void *, const double *, double, ecf_node *)),
    TYPE(ecf_plugin_version, int(void)),
    TYPE(ecf_plugin_claims, int(void)),
    TYPE(ecf_plugin_set_fluid, void(ecf_plugin_fluid *)),
    TYPE(ecf_plugin_helmholtz, void(const ecf_plugin_fluid *, size_t, const double *,
                                    const double *, const ecf_plugin_derivatives *)),
    TYPE(ecf_plugin_properties, void(const ecf_plugin_fluid *, size_t, const double *,
                                     const double *, double *, double *, double *)),
    TYPE(ecf_plugin_means, void(const ecf_plugin_pairs *, double *, double *)),
    TYPE(ecf_plugin_flux, void(const ecf_plugin_pairs *, const ecf_plugin_fluxes *)),
    TYPE(ecf_plugin_transport, void(const ecf_plugin_points *, double *, double *)),
    VALUE(ECF_PLUGIN_BATCH, 80),
};
/* clang-format on */

static void assert_kept(const promise *promises, size_t count)
{
    for (size_t i = 0; i < count; i++)
        ck_assert_msg(promises[i].kept, "%s is not as it was released", promises[i].what);
}

START_TEST(the_headers_are_as_released)
{
    if (sizeof(void *) == 8)
        assert_kept(layouts, ECF_COUNT(layouts));
    assert_kept(functions, ECF_COUNT(functions));
    assert_kept(callbacks, ECF_COUNT(callbacks));
}
END_TEST

START_TEST(the_library_exports_those_functions_under_its_soname)
{
    const char *const library = build_path("libecflux.so." ECF_VERSION);
    const program_result symbols = run_program(ARGS("nm", "-D", "--defined-only", library));
    assert_exit(symbols, 0);
    for (size_t i = 0; i < ECF_COUNT(functions); i++)
        assert_contains(symbols.out, text_of(" T %s\n", functions[i].what));
    size_t count = 0;
    for (const char *at = symbols.out; (at = strstr(at, " ecf_")); at++)
        count++;
    ck_assert_msg(count == ECF_COUNT(functions), "a new symbol needs a row:\n%s", symbols.out);

    assert_contains(run_program(ARGS("readelf", "-d", library)).out, "[libecflux.so.1]");
    ck_assert_str_eq(ecf_version(), ECF_VERSION);
}
END_TEST

static ecf_status at_rest(void *context, const double x[3], ecf_node *node, ecf_error *error)
{
    (void)context, (void)x, (void)error;
    *node = (ecf_node){.rho = 1, .T = 300};
    return ECF_OK;
}

/* Sets each byte of a spec's reserved words in turn. The spec is left as it was. */
#define assert_reserved_refused(spec, call)                                                        \
    for (size_t byte = 0; byte < sizeof((spec).reserved); byte++) {                                \
        ((char *)(spec).reserved)[byte] = 1;                                                       \
        ck_assert_msg((call) == ECF_INVALID, "%s took reserved byte %zu", #call, byte);            \
        assert_contains(error.message, "reserved");                                                \
        ((char *)(spec).reserved)[byte] = 0;                                                       \
    }                                                                                              \
    assert_ok(call, &error)

START_TEST(a_reserved_word_that_is_not_zero_is_refused)
{
    ecf_error error;
    ecf_gas *gas;
    ecf_gas_spec gas_spec = {0};
    assert_reserved_refused(gas_spec, ecf_gas_create(&gas_spec, &gas, &error));

    ecf_transport *transport;
    ecf_transport_spec law_spec = {0};
    assert_reserved_refused(law_spec, ecf_transport_create(&law_spec, gas, &transport, &error));
    ecf_transport_free(transport);

    ecf_flux *flux;
    ecf_flux_spec flux_spec = {0};
    assert_reserved_refused(flux_spec, ecf_flux_create(&flux_spec, &flux, &error));

    ecf_exact *exact;
    ecf_exact_spec exact_spec = {.name = "vortex", .gas = gas};
    assert_reserved_refused(exact_spec, ecf_exact_create(&exact_spec, &exact, &error));

    ecf_solver *solver;
    ecf_solver_spec solver_spec = {.gas = gas,
                                   .flux = flux,
                                   .grid = {.dims = 1, .cells = {8}, .length = {1}},
                                   .threads = 1,
                                   .initial = at_rest};
    assert_reserved_refused(solver_spec, ecf_solver_create(&solver_spec, &solver, &error));

    /* The faces of a periodic direction count too. */
    ecf_boundaries boundaries = {0};
    solver_spec.boundaries = &boundaries;
    ecf_solver_free(solver);
    assert_reserved_refused(boundaries, ecf_solver_create(&solver_spec, &solver, &error));
    for (int side = 0; side < 2; side++) {
        ecf_solver_free(solver);
        assert_reserved_refused(boundaries.face[0][side],
                                ecf_solver_create(&solver_spec, &solver, &error));
    }

    ecf_advance_spec advance_spec = {.cfl = 0.5, .steps = 1};
    assert_reserved_refused(advance_spec, ecf_solver_advance(solver, &advance_spec, &error));

    ecf_solver_free(solver);
    ecf_exact_free(exact);
    ecf_flux_free(flux);
    ecf_gas_free(gas);
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests;
    Suite *const suite = suite_with_case("interface", &tests);
    tcase_add_test(tests, the_headers_are_as_released);
    tcase_add_test(tests, the_library_exports_those_functions_under_its_soname);
    tcase_add_test(tests, a_reserved_word_that_is_not_zero_is_refused);
    return suite;
}
