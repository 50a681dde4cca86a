#include "verify/solver/viscous_terms.h"

#include "transport/transport.h"
#include "verify/gates/instruments/rough.h"

#include <math.h>
#include <string.h>

/* ---- The field ------------------------------------------------------------------------------- */

/* A variable at a point, with its first and second derivatives. */
typedef struct {
    double value, slope[3], curvature[3][3];
} jet;

/* In the order of the draws of a rough box. */
enum {
    RHO,
    TEMPERATURE,
    VELOCITY,
    VARIABLES = VELOCITY + 3
};

static void add_wave(jet *to, double amplitude, const double k[3], const double x[3], double phase)
{
    const double angle = k[0] * x[0] + k[1] * x[1] + k[2] * x[2] + phase;
    const double sine = amplitude * sin(angle), cosine = amplitude * cos(angle);
    to->value += sine;
    for (int i = 0; i < 3; i++) {
        to->slope[i] += k[i] * cosine;
        for (int j = 0; j < 3; j++)
            to->curvature[i][j] -= k[i] * k[j] * sine;
    }
}

static jet variable_at(const ecf_wavy_field *field, int variable, const double x[3])
{
    static const double signs[VARIABLES][3] = {
        {1, -1, 1}, {1, 1, -1}, {1, 1, 1}, {1, -1, -1}, {1, -1, 1}};
    const ecf_rough_box *const box = &field->box;
    const double *const range = variable == RHO ? box->rho : box->T;
    const bool is_velocity = variable >= VELOCITY;
    if (variable >= VELOCITY + field->dims)
        return (jet){0};
    /* A mean velocity makes the work of the stress as large as the heat flux. */
    jet found = {.value = is_velocity ? signs[0][variable - VELOCITY] * box->speed / 2
                                      : (range[0] + range[1]) / 2};
    const double amplitude = is_velocity ? box->speed : (range[1] - range[0]) / 2;
    double diagonal[3] = {0};
    for (int d = 0; d < 3 && d < field->dims; d++) {
        double k[3] = {0};
        k[d] = 2 * M_PI / field->length[d];
        diagonal[d] = signs[variable][d] * k[d];
        add_wave(&found, 0.6 * amplitude / field->dims, k, x, (1.1 + d) * (1 + variable));
    }
    add_wave(&found, 0.4 * amplitude, diagonal, x, 0.5 + 1.3 * variable);
    return found;
}

ecf_node ecf_wavy_node(const ecf_wavy_field *field, const double x[3])
{
    ecf_node node = {.rho = variable_at(field, RHO, x).value,
                     .T = variable_at(field, TEMPERATURE, x).value};
    for (int d = 0; d < 3; d++)
        node.velocity[d] = variable_at(field, VELOCITY + d, x).value;
    return node;
}

/* The largest eighth difference of log μ or log κ along the box's diagonals. It is under 1e-8 for a
 * smooth law, and far more across a seam, or where a critical enhancement sets in. */
static double roughness_of(const ecf_transport *law, const ecf_rough_box *box)
{
    enum {
        POINTS = 49,
        ORDER = 8
    };
    double roughness = 0;
    for (int trial = 0; trial < 4; trial++) {
        double rho[POINTS], T[POINTS], both[2][POINTS], *const values = both[trial % 2];
        for (int i = 0; i < POINTS; i++) {
            const double draw = 2.0 * i / (POINTS - 1) - 1;
            const ecf_node node =
                ecf_rough_box_node(box, 0, (double[5]){trial < 2 ? draw : -draw, draw});
            rho[i] = node.rho;
            T[i] = node.T;
        }
        ecf_transport_evaluate(law, POINTS, rho, T, both[0], both[1]);
        for (int i = 0; i < POINTS; i++)
            values[i] = log(values[i]);
        for (int pass = 1; pass <= ORDER; pass++)
            for (int i = 0; i < POINTS - pass; i++)
                values[i] -= values[i + 1];
        for (int i = 0; i < POINTS - ORDER; i++)
            roughness = ecf_worst(roughness, fabs(values[i]));
    }
    return roughness;
}

