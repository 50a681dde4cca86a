/* A smooth periodic field on which the viscous and heat terms are known, one by one. An error in a
 * solver's rate is then named by the term that it is a multiple of. */
#ifndef ECF_VERIFY_SOLVER_VISCOUS_TERMS_H
#define ECF_VERIFY_SOLVER_VISCOUS_TERMS_H

#include "verify/gates/instruments/scales.h"
#include "verify/solver/viscosity.h"

/* Each of ρ, T and the velocity has a wave along each direction, and one along a diagonal. */
typedef struct {
    int dims;
    double length[3];
    ecf_rough_box box; /* which the field fills */
    const ecf_transport *law;
} ecf_wavy_field;

/* In the check's dimensions, and with no law yet. It keeps to states where the solver's law is
 * smooth, if there are such. */
ecf_status ecf_wavy_field_of(ecf_check *check, ecf_wavy_field *field, ecf_error *error);

ecf_node ecf_wavy_node(const ecf_wavy_field *field, const double x[3]);

/* The exact rate that the viscous and heat terms give. */
void ecf_wavy_rate(const ecf_wavy_field *field, const double x[3], ecf_rate rate);

/* A rate's Fourier coefficients, up to two waves along each direction. Unlike its values at the
 * points, they converge at a scheme's order in any weak form and on any mesh, and those of two
 * grids can be compared. */
enum {
    ECF_MODES = 5 * 5 * 5
};

typedef struct {
    double of[ECF_EQUATIONS][ECF_MODES];
} ecf_spectrum;

/* Adds a point's rate, with its share of the box. With a `width`, which may be NULL, the rate is
 * the mean over such a cell. */
void ecf_spectrum_add(ecf_spectrum *spectrum, const ecf_wavy_field *field, const double x[3],
                      const double width[3], double weight, const ecf_rate rate);

/* Divides the equations of momentum by the size that they have in `exact`, and that of energy by
 * its own. Mass has no term, and goes with momentum over the speed of sound. */
void ecf_spectrum_normalise(ecf_spectrum *spectrum, const ecf_spectrum *exact, double c);

/* The Euclidean length of a − b, where b may be NULL, over the equations `first` to `last`. */
double ecf_spectrum_distance(const ecf_spectrum *a, const ecf_spectrum *b, int first, int last);

/* What is wrong, if nine tenths of a normalised error are a multiple of one term. The sentence is
 * empty otherwise. `of_law` lets a wrong μ or κ be named too, which a stencil's error resembles. */
ecf_status ecf_name_wrong_term(ecf_check *check, const ecf_wavy_field *field,
                               const ecf_spectrum *wrong, bool of_law, ecf_string *sentence,
                               ecf_error *error);

#endif
