/* ecflux state */
#include "cli/commands.h"
#include "cli/options.h"
#include "ecflux_transport.h"
#include "settings/setup.h"
#include "thermo/saturation.h"

static const ecf_option properties[] = {
    {"rho", "kg/m3", "Density."},
    {"T", "K", "Temperature."},
    {"p", "Pa", "Pressure."},
    {"e", "J/kg", "Internal energy."},
    {"h", "J/kg", "Enthalpy."},
    {"s", "J/kg/K", "Entropy."},
    {0},
};

static const struct {
    const char *first, *second;
    ecf_state_inputs inputs;
} pairs[] = {
    {"rho", "T", ECF_RHO_T}, {"rho", "p", ECF_RHO_P}, {"rho", "e", ECF_RHO_E},
    {"rho", "s", ECF_RHO_S}, {"p", "T", ECF_P_T},     {"p", "s", ECF_P_S},
    {"p", "h", ECF_P_H},     {"h", "s", ECF_H_S},
};

static ecf_status find_state(const ecf_arguments *arguments, const ecf_gas *gas, ecf_state *state,
                             ecf_error *error)
{
    int given = 0;
    for (const ecf_option *property = properties; property->name; property++)
        given += ecf_option_text(arguments, property->name) != NULL;
    for (size_t i = 0; given == 2 && i < ECF_COUNT(pairs); i++) {
        if (!ecf_option_text(arguments, pairs[i].first) ||
            !ecf_option_text(arguments, pairs[i].second))
            continue;
        double first, second;
        ECF_TRY(ecf_option_number(arguments, pairs[i].first, &first, error));
        ECF_TRY(ecf_option_number(arguments, pairs[i].second, &second, error));
        return ecf_gas_state(gas, pairs[i].inputs, first, second, state, error);
    }
    ecf_error_set(error, "give exactly one of these pairs:");
    for (size_t i = 0; i < ECF_COUNT(pairs); i++)
        ecf_error_append(error, "%s --%s --%s", i ? "," : "", pairs[i].first, pairs[i].second);
    return ECF_INVALID;
}

/* Leaves `found` alone if there is no law. A Prandtl number is that of this state. */
static ecf_status find_transport(const ecf_settings *settings, const ecf_gas *gas,
                                 const ecf_state *state, ecf_transport_properties *found,
                                 ecf_error *error)
{
    const ecf_flow_scales scales = {.state = *state};
    ecf_transport *transport;
    ECF_TRY(ecf_settings_create_transport(settings, gas, &scales, &transport, error));
    const ecf_status status =
        transport ? ecf_transport_state(transport, state->rho, state->T, found, error) : ECF_OK;
    ecf_transport_free(transport);
    return status;
}

static ecf_status print_state(const ecf_arguments *arguments, const ecf_gas *gas, ecf_error *error)
{
    ecf_state s;
    ECF_TRY(find_state(arguments, gas, &s, error));
    ecf_transport_properties t = {0};
    ECF_TRY(find_transport(&arguments->settings, gas, &s, &t, error));
    ecf_string notes[ECF_STATE_NOTES_MAX];
    for (size_t i = 0, count = ecf_gas_state_notes(gas, &s, notes); i < count; i++)
        ecf_command_note(arguments, notes[i].text);

    const ecf_quantity quantities[] = {
        {"rho", s.rho, "kg/m3"},
        {"T", s.T, "K"},
        {"p", s.p, "Pa"},
        {"e", s.e, "J/kg"},
        {"h", s.h, "J/kg"},
        {"s", s.s, "J/(kg K)"},
        {"cv", s.cv, "J/(kg K)"},
        {"cp", s.cp, "J/(kg K)"},
        {"c", s.c, "m/s"},
        {"viscosity", t.viscosity, "Pa s"},
        {"conductivity", t.conductivity, "W/(m K)"},
        {"prandtl", t.prandtl, "-"},
        {"bulk_viscosity", t.bulk_viscosity, "Pa s"},
    };
    /* The last four need a law, and the very last a bulk viscosity. */
    const size_t absent = t.viscosity == 0 ? 4 : t.bulk_viscosity == 0 ? 1 : 0;
    return ecf_command_print_quantities(arguments, quantities, ECF_COUNT(quantities) - absent,
                                        error);
}

static int run(const ecf_arguments *arguments)
{
    ecf_error error;
    ecf_gas *gas = NULL;
    ecf_status status = ecf_settings_create_gas(&arguments->settings, &gas, &error);
    if (status == ECF_OK)
        status = print_state(arguments, gas, &error);
    ecf_gas_free(gas);
    return ecf_command_exit(arguments, status, &error);
}

int ecf_cli_state(int argc, char **argv)
{
    static const ecf_command command = {
        .name = "ecflux state",
        .summary = "Find the state of a gas from two of its properties.",
        .description =
            "Give rho with T, p, e or s; p with T, h or s; or h with s. Where several "
            "densities fit p and T, the stable one is taken.\n"
            "It prints rho, T, p, e, h, s, cv, cp and the speed of sound c. With --transport it "
            "adds viscosity, conductivity and prandtl, and bulk_viscosity if there is one. "
            "--prandtl takes the cp of this state.",
        .examples = "ecflux state --rho 300 --T 150\n"
                    "ecflux state --fluid carbon-dioxide --eos srk --p 8e6 --T 310 --json\n"
                    "ecflux state --fluid H2O --eos reference --p 25e6 --h 2e6\n"
                    "ecflux state --eos reference --transport reference --p 4e6 --T 130\n",
        .options = properties,
        .settings = ECF_KEYS_GAS | ECF_KEYS_TRANSPORT,
        .run = run,
    };
    return ecf_command_main(&command, argc, argv);
}