ecf_status ecf_wavy_field_of(ecf_check *check, ecf_wavy_field *field, ecf_error *error)
{
    /* Ranges of T, as draws from the box of the rough fields. */
    static const double ranges[][2] = {{-0.5, 0.5}, {0, 1}, {0.5, 1}, {-0.6, -0.1}, {-0.2, 0.3}};
    const ecf_transport *law;
    ecf_rough_box whole;
    ECF_TRY(ecf_check_make_law(check, 1, &law, error));
    ECF_TRY(ecf_rough_box_of(check, &whole, error));
    *field = (ecf_wavy_field){.dims = ecf_check_dims(check), .length = {1, 1.25, 0.875}};
    field->box = ecf_rough_box_middle(&whole, 0.5, 1.5);
    for (size_t k = 0; k < ECF_COUNT(ranges); k++) {
        ecf_rough_box box = field->box;
        for (int end = 0; end < 2; end++)
            box.T[end] = ecf_rough_box_node(&whole, 0, (double[5]){0, ranges[k][end]}).T;
        if (roughness_of(law, &box) < 1e-7) {
            field->box = box;
            return ECF_OK;
        }
    }
    ecf_check_cover(check, "The transport law is not smooth, which limits the viscous order.");
    return ECF_OK;
}

/* With their slopes, from differences of order 4 in ρ and in T. */
static void coefficients_at(const ecf_transport *law, const jet q[VARIABLES], jet *mu, jet *kappa)
{
    enum {
        SIDES = 4,
        MIDDLE = 2 * SIDES
    };
    static const double step = 5e-4, offsets[SIDES] = {-2, -1, 1, 2};
    static const double weights[SIDES] = {1.0 / 12, -2.0 / 3, 2.0 / 3, -1.0 / 12};
    double states[2][MIDDLE + 1], mus[MIDDLE + 1], kappas[MIDDLE + 1];
    for (int v = RHO; v <= TEMPERATURE; v++)
        for (int k = 0; k <= MIDDLE; k++)
            states[v][k] = q[v].value * (k / SIDES == v ? 1 + step * offsets[k % SIDES] : 1);
    ecf_transport_evaluate(law, MIDDLE + 1, states[RHO], states[TEMPERATURE], mus, kappas);
    *mu = (jet){.value = mus[MIDDLE]};
    *kappa = (jet){.value = kappas[MIDDLE]};
    for (int k = 0; k < MIDDLE; k++)
        for (int d = 0; d < 3; d++) {
            const jet *const varied = &q[k / SIDES];
            const double factor = weights[k % SIDES] * varied->slope[d] / (step * varied->value);
            mu->slope[d] += factor * (mus[k] - mu->value);
            kappa->slope[d] += factor * (kappas[k] - kappa->value);
        }
}

/* ---- Its terms ------------------------------------------------------------------------------- */

/* Each has a piece for every pair (i, j). Those of momentum act on its component i. */
enum {
    GRADIENT,   /* ∂_j (μ ∂_j u_i) */
    TRANSPOSED, /* ∂_j (μ ∂_i u_j) */
    DILATATION, /* −⅔ ∂_i (μ ∂_j u_j) */
    BULK,       /* ζ ∂_i ∂_j u_j */
    MU_SLOPE,   /* the share of the first three that has ∂μ */
    HEATING,    /* τ_ij ∂_j u_i, the first of those of energy */
    POWER,      /* u_i ∂_j τ_ij */
    CONDUCTION, /* ∂_j (κ ∂_j T), where i = j */
    KAPPA_SLOPE,
    PARTS
};

typedef struct {
    double of[PARTS][3][3];
} pieces;

static pieces pieces_at(const ecf_wavy_field *field, const double x[3])
{
    jet q[VARIABLES], mu, kappa;
    for (int v = 0; v < VARIABLES; v++)
        q[v] = variable_at(field, v, x);
    coefficients_at(field->law, q, &mu, &kappa);
    const jet *const u = q + VELOCITY, *const T = q + TEMPERATURE;
    const double zeta = field->law->bulk_viscosity, lambda = zeta - 2 * mu.value / 3;
    pieces p = {0};
    for (int i = 0; i < 3; i++) {
        for (int j = 0; j < 3; j++) {
            const double strain = u[i].slope[j] + u[j].slope[i], mixed = u[j].curvature[i][j];
            const double expansion = -2 * mu.slope[i] * u[j].slope[j] / 3;
            p.of[GRADIENT][i][j] = mu.value * u[i].curvature[j][j] + mu.slope[j] * u[i].slope[j];
            p.of[TRANSPOSED][i][j] = mu.value * mixed + mu.slope[j] * u[j].slope[i];
            p.of[DILATATION][i][j] = -2 * mu.value * mixed / 3 + expansion;
            p.of[BULK][i][j] = zeta * mixed;
            p.of[MU_SLOPE][i][j] = mu.slope[j] * strain + expansion;
            p.of[HEATING][i][j] += mu.value * strain * u[i].slope[j];
            p.of[HEATING][i][i] += lambda * u[j].slope[j] * u[i].slope[i];
            p.of[POWER][i][j] += u[i].value * (p.of[GRADIENT][i][j] + p.of[TRANSPOSED][i][j]);
            p.of[POWER][i][i] += u[i].value * (p.of[DILATATION][i][j] + p.of[BULK][i][j]);
        }
        p.of[KAPPA_SLOPE][i][i] = kappa.slope[i] * T->slope[i];
        p.of[CONDUCTION][i][i] = kappa.value * T->curvature[i][i] + p.of[KAPPA_SLOPE][i][i];
    }
    return p;
}

