#include "settings/keys.h"

#include "base/plugin.h"
#include "flux/flux.h"
#include "thermo/gas_create.h"

#include <string.h>

static ecf_status check_case(const ecf_settings *settings, ecf_error *error)
{
    const ecf_case *definition;
    return ecf_case_find(settings->case_name, &definition, error);
}

static ecf_status check_eos(const ecf_settings *settings, ecf_error *error)
{
    if (ecf_names_plugin(settings->eos))
        return ECF_OK;
    ecf_gas *gas;
    ECF_TRY(ecf_gas_create_for(NULL, settings->eos, 0, &gas, error));
    ecf_gas_free(gas);
    return ECF_OK;
}

/* Of the flux, or of the mass flux, which is ec's. */
static ecf_status check_flux(const ecf_settings *settings, ecf_error *error)
{
    if (ecf_names_plugin(settings->flux))
        return ECF_OK;
    const ecf_flux_spec spec = {.name = *settings->flux ? settings->flux : "ec",
                                .mass_flux = *settings->mass_flux ? settings->mass_flux : NULL};
    ecf_flux *flux;
    ECF_TRY(ecf_builtin_flux_create(&spec, &flux, error));
    ecf_flux_free(flux);
    return ECF_OK;
}

static ecf_status check_order(const ecf_settings *settings, ecf_error *error)
{
    const int order = (int)settings->order;
    if (order < 2 || order > 8 || order % 2 != 0)
        return ECF_FAIL(error, ECF_INVALID, "the order must be 2, 4, 6 or 8, not %d", order);
    return ECF_OK;
}

#define AT(member) .offset = offsetof(ecf_settings, member)

static const ecf_key keys[] = {
    {"case", "NAME", "The case to run.", ECF_KEYS_CASE, ECF_KEY_NAME, AT(case_name),
     .check = check_case},

    {"fluid", "NAME|FILE",
     "A built-in fluid, a fluid file, or one of CoolProp's JSON files. Default: " ECF_DEFAULT_FLUID
     ".",
     ECF_KEYS_GAS, ECF_KEY_FLUID, AT(fluid)},
    {"eos", "NAME|PLUGIN.so",
     "The equation of state. Default: " ECF_DEFAULT_EOS ", or " ECF_REFERENCE_EOS
     " for a file of CoolProp's.",
     ECF_KEYS_GAS, ECF_KEY_PLUGIN, AT(eos), .check = check_eos},
    {"energy-offset", "J/kg",
     "Added to the internal energy, for the fluxes that need e > 0. Default: 0, or the case's.",
     ECF_KEYS_GAS, ECF_KEY_NUMBER, AT(energy_offset)},

    {"flux", "NAME|PLUGIN.so",
     "The two-point flux. Default: " ECF_DEFAULT_FLUX ", or ec-nodal with a reference equation.",
     ECF_KEYS_FLUX, ECF_KEY_PLUGIN, AT(flux), .check = check_flux},
    {"mass-flux", "NAME", "The mass flux of ec: arithmetic (default), log, geometric or product.",
     ECF_KEYS_FLUX, ECF_KEY_NAME, AT(mass_flux), .check = check_flux},
    {"switch-threshold", "K",
     "The jump in temperature under which ec gives way to aec2, to avoid its pole. Default: 1e-3.",
     ECF_KEYS_FLUX, ECF_KEY_POSITIVE, AT(switch_threshold)},

    {"order", "2|4|6|8", "The order in space. Default: the case's.", ECF_KEYS_SOLVER,
     ECF_KEY_INTEGER, AT(order), .lowest = INT32_MIN, .highest = INT32_MAX, .check = check_order},
    {"dissipation", "none|upwind|shock",
     "Entropy-stable dissipation: upwind for flows that the grid does not resolve, shock for "
     "shocks. "
     "Default: none.",
     ECF_KEYS_SOLVER, ECF_KEY_CHOICE, AT(dissipation)},
    {"cells", "N|NxM|NxMxK",
     "The grid. A single N serves every direction that the case needs. Default: the case's.",
     ECF_KEYS_SOLVER, ECF_KEY_SHAPE, AT(cells), .lowest = 1, .highest = INT32_MAX},
    {"dt", "S", "A fixed time step, in seconds. Default: the case's step or CFL number.",
     ECF_KEYS_SOLVER, ECF_KEY_POSITIVE, AT(dt), .rival = "cfl"},
    {"cfl", "C", "The acoustic CFL number that sets each step, in place of dt.", ECF_KEYS_SOLVER,
     ECF_KEY_POSITIVE, AT(cfl), .rival = "dt"},
    {"end-time", "S", "The time at which to stop, in seconds. Default: the case's.",
     ECF_KEYS_SOLVER, ECF_KEY_POSITIVE, AT(end_time), .rival = "steps"},
    {"steps", "N", "The step at which to stop, in place of an end time.", ECF_KEYS_SOLVER,
     ECF_KEY_INTEGER, AT(steps), .lowest = 1, .highest = INT64_MAX, .rival = "end-time"},
    {"integrator", "rk4|rk3", "Classical RK4 (default), or Wray's low-storage RK3.",
     ECF_KEYS_SOLVER, ECF_KEY_CHOICE, AT(integrator)},
    {"relaxation", NULL,
     "Scale each step so that time integration adds no entropy. --no-relaxation overrides a case "
     "file.",
     ECF_KEYS_SOLVER, ECF_KEY_FLAG, AT(relaxation)},
    {"evolve", "energy|entropy", "Advance the total energy (default), or the entropy.",
     ECF_KEYS_SOLVER, ECF_KEY_CHOICE, AT(evolve)},
    {"threads", "N", "Threads in each process, which change no result. Default, or 0: OpenMP's.",
     ECF_KEYS_SOLVER, ECF_KEY_INTEGER, AT(threads), .highest = 4096},

    {"initial", "FILE.h5", "Start from the fields in this HDF5 file.", ECF_KEYS_FILES, ECF_KEY_PATH,
     AT(initial)},
    {"restart", "FILE", "Continue from this checkpoint, which holds the case and its settings.",
     ECF_KEYS_FILES, ECF_KEY_PATH, AT(restart), .one_invocation = true},
    {"out", "DIR",
     "Write history.csv, result.json, case.ini, checkpoint.h5 and in 1-D profile.csv here. Without "
     "it no file is "
     "written.",
     ECF_KEYS_FILES, ECF_KEY_PATH, AT(out), .one_invocation = true},
    {"overwrite", NULL, "Replace the files of an earlier run in that folder.", ECF_KEYS_FILES,
     ECF_KEY_FLAG, AT(overwrite), .one_invocation = true},
    {"sample-every", "STEPS", "Steps between the rows of the history. Default, or 0: automatic.",
     ECF_KEYS_FILES, ECF_KEY_INTEGER, AT(sample_every), .highest = INT64_MAX},
    {"checkpoint-every", "STEPS", "Steps between checkpoints. Default, or 0: only at the end.",
     ECF_KEYS_FILES, ECF_KEY_INTEGER, AT(checkpoint_every), .highest = INT64_MAX},
    {"snapshot-every", "STEPS", "Steps between snapshots of the fields. Default, or 0: none.",
     ECF_KEYS_FILES, ECF_KEY_INTEGER, AT(snapshot_every), .highest = INT64_MAX,
     .rival = "snapshot-interval"},
    {"snapshot-interval", "S", "Simulated seconds between snapshots, in place of steps.",
     ECF_KEYS_FILES, ECF_KEY_POSITIVE, AT(snapshot_interval), .rival = "snapshot-every"},
    {"ranks", "NxMxK",
     "MPI ranks along each direction, or 0 to leave one open. Default: automatic.", ECF_KEYS_FILES,
     ECF_KEY_SHAPE, AT(ranks), .highest = INT32_MAX, .one_invocation = true},
};

