/* A row of nodes along x with all that a flux reads of them, stored field by field.
 *
 * A row is addressed by a pointer to its node 0, and field f of node i is row[f * ROW_PITCH + i],
 * for −ROW_PAD <= i < ROW_WIDTH + ROW_PAD. A constant pitch keeps the offsets out of registers. */
#ifndef ECF_THERMO_SIMD_ROW_H
#define ECF_THERMO_SIMD_ROW_H

#include "base/prefetch.h"
#include "thermo/gas.h"
#include "thermo/simd/cubic_vec.h"

#include <float.h>

#define ROW_WIDTH ((ptrdiff_t)304)
#if ECF_LANES > 4
#define ROW_PAD ((ptrdiff_t)ECF_LANES)
#else
#define ROW_PAD ((ptrdiff_t)4) /* the widest stencil's reach */
#endif
#define ROW_LEAD ((ptrdiff_t)8) /* room before node 0, which then starts a cache line */
#define ROW_PITCH (ROW_WIDTH + 2 * ROW_LEAD)

_Static_assert(ECF_BATCH_MAX % ECF_LANES == 0, "a row is cut into batches of whole vectors");

/* The optional groups lie on either side of the rest, so a row need store only those it uses. */
typedef enum {
    /* with ROW_NEEDS_SEPARATED: the factors into which a cubic's G and P separate */
    ROW_SIGMA = -11, /* √(d ln w/dρ), with w = ρ/(1 − bρ) */
    ROW_TAU,         /* √ψ′ */
    ROW_G1,          /* ψ + ρψ′ */
    ROW_P1,          /* ρ²ψ′ */
    ROW_HALF_A,      /* βa/(2R) */
    ROW_ROOT_BETA,
    /* or with ROW_NEEDS_HESSIAN: the second derivatives of the entropy, with E = ρe */
    ROW_OMEGA = ROW_TAU, /* ∂G/∂ρ */
    ROW_ETA,             /* ∂E/∂ρ = ∂G/∂β */
    ROW_CHI,             /* ∂E/∂β */
    ROW_RHO_E,
    ROW_ROUND_OFF, /* of ρG − Eβ − P */
    /* or with ROW_NEEDS_ISOBAR */
    ROW_ALPHA = ROW_ROUND_OFF, /* ∂E/∂ρ at constant p */
    /* always: five fields in which the solver sums the fluxes of the node's pairs, and the state */
    ROW_SUMS,
    ROW_RHO = ROW_SUMS + 5,
    ROW_U,
    ROW_V,
    ROW_W,
    ROW_P,
    ROW_T,
    ROW_E,
    /* with ROW_NEEDS_GIBBS */
    ROW_BETA,
    ROW_G,
    ROW_S,
    /* with ROW_NEEDS_SOUND_SPEED, which is for the caller to point `sound_speed` at */
    ROW_C,
    ROW_END
} row_field;

enum {
    ROW_NEEDS_GIBBS = 1 << 0,
    ROW_NEEDS_SEPARATED = 1 << 1,
    ROW_NEEDS_POSITIVE_ENERGY = 1 << 2,
    ROW_NEEDS_HESSIAN = 1 << 3, /* only with ROW_NEEDS_GIBBS */
    ROW_NEEDS_ISOBAR = 1 << 4,
    ROW_NEEDS_SOUND_SPEED = 1 << 5, /* only with ROW_NEEDS_GIBBS */
    ROW_NEEDS_SLOPES = ROW_NEEDS_HESSIAN | ROW_NEEDS_ISOBAR
};

typedef struct {
    const ecf_gas *gas;
    vec_cubic cubic; /* if gas->cubic */
} row_gas;

/* Nodes begin <= i < end, both multiples of the vector length, hold ρ and the field `given`. */
typedef struct {
    double *row;
    ptrdiff_t begin, end;
    row_field given; /* ROW_E, ROW_S or ROW_T */
    unsigned needs;
    double *root_T;           /* in: a guess, unless T is given. Out: √T */
    double *sound_speed;      /* out, or NULL */
    prefetch_queue *upcoming; /* or NULL */
} row_request;

/* Newton's method squares the relative error, so after a step this small only round-off is left. */
#define ROW_NEWTON_TOLERANCE 1e-8
#define ROW_NEWTON_STEPS_MAX 60