/* Sets of parts, and of pairs, whose bit is 3i + j. */
enum {
    STRESS = 1 << GRADIENT | 1 << TRANSPOSED | 1 << DILATATION | 1 << BULK,
    WORK = 1 << HEATING | 1 << POWER,
    WHOLE = STRESS | WORK | 1 << CONDUCTION,

    ALL = 0777,
    CROSS = 0356
};

static void sum_pieces(const pieces *p, unsigned parts, unsigned pairs, ecf_rate rate)
{
    memset(rate, 0, sizeof(ecf_rate));
    for (int part = 0; part < PARTS; part++)
        for (int pair = 0; pair < 9 && parts >> part & 1; pair++)
            if (pairs >> pair & 1)
                rate[part < HEATING ? ECF_TOTAL_MOMENTUM + pair / 3 : ECF_TOTAL_ENERGY] +=
                    p->of[part][pair / 3][pair % 3];
}

void ecf_wavy_rate(const ecf_wavy_field *field, const double x[3], ecf_rate rate)
{
    const pieces p = pieces_at(field, x);
    sum_pieces(&p, WHOLE, ALL, rate);
}

/* ---- Spectra --------------------------------------------------------------------------------- */

void ecf_spectrum_add(ecf_spectrum *spectrum, const ecf_wavy_field *field, const double x[3],
                      const double width[3], double weight, const ecf_rate rate)
{
    double basis[3][5] = {{1}, {1}, {1}};
    int modes = 1;
    for (int d = 0; d < 3 && d < field->dims; d++, modes *= 5)
        for (int even = 2; even < 5; even += 2) {
            const double k = M_PI * even / field->length[d], half = width ? k * width[d] / 2 : 0;
            const double factor = M_SQRT2 * (half > 0 ? half / sin(half) : 1);
            basis[d][even - 1] = factor * cos(k * x[d]);
            basis[d][even] = factor * sin(k * x[d]);
        }
    for (int m = 0; m < modes; m++) {
        const double shape = weight * basis[0][m % 5] * basis[1][m / 5 % 5] * basis[2][m / 25];
        for (int k = 0; k < ECF_EQUATIONS; k++)
            spectrum->of[k][m] += shape * rate[k];
    }
}

double ecf_spectrum_distance(const ecf_spectrum *a, const ecf_spectrum *b, int first, int last)
{
    double square = 0;
    for (int k = first; k <= last; k++)
        for (int m = 0; m < ECF_MODES; m++)
            square += pow(a->of[k][m] - (b ? b->of[k][m] : 0), 2);
    return sqrt(square);
}

void ecf_spectrum_normalise(ecf_spectrum *spectrum, const ecf_spectrum *exact, double c)
{
    const double force =
        ecf_spectrum_distance(exact, NULL, ECF_TOTAL_MOMENTUM, ECF_TOTAL_ENERGY - 1);
    const double power = ecf_spectrum_distance(exact, NULL, ECF_TOTAL_ENERGY, ECF_TOTAL_ENERGY);
    for (int k = 0; k < ECF_EQUATIONS; k++)
        for (int m = 0; m < ECF_MODES; m++)
            spectrum->of[k][m] /= k == ECF_TOTAL_MASS     ? force / c
                                  : k == ECF_TOTAL_ENERGY ? power
                                                          : force;
}

/* ---- Naming an error ------------------------------------------------------------------------- */

/* A term that a solver may get wrong by itself. In its name, I and J stand for the directions of a
 * pair, and U and V for their velocities. Of two that fit alike, the first is named. */
