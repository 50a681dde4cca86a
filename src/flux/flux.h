/* A two-point flux with its settings: a built-in kernel, or functions called by batches. */
#ifndef ECF_FLUX_FLUX_H
#define ECF_FLUX_FLUX_H

#include "thermo/gas.h"

#define ECF_DEFAULT_FLUX "ec-dg"
#define ECF_DEFAULT_SWITCH_THRESHOLD 1e-3 /* K */
#define ECF_SERIES_TERMS_MAX 16           /* N of aecN and keepN */

typedef enum {
    ECF_MASS_ARITHMETIC, /* mean(ρ) mean(u) */
    ECF_MASS_LOG,        /* logmean(ρ) mean(u) */
    ECF_MASS_GEOMETRIC,  /* √(ρ₁ρ₂) mean(u) */
    ECF_MASS_PRODUCT,    /* mean(ρu) */
    ECF_MASS_FLUX_COUNT
} ecf_mass_flux;

/* What a flux claims of itself, or needs. */
enum {
    ECF_CONSERVES_ENTROPY = 1 << 0,
    ECF_PRESERVES_KINETIC_ENERGY = 1 << 1,
    ECF_KEEPS_PRESSURE_EQUILIBRIUM = 1 << 2, /* for a calorically perfect gas */
    ECF_NEEDS_POSITIVE_ENERGY = 1 << 3,
    ECF_CONSERVES_PERFECT_GAS_ENTROPY = 1 << 4,
    ECF_ENTROPY_STABLE =
        1 << 5, /* by dissipation: a first-order scheme on the stencil of order 2 */
    ECF_NEAR_PRESSURE_EQUILIBRIUM = 1 << 6
};

/* One side of a batch of pairs. velocity[0] is normal to the face. */
typedef struct {
    const double *rho, *velocity[3], *T, *p, *e, *s;
} ecf_nodes;

/* Both forms are thread-safe, get n <= ECF_BATCH_MAX pairs, and must give each pair a result that
 * does not depend on the rest of the batch. The first gives (ρ̃, ε̃); the second gives mass, three
 * components of momentum and total energy. */
typedef void ecf_means_batch(const ecf_flux *flux, const ecf_gas *gas, size_t n,
                             const ecf_nodes *left, const ecf_nodes *right, double *rho_tilde,
                             double *eps_tilde);
typedef void ecf_whole_batch(const ecf_flux *flux, const ecf_gas *gas, size_t n,
                             const ecf_nodes *left, const ecf_nodes *right, double *const out[5]);

struct ecf_flux {
    char name[64];
    unsigned traits;

    /* A flux from outside sets one of these, and `release`, which frees the flux too. */
    ecf_means_batch *means;
    ecf_whole_batch *whole;
    void (*release)(ecf_flux *flux);
    bool unsymmetric; /* it was seen to change when its nodes were swapped */

    /* A built-in flux. */
    size_t kernel; /* its row in the table of kernels */
    int terms;     /* N of aecN and keepN */
    ecf_mass_flux mass_flux;
    double switch_threshold;
};

/* The built-in fluxes alone: ecf_flux_create also takes plug-ins. */
ecf_status ecf_builtin_flux_create(const ecf_flux_spec *spec, ecf_flux **flux, ecf_error *error);

/* Says why the flux cannot take this node, if it cannot. */
ecf_status ecf_flux_check_node(const ecf_flux *flux, const ecf_gas *gas, const ecf_node *node,
                               ecf_error *error);

/* For listings: false past the last flux. A family is named as "aecN". */
bool ecf_flux_describe(size_t index, const char **name, const char **summary);
const char *ecf_mass_flux_name(ecf_mass_flux mass_flux);

/* ec-dg for a gas without closed forms. */
ecf_means_batch ecf_ec_dg_general;

#endif