_Static_assert(ECF_COUNT(keys) <= 64, "ecf_settings.given has a bit for each key");
_Static_assert(ECF_RK4 == 0 && ECF_RK3 == 1 && ECF_EVOLVE_ENERGY == 0 && ECF_EVOLVE_ENTROPY == 1 &&
                   ECF_DISSIPATION_UPWIND == 1 && ECF_DISSIPATION_SHOCK == 2,
               "a choice is stored as the index of its word");

const ecf_key *ecf_key_at(size_t index)
{
    return index < ECF_COUNT(keys) ? &keys[index] : NULL;
}

const ecf_key *ecf_key_find(const char *name)
{
    for (size_t i = 0; i < ECF_COUNT(keys); i++)
        if (ecf_names_match(name, keys[i].name))
            return &keys[i];
    return NULL;
}

uint64_t ecf_key_bit(const ecf_key *key)
{
    return UINT64_C(1) << (key - keys);
}

const ecf_case_parameter *ecf_parameter_find(const char *name)
{
    const ecf_case *definition;
    for (size_t c = 0; (definition = ecf_case_at(c)); c++)
        for (size_t i = 0; i < definition->parameter_count; i++)
            if (ecf_names_match(name, definition->parameters[i].name))
                return &definition->parameters[i];
    return NULL;
}

void ecf_keys_offer(unsigned groups, ecf_suggestion *suggestion)
{
    for (size_t i = 0; i < ECF_COUNT(keys); i++)
        if (keys[i].group & groups)
            ecf_suggestion_offer(suggestion, keys[i].name);
    const ecf_case *definition;
    for (size_t c = 0; (groups & ECF_KEYS_SOLVER) && (definition = ecf_case_at(c)); c++)
        for (size_t i = 0; i < definition->parameter_count; i++)
            ecf_suggestion_offer(suggestion, definition->parameters[i].name);
}