typedef struct {
    unsigned parts;
    enum {
        ALL_PAIRS,
        CROSS_PAIRS,
        EACH_PAIR,
        EACH_CROSS_PAIR,
        EACH_PAIR_BOTH_WAYS,
        EACH_I,
        EACH_J
    } pairs;
    const char *name;
    const char *if_lost; /* more words, or NULL */
    bool of_law;
} term;

static const term terms[] = {
    {STRESS, ALL_PAIRS, "viscous stress", .of_law = true},
    {1 << MU_SLOPE, ALL_PAIRS, "slope of mu in the viscous force",
     .if_lost = "mu stands outside the derivative"},
    {1 << DILATATION, ALL_PAIRS, .name = "term -2/3 mu div u in the stress"},
    {1 << BULK, ALL_PAIRS, .name = "bulk viscosity in the stress"},
    {1 << TRANSPOSED | 1 << DILATATION | 1 << BULK, CROSS_PAIRS, "cross term of the stress",
     .if_lost = "it has no derivative along a face"},
    {1 << TRANSPOSED, CROSS_PAIRS, "transposed gradient in the shear stress",
     .if_lost = "the cross terms such as d/dy(mu dv/dx) are lost"},
    {1 << DILATATION, CROSS_PAIRS, "cross term in -2/3 mu div u",
     .if_lost = "div u has only the derivative along the flux"},
    {1 << DILATATION, EACH_I, .name = "term -2/3 mu div u in tau_II"},
    {1 << DILATATION, EACH_J, .name = "term dV/dJ in div u"},
    {1 << GRADIENT | 1 << TRANSPOSED, EACH_CROSS_PAIR, .name = "stress tau_IJ in the I momentum"},
    {1 << GRADIENT | 1 << TRANSPOSED, EACH_PAIR_BOTH_WAYS, .name = "stress tau_IJ"},
    {1 << GRADIENT, EACH_PAIR, .name = "term d/dJ(mu dU/dJ) in the I momentum"},
    {1 << TRANSPOSED, EACH_CROSS_PAIR, .name = "cross term d/dJ(mu dV/dI) in the I momentum"},
    {1 << DILATATION, EACH_CROSS_PAIR, .name = "cross term -2/3 d/dI(mu dV/dJ) in the I momentum"},
    {STRESS, EACH_I, .name = "viscous force in the I momentum"},

    {1 << CONDUCTION, ALL_PAIRS, "heat flux", .of_law = true},
    {WORK, ALL_PAIRS, .name = "viscous work in the energy equation"},
    {1 << KAPPA_SLOPE, ALL_PAIRS, "slope of kappa in the energy equation",
     .if_lost = "kappa stands outside the derivative"},
    {1 << HEATING, ALL_PAIRS, .name = "viscous heating, tau:grad u, in the energy equation"},
    {1 << POWER, ALL_PAIRS, "work of the viscous force, u.div tau, in the energy equation",
     .if_lost = "it has the heating alone, which suits e and not the total energy"},
    {WORK, CROSS_PAIRS, .name = "work of the shear stresses in the energy equation"},
    {1 << CONDUCTION, EACH_J, .name = "heat flux along J"},
    {WORK, EACH_J, .name = "viscous work in the flux of energy along J"},
    {WORK, EACH_I, .name = "viscous work of U in the energy equation"},
    {WORK, EACH_PAIR, .name = "work U tau_IJ in the energy equation"},
};

/* The pairs of the term's instance (i, j), or none if it has no such instance. */
static unsigned pairs_of(const term *of, int i, int j)
{
    const unsigned pair = 1U << (3 * i + j), mirrored = 1U << (3 * j + i);
    const unsigned sets[] = {[ALL_PAIRS] = i + j == 0 ? ALL : 0,
                             [CROSS_PAIRS] = i + j == 0 ? CROSS : 0,
                             [EACH_PAIR] = pair,
                             [EACH_CROSS_PAIR] = pair & CROSS,
                             [EACH_PAIR_BOTH_WAYS] = i < j ? pair | mirrored : 0,
                             [EACH_I] = i == j ? 07U << 3 * i : 0,
                             [EACH_J] = i == j ? 0111U << j : 0};
    return sets[of->pairs];
}

