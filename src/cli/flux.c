/* ecflux flux */
#include "cli/commands.h"
#include "cli/options.h"
#include "settings/setup.h"
#include "text/number.h"

static ecf_status read_node(const ecf_arguments *arguments, const char *side, const ecf_gas *gas,
                            ecf_node *node, ecf_error *error)
{
    ecf_option_list list;
    ECF_TRY(ecf_option_split(arguments, side, &list, error));
    if (list.count != 3)
        return ECF_FAIL(error, ECF_INVALID, "--%s needs three numbers, rho,u,T, as in 300,10,150%s",
                        side, list.count > 3 ? ", with no decimal comma" : "");
    *node = (ecf_node){0};
    double *const values[] = {&node->rho, &node->velocity[0], &node->T};
    ecf_status status = ECF_OK;
    for (size_t i = 0; i < 3 && status == ECF_OK; i++)
        status = ecf_number_parse(list.items[i], values[i], error);
    ecf_state state;
    if (status == ECF_OK)
        status = ecf_gas_state(gas, ECF_RHO_T, node->rho, node->T, &state, error);
    if (status != ECF_OK)
        ecf_error_prepend(error, "--%s: ", side);
    return status;
}

static ecf_status print_flux(const ecf_arguments *arguments, const ecf_flux *flux,
                             const ecf_gas *gas, ecf_error *error)
{
    ecf_node left, right;
    ecf_pair_flux f;
    ECF_TRY(read_node(arguments, "left", gas, &left, error));
    ECF_TRY(read_node(arguments, "right", gas, &right, error));
    ECF_TRY(ecf_flux_evaluate(flux, gas, &left, &right, &f, error));
    const ecf_quantity quantities[] = {
        {"mass", f.mass, "kg/(m2 s)"},      {"momentum", f.momentum[0], "Pa"},
        {"energy", f.energy, "W/m2"},       {"internal_energy", f.internal_energy, "W/m2"},
        {"entropy", f.entropy, "W/(m2 K)"},
    };
    return ecf_command_print_quantities(arguments, quantities, ECF_COUNT(quantities), error);
}

static int run(const ecf_arguments *arguments)
{
    ecf_error error;
    ecf_gas *gas = NULL;
    ecf_flux *flux = NULL;
    ecf_status status = ecf_settings_create_gas(&arguments->settings, &gas, &error);
    if (status == ECF_OK)
        status = ecf_settings_create_flux(&arguments->settings, &flux, &error);
    if (status == ECF_OK)
        status = print_flux(arguments, flux, gas, &error);
    ecf_flux_free(flux);
    ecf_gas_free(gas);
    return ecf_command_exit(arguments, status, &error);
}

int ecf_cli_flux(int argc, char **argv)
{
    static const ecf_option options[] = {
        {"left", "rho,u,T", "The first state: density, normal velocity and temperature."},
        {"right", "rho,u,T", "The second state."},
        {0},
    };
    static const ecf_command command = {
        .name = "ecflux flux",
        .summary = "Evaluate a two-point flux between two states, with the solver's own code.",
        .description = "It prints the fluxes of mass, momentum, energy, internal_energy and "
                       "entropy.",
        .examples = "ecflux flux --left 300,10,150 --right 330,12,151\n"
                    "ecflux flux --eos vdw --flux ec --left 300,10,150 --right 330,10,150.01 "
                    "--json\n",
        .options = options,
        .settings = ECF_KEYS_GAS | ECF_KEYS_FLUX,
        .run = run,
    };
    return ecf_command_main(&command, argc, argv);
}
