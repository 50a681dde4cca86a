#include "settings/keys.h"

#include "base/plugin.h"
#include "flux/flux.h"
#include "thermo/gas_create.h"
#include "transport/transport.h"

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

static ecf_status check_stretch(const ecf_settings *settings, ecf_error *error)
{
    for (int d = 0; d < 3; d++)
        if (settings->stretch[d] < 0)
            return ECF_FAIL(error, ECF_INVALID, "stretch-%c must not be negative, but is %g",
                            'x' + d, settings->stretch[d]);
    return ECF_OK;
}

static ecf_status check_transport(const ecf_settings *settings, ecf_error *error)
{
    if (ecf_transport_law_find(settings->transport) ||
        strcmp(settings->transport, ECF_NO_TRANSPORT) == 0)
        return ECF_OK;
    ecf_error_set(error, "unknown transport law '%.200s'; known: " ECF_NO_TRANSPORT ", ",
                  settings->transport);
    for (size_t i = 0; ecf_transport_law_at(i); i++)
        ecf_error_append(error, "%s, ", ecf_transport_law_at(i)->name);
    ecf_error_append(error, "or the path of a plug-in");
    return ECF_INVALID;
}

/* A spec would take zero for the default. */
static ecf_status check_exponent(const ecf_settings *settings, ecf_error *error)
{
    if (settings->viscosity_exponent != 0)
        return ECF_OK;
    return ECF_FAIL(error, ECF_INVALID, "for an exponent of zero use the transport law 'constant'");
}

#define AT(member) .offset = offsetof(ecf_settings, member)

/* clang-format off */
#define BOUNDARY(axis, d, help)                                                                    \
    {"boundary-" axis, "KIND|LOW,HIGH", help, ECF_KEYS_FACES, ECF_KEY_FACES, AT(boundary[d])}
#define STRETCH(axis, d, help)                                                                     \
    {"stretch-" axis, "B", help, ECF_KEYS_FACES, ECF_KEY_NUMBER, AT(stretch[d]),                   \
     .rival = "nodes-" axis, .check = check_stretch}
#define NODES(axis, d, help)                                                                       \
    {"nodes-" axis, "FILE", help, ECF_KEYS_FACES, ECF_KEY_PATH, AT(nodes[d]),                      \
     .rival = "stretch-" axis}
#define WALL_TEMPERATURE(face, d, side, help)                                                      \
    {"wall-temperature-" face, "K|adiabatic", help, ECF_KEYS_FACES, ECF_KEY_WALL_TEMPERATURE,      \
     AT(wall_temperature[d][side])}
#define WALL_VELOCITY(face, d, side, help)                                                         \
    {"wall-velocity-" face, "U,V,W", help, ECF_KEYS_FACES, ECF_KEY_VECTOR,                         \
     AT(wall_velocity[d][side])}