static ecf_string sentence_on(const term *of, int i, int j, double excess)
{
    ecf_string name = ecf_format("%s", of->name);
    for (char *c = name.text; (c = strpbrk(c, "IJUV"));)
        *c = (*c == 'I' || *c == 'J' ? "xyz" : "uvw")[*c == 'I' || *c == 'U' ? i : j];
    if (fabs(excess + 1) < 0.1)
        return ecf_format("it has no %s%s%s", name.text, of->if_lost ? ": " : "",
                          of->if_lost ? of->if_lost : "");
    if (fabs(excess + 2) < 0.1)
        return ecf_format("its %s has the wrong sign", name.text);
    return ecf_format("its %s is %.2g%% %s", name.text, 100 * fabs(excess),
                      excess > 0 ? "high" : "low");
}

/* The terms on a uniform grid, which gives their long waves to a few digits. */
enum {
    SAMPLES_ALONG = 10
};

typedef struct {
    double x[3];
    pieces pieces;
} sample;

typedef struct {
    const ecf_wavy_field *field;
    size_t count;
    sample *samples;
    ecf_spectrum whole;
} sampled_field;

static ecf_spectrum spectrum_of(const sampled_field *on, unsigned parts, unsigned pairs)
{
    ecf_spectrum spectrum = {0};
    for (const sample *at = on->samples; at < on->samples + on->count; at++) {
        ecf_rate rate;
        sum_pieces(&at->pieces, parts, pairs, rate);
        ecf_spectrum_add(&spectrum, on->field, at->x, NULL, 1 / (double)on->count, rate);
    }
    return spectrum;
}

/* The share of the error's square that a multiple of the term explains, in the equations of
 * momentum or in that of energy. A wrong stress spoils both, so it is judged by its force. */
static double fit(const sampled_field *on, const ecf_spectrum *wrong, unsigned parts,
                  unsigned pairs, double *multiple)
{
    const bool is_force = parts < 1 << HEATING;
    const int first = is_force ? ECF_TOTAL_MOMENTUM : ECF_TOTAL_ENERGY;
    const int last = is_force ? ECF_TOTAL_ENERGY - 1 : ECF_TOTAL_ENERGY;
    ecf_spectrum own = spectrum_of(on, parts, pairs);
    ecf_spectrum_normalise(&own, &on->whole, 1);
    const double size = ecf_spectrum_distance(&own, NULL, first, last);
    const double error = ecf_spectrum_distance(wrong, NULL, first, last);
    if (size < 1e-9 || error < 0.2 * ecf_spectrum_distance(wrong, NULL, 0, ECF_TOTAL_ENERGY))
        return 0;
    double product = 0;
    for (int k = first; k <= last; k++)
        for (int m = 0; m < ECF_MODES; m++)
            product += own.of[k][m] * wrong->of[k][m];
    *multiple = product / (size * size);
    const double share = pow(product / (size * error), 2);
    return share < 0.9 ? 0 : share + is_force; /* the cause before its effect */
}

ecf_status ecf_name_wrong_term(ecf_check *check, const ecf_wavy_field *field,
                               const ecf_spectrum *wrong, bool of_law, ecf_string *sentence,
                               ecf_error *error)
{
    sampled_field on = {.field = field, .count = (size_t)lround(pow(SAMPLES_ALONG, field->dims))};
    if (!(on.samples = ecf_check_allocate(check, on.count, sizeof *on.samples)))
        return ECF_FAIL_MEMORY(error);
    for (size_t n = 0; n < on.count; n++) {
        for (size_t d = 0, rest = n; d < 3; d++, rest /= SAMPLES_ALONG)
            on.samples[n].x[d] = field->length[d] * (double)(rest % SAMPLES_ALONG) / SAMPLES_ALONG;
        on.samples[n].pieces = pieces_at(field, on.samples[n].x);
    }
    on.whole = spectrum_of(&on, WHOLE, ALL);

    double best = 0;
    *sentence = (ecf_string){""};
    for (const term *at = terms; at < terms + ECF_COUNT(terms); at++)
        for (int pair = 0; pair < 9; pair++) {
            const unsigned pairs = pairs_of(at, pair / 3, pair % 3);
            double multiple = 0;
            const double share = pairs ? fit(&on, wrong, at->parts, pairs, &multiple) : 0;
            if (share <= best + 1e-6)
                continue;
            best = share;
            *sentence = at->of_law && !of_law ? (ecf_string){""}
                                              : sentence_on(at, pair / 3, pair % 3, multiple);
        }
    return ECF_OK;
}