bool ECF_SIMD(ecf_row_complete_cubic)(const vec_cubic *gas, const row_request *request);
bool ECF_SIMD(ecf_row_complete_reference)(const ecf_gas *gas, const row_request *request);
/* Always fills the Gibbs fields. */
bool ECF_SIMD(ecf_row_complete_general)(const ecf_gas *gas, const row_request *request);

VEC_INLINE void row_gas_prepare(row_gas *prepared, const ecf_gas *gas)
{
    prepared->gas = gas;
    if (gas->cubic)
        ECF_SIMD(ecf_vec_cubic_prepare)(&prepared->cubic, gas->cubic);
}

/* Fills in the thermodynamic fields. A node that is not physical, or lies in a loop of a reference
 * equation, gets p = NaN, and also T = NaN if no temperature fits it. Returns whether all are
 * physical. */
VEC_INLINE bool row_complete(const row_gas *gas, const row_request *request)
{
    if (gas->gas->cubic)
        return ECF_SIMD(ecf_row_complete_cubic)(&gas->cubic, request);
    if (gas->gas->reference)
        return ECF_SIMD(ecf_row_complete_reference)(gas->gas, request);
    return ECF_SIMD(ecf_row_complete_general)(gas->gas, request);
}

VEC_INLINE vec row_get(const double *row, ptrdiff_t field, ptrdiff_t i)
{
    return vload(row + field * ROW_PITCH + i);
}

VEC_INLINE void row_put(double *row, ptrdiff_t field, ptrdiff_t i, vec value)
{
    vstore(row + field * ROW_PITCH + i, value);
}

/* Fills the fields of ROW_NEEDS_SLOPES from the others, and from cv, (∂p/∂ρ)_T and (∂p/∂T)_ρ. */
VEC_INLINE void row_put_slopes(double *row, ptrdiff_t i, unsigned needs, vec cv, vec p_rho, vec p_T)
{
    const vec rho = row_get(row, ROW_RHO, i), T = row_get(row, ROW_T, i),
              e = row_get(row, ROW_E, i);
    const vec volume = 1.0 / rho, eta = vfma(vfma(-T, p_T, row_get(row, ROW_P, i)), volume, e);
    if (needs & ROW_NEEDS_ISOBAR) {
        row_put(row, ROW_ALPHA, i, eta - rho * cv * p_rho / p_T);
        return;
    }
    const vec beta = row_get(row, ROW_BETA, i), s = row_get(row, ROW_S, i);
    row_put(row, ROW_OMEGA, i, p_rho * beta * volume);
    row_put(row, ROW_ETA, i, eta);
    row_put(row, ROW_CHI, i, -(rho * cv) * (T * T));
    row_put(row, ROW_RHO_E, i, rho * e);
    /* s may be near its zero, but holds cv ln T; and p is a difference of terms like ρ ∂p/∂ρ. */
    const vec terms = vfma(beta, vabs(e) + p_rho, vfma(vset(4), cv, vabs(s)));
    row_put(row, ROW_ROUND_OFF, i, DBL_EPSILON * rho * terms);
}

/* Where the batch that starts at `begin` ends. */
VEC_INLINE ptrdiff_t row_batch_end(ptrdiff_t begin, ptrdiff_t end)
{
    return end - begin > ECF_BATCH_MAX ? begin + ECF_BATCH_MAX : end;
}

/* Storage for a row of `fields` fields, and the pointer to its node 0. */
#define ROW_STORAGE(name, fields) _Alignas(64) double(name)[ROW_LEAD + (fields)*ROW_PITCH]
#define ROW_OF(storage) ((storage) + ROW_LEAD)

/* The same for a row of nodes with all its fields. */
#define NODE_FIELDS (ROW_END - ROW_SIGMA)
#define NODE_STORAGE(name) ROW_STORAGE(name, NODE_FIELDS)
#define NODES_OF(storage) (ROW_OF(storage) - ROW_SIGMA * ROW_PITCH)

/* The first field that these needs fill, and one past the last. */
VEC_INLINE ptrdiff_t row_first_field(unsigned needs)
{
    return needs & ROW_NEEDS_SEPARATED ? ROW_SIGMA
           : needs & ROW_NEEDS_HESSIAN ? ROW_OMEGA
           : needs & ROW_NEEDS_ISOBAR  ? ROW_ALPHA
                                       : ROW_SUMS;
}

VEC_INLINE ptrdiff_t row_end_field(unsigned needs)
{
    return needs & ROW_NEEDS_SOUND_SPEED ? ROW_END : needs & ROW_NEEDS_GIBBS ? ROW_C : ROW_BETA;
}

#endif