/* clang-format on */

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
     "Default: none, or the case's.",
     ECF_KEYS_SOLVER, ECF_KEY_CHOICE, AT(dissipation)},
    {"cells", "N|NxM|NxMxK",
     "The grid. A single N serves every direction that the case needs. Default: the case's.",
     ECF_KEYS_SOLVER, ECF_KEY_SHAPE, AT(cells), .lowest = 1, .highest = INT32_MAX},
    {"dt", "S", "A fixed time step, in seconds. Default: the case's step or CFL number.",
     ECF_KEYS_SOLVER, ECF_KEY_POSITIVE, AT(dt), .rival = "cfl"},
    {"cfl", "C", "The CFL number, of sound and diffusion, that sets each step, in place of dt.",
     ECF_KEYS_SOLVER, ECF_KEY_POSITIVE, AT(cfl), .rival = "dt"},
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

    BOUNDARY("x", 0,
             "The faces of x: periodic, slip, wall (no slip) or open. A direction with faces has a "
             "node on each. Likewise --boundary-y and --boundary-z. Default: the case's."),
    BOUNDARY("y", 1, NULL),
    BOUNDARY("z", 2, NULL),
    STRETCH("x", 0, NULL),
    STRETCH(
        "y", 1,
        "Cluster the nodes of y at its two faces, by tanh: B = 1 gives them about half the mean "
        "spacing. Likewise --stretch-x and --stretch-z."),
    STRETCH("z", 2, NULL),
    NODES("x", 0, NULL),
    NODES("y", 1,
          "Your own coordinates of y in metres, in one column, from face to face. A kink in their "
          "spacing costs order. Likewise --nodes-x and --nodes-z."),
    NODES("z", 2, NULL),
    WALL_TEMPERATURE("x-low", 0, 0, NULL),
    WALL_TEMPERATURE("x-high", 0, 1, NULL),
    WALL_TEMPERATURE("y-low", 1, 0,
                     "The temperature of a no-slip wall. Likewise for x-low to z-high. Default: "
                     "the case's, or adiabatic."),
    WALL_TEMPERATURE("y-high", 1, 1, NULL),
    WALL_TEMPERATURE("z-low", 2, 0, NULL),
    WALL_TEMPERATURE("z-high", 2, 1, NULL),
    WALL_VELOCITY("x-low", 0, 0, NULL),
    WALL_VELOCITY("x-high", 0, 1, NULL),
    WALL_VELOCITY("y-low", 1, 0, NULL),
    WALL_VELOCITY("y-high", 1, 1,
                  "The velocity in m/s at which a no-slip wall slides in its plane. Likewise for "
                  "x-low to z-high. Default: the case's, or at rest."),
    WALL_VELOCITY("z-low", 2, 0, NULL),
    WALL_VELOCITY("z-high", 2, 1, NULL),
    {"body-force", "X,Y,Z", "A uniform force, in N/m3. Default: the case's, or none.",
     ECF_KEYS_FACES, ECF_KEY_VECTOR, AT(body_force)},

    {"transport", "NAME|PLUGIN.so",
     "The law of viscosity and conductivity: none, constant, power, sutherland, chung or "
     "reference. Default: none, or the case's.",
     ECF_KEYS_TRANSPORT, ECF_KEY_PLUGIN, AT(transport), .check = check_transport},
    {"viscosity", "PA_S",
     "The viscosity of constant, power and sutherland, at --transport-temperature.",
     ECF_KEYS_TRANSPORT, ECF_KEY_POSITIVE, AT(viscosity), .law_takes = ECF_TRANSPORT_TAKES_VALUES},
    {"conductivity", "W/M/K", "Their thermal conductivity, at that temperature.",
     ECF_KEYS_TRANSPORT, ECF_KEY_POSITIVE, AT(conductivity), .rival = "prandtl",
     .law_takes = ECF_TRANSPORT_TAKES_VALUES},
    {"prandtl", "PR", "In place of --conductivity, with the cp of the case's typical state.",
     ECF_KEYS_TRANSPORT, ECF_KEY_POSITIVE, AT(prandtl), .rival = "conductivity",
     .law_takes = ECF_TRANSPORT_TAKES_VALUES,
     .help_without_case = "In place of --conductivity, with the cp that is named above."},
    {"transport-temperature", "K", "Where those values hold. Default: 273.15.", ECF_KEYS_TRANSPORT,
     ECF_KEY_POSITIVE, AT(transport_temperature), .law_takes = ECF_TRANSPORT_TAKES_VALUES},
    {"transport-scale", "X", "Multiplies the viscosities and the conductivity. Default: 1.",
     ECF_KEYS_TRANSPORT, ECF_KEY_POSITIVE, AT(transport_scale), .rival = "reynolds"},
    {"reynolds", "RE",
     "Sets that scale from the case's typical state, speed and length. Then --viscosity may be "
     "left out.",
     ECF_KEYS_TRANSPORT, ECF_KEY_POSITIVE, AT(reynolds), .rival = "transport-scale",
     .needs_case = true},
    {"bulk-viscosity", "PA_S", "The same at every state. Default: 0.", ECF_KEYS_TRANSPORT,
     ECF_KEY_NUMBER, AT(bulk_viscosity)},
    {"viscosity-exponent", "N", "The exponent of power. Default: 0.7.", ECF_KEYS_TRANSPORT,
     ECF_KEY_NUMBER, AT(viscosity_exponent), .law_takes = ECF_TRANSPORT_TAKES_EXPONENT,
     .check = check_exponent},
    {"sutherland-constant", "K", "The constant of sutherland. Default: 110.4.", ECF_KEYS_TRANSPORT,
     ECF_KEY_POSITIVE, AT(sutherland_constant),
     .law_takes = ECF_TRANSPORT_TAKES_SUTHERLAND_CONSTANT},
    {"dipole-moment", "DEBYE", "For chung in a polar fluid. Default: the fluid's.",
     ECF_KEYS_TRANSPORT, ECF_KEY_POSITIVE, AT(dipole_moment),
     .law_takes = ECF_TRANSPORT_TAKES_POLARITY},
    {"association-factor", "X", "For chung in a fluid with hydrogen bonds. Default: the fluid's.",
     ECF_KEYS_TRANSPORT, ECF_KEY_POSITIVE, AT(association_factor),
     .law_takes = ECF_TRANSPORT_TAKES_POLARITY},

    {"initial", "FILE", "Start from the fields in this file: HDF5, text, VTK, Tecplot or XDMF.",
     ECF_KEYS_FILES, ECF_KEY_PATH, AT(initial)},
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

ecf_string ecf_direction_key(const char *stem, int d)
{
    return ecf_format("%s-%c", stem, 'x' + d);
}

ecf_string ecf_face_key(const char *stem, int d, int side)
{
    return ecf_format("%s-%c-%s", stem, 'x' + d, side ? "high" : "low");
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
