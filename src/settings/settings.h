/* The settings of a run. One table of keys serves the command line, case files and --help.
 *
 * An ecf_settings is plain data: start from {0}, copy by assignment, read its members, and change
 * them only through these functions, which note the keys that were given. settings/setup.h fills in
 * the rest from the case. */
#ifndef ECF_SETTINGS_SETTINGS_H
#define ECF_SETTINGS_SETTINGS_H

#include "base/format.h"
#include "cases/case.h"
#include "thermo/fluid.h"

#include <jansson.h>

enum {
    ECF_NAME_SIZE = 64,
    ECF_PATH_SIZE = 4096
};

/* N, NxM or NxMxK. Counts past `dims` are zero. */
typedef struct {
    int dims;
    int64_t count[3];
} ecf_shape;

typedef struct {
    char name[ECF_NAME_SIZE];
    double value;
} ecf_parameter_value;

/* Each member is named as its key, and is zero or empty until it is given. */
typedef struct {
    char case_name[ECF_NAME_SIZE]; /* the key "case" */

    char fluid[ECF_PATH_SIZE], eos[ECF_PATH_SIZE];
    double energy_offset;
    bool has_fluid_data; /* `fluid` is a file that has been read into fluid_data */
    ecf_fluid fluid_data;

    char flux[ECF_PATH_SIZE], mass_flux[ECF_NAME_SIZE];
    double switch_threshold;

    ecf_chosen_faces boundary[3];
    double stretch[3];
    char nodes[3][ECF_PATH_SIZE];
    ecf_chosen_temperature wall_temperature[3][2];
    ecf_chosen_vector wall_velocity[3][2], body_force;

    char transport[ECF_PATH_SIZE];
    double viscosity, conductivity, prandtl, transport_temperature, transport_scale, reynolds;
    double bulk_viscosity, viscosity_exponent, sutherland_constant;
    double dipole_moment, association_factor;

    int64_t order;
    ecf_shape cells;
    double dt, cfl, end_time;
    int64_t steps;
    int integrator;  /* an ecf_integrator */
    int evolve;      /* an ecf_evolve */
    int dissipation; /* an ecf_dissipation */
    bool relaxation;
    int64_t threads;

    char initial[ECF_PATH_SIZE], restart[ECF_PATH_SIZE], out[ECF_PATH_SIZE];
    bool overwrite;
    int64_t sample_every, checkpoint_every, snapshot_every;
    double snapshot_interval;
    ecf_shape ranks;

    ecf_parameter_value parameters[ECF_CASE_PARAMETERS_MAX];
    size_t parameter_count;

    uint64_t given; /* a bit for each row of the table of keys */
} ecf_settings;

/* The keys by topic, for a command to say which it takes. */
enum {
    ECF_KEYS_GAS = 1 << 0,        /* fluid, eos, energy-offset */
    ECF_KEYS_FLUX = 1 << 1,       /* flux, mass-flux, switch-threshold */
    ECF_KEYS_SOLVER = 1 << 2,     /* order to threads, and the parameters of the cases */
    ECF_KEYS_FILES = 1 << 3,      /* initial to ranks */
    ECF_KEYS_CASE = 1 << 4,       /* case: an operand on the command line */
    ECF_KEYS_PARAMETERS = 1 << 5, /* those of the cases, without the rest of ECF_KEYS_SOLVER */
    ECF_KEYS_FACES = 1 << 6,      /* boundary-x to body-force */
    ECF_KEYS_TRANSPORT = 1 << 7,  /* transport to association-factor */
    ECF_KEYS_PHYSICS =
        ECF_KEYS_GAS | ECF_KEYS_FLUX | ECF_KEYS_SOLVER | ECF_KEYS_FACES | ECF_KEYS_TRANSPORT,
    ECF_KEYS_ALL = ECF_KEYS_PHYSICS | ECF_KEYS_FILES | ECF_KEYS_CASE
};

/* Sets a key, or a parameter of the case, from text: ("flux", "ec"), ("cells", "32x16"),
 * ("relaxation", "true"), ("amplitude", "0.1"). Setting dt or cfl drops the other, and so do
 * end-time and steps. A fluid file is read at once. */
ecf_status ecf_settings_set(ecf_settings *settings, const char *key, const char *text,
                            ecf_error *error);
ecf_status ecf_settings_set_number(ecf_settings *settings, const char *key, double value,
                                   ecf_error *error);

/* The data of the file at `path`, or with a NULL path a built-in fluid. */
void ecf_settings_set_fluid(ecf_settings *settings, const ecf_fluid *fluid, const char *path);

/* Sets several from words without spaces in them: "case=vortex order=4 cells=32x32". */
ecf_status ecf_settings_set_all(ecf_settings *settings, ecf_error *error, const char *format, ...)
    ECF_PRINTF(3, 4);

bool ecf_settings_has(const ecf_settings *settings, const char *key);
bool ecf_settings_has_any(const ecf_settings *settings, unsigned groups);
void ecf_settings_unset(ecf_settings *settings, const char *key);

/* The version of what a run writes from the settings of an ecf_setup. It is 1 for a periodic and
 * inviscid flow with no force, which any release can run, and otherwise 2. */
int ecf_settings_format_version(const ecf_settings *settings);

/* Whether a key or parameter means the same in both: a fluid's data count, and not its path. */
bool ecf_settings_agree(const ecf_settings *first, const ecf_settings *second, const char *key);

/* Lays every key that `over` has on top of `settings`. A new flux, transport law or kind of face
 * drops the keys underneath that it would not take. */
ecf_status ecf_settings_merge(ecf_settings *settings, const ecf_settings *over, ecf_error *error);

/* The keys and then the parameters that are given, each with the text that sets it again: false
 * past the last. */
typedef struct {
    const char *key;
    char text[ECF_PATH_SIZE];
} ecf_setting;

bool ecf_settings_at(const ecf_settings *settings, size_t index, ecf_setting *setting);

/* The keys that are given, with underscores, as typed values; a fluid file's data under
 * "fluid_data". NULL without memory. */
json_t *ecf_settings_json(const ecf_settings *settings);

/* "--eos vdw --order 4 ...", quoted for a POSIX shell, for the keys of `groups` that are given.
 * The second gives the whole "ecflux run CASE ...". Free the result; NULL without memory. */
char *ecf_settings_options(const ecf_settings *settings, unsigned groups);
char *ecf_settings_command(const ecf_settings *settings);

#endif
