#include "reference/plain_flux.h"

#include "base/error.h"
#include "reference/plain.h"
#include "reference/plain_differences.h"

#include <ctype.h>
#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const ecf_plain_scheme *scheme;
    const ecf_plain_node *a, *b;
    int d;    /* the direction of the normal */
    double u; /* ū, the mean normal velocity */
} pair;

/* F_ρ and F_ρe: all that tells one flux from another. */
typedef struct {
    double mass, internal_energy;
    bool switched;
} convective;

struct ecf_plain_formula {
    const char *name;
    bool numbered; /* the name may end in N */
    convective (*evaluate)(const pair *q);
};

/* ---- Means ----------------------------------------------------------------------------------- */

static double mean(double a, double b)
{
    return (a + b) / 2;
}

/* δφ / δ ln φ */
static double log_mean(double a, double b)
{
    return a == b ? a : fabs(b - a) / log1p(fabs(b - a) / fmin(a, b));
}

/* φ̂ = δφ / (2φ̄) */
static double hat(double a, double b)
{
    return (b - a) / (a + b);
}

/* S_N(x) = Σ x²ⁿ/(2n + 1), for n = 0..N */
static double S(int N, double x)
{
    double sum = 1;
    for (int n = 1; n <= N; n++)
        sum += pow(x, 2 * n) / (2 * n + 1);
    return sum;
}

/* Σ x²ⁿ, for n = 0..N */
static double even_powers(int N, double x)
{
    double sum = 1;
    for (int n = 1; n <= N; n++)
        sum += pow(x, 2 * n);
    return sum;
}

/* ---- The fluxes ------------------------------------------------------------------------------ */

/* F_ρ = ρ̃ū and F_ρe = ε̃ū */
static convective from_means(const pair *q, double rho_tilde, double eps_tilde)
{
    return (convective){.mass = rho_tilde * q->u, .internal_energy = eps_tilde * q->u};
}

static convective ranocha(const pair *q)
{
    const double rho = log_mean(q->a->rho, q->b->rho);
    return from_means(q, rho, rho / log_mean(1 / q->a->e, 1 / q->b->e));
}

static convective aec_with_terms(const pair *q, int N)
{
    const ecf_plain_node *a = q->a, *b = q->b;
    const double rho = mean(a->rho, b->rho) / S(N, hat(a->rho, b->rho));
    return from_means(q, rho, rho * (a->e * b->e / mean(a->e, b->e)) * S(N, hat(a->e, b->e)));
}

static convective keep_with_terms(const pair *q, int N)
{
    const ecf_plain_node *a = q->a, *b = q->b;
    const double rho = mean(a->rho, b->rho) / S(N, hat(a->rho, b->rho));
    const double e_hat = hat(a->e, b->e);
    return from_means(q, rho, rho * mean(a->e, b->e) * S(N, e_hat) / even_powers(N, e_hat));
}

static convective aec(const pair *q)
{
    return aec_with_terms(q, q->scheme->terms);
}

static convective keep(const pair *q)
{
    return keep_with_terms(q, q->scheme->terms);
}

static convective keep_pe(const pair *q)
{
    const ecf_plain_node *a = q->a, *b = q->b;
    return from_means(q, mean(a->rho, b->rho), mean(a->rho * a->e, b->rho * b->e));
}

static double ec_mass_flux(const pair *q)
{
    const ecf_plain_node *a = q->a, *b = q->b;
    switch (q->scheme->flux->mass_flux) {
    case ECF_MASS_LOG:
        return log_mean(a->rho, b->rho) * q->u;
    case ECF_MASS_GEOMETRIC:
        return sqrt(a->rho * b->rho) * q->u;
    case ECF_MASS_PRODUCT:
        return mean(a->rho * a->velocity[q->d], b->rho * b->velocity[q->d]);
    default:
        return mean(a->rho, b->rho) * q->u;
    }
}

/* F_ρe = (F_ρ δG − ū δP) / δβ, which has a pole at δT = 0. */
static convective ec(const pair *q)
{
    const ecf_plain_node *a = q->a, *b = q->b;
    if (fabs(b->T - a->T) < q->scheme->flux->switch_threshold) {
        convective fallback = a->e * b->e > 0 ? aec_with_terms(q, 2) : keep_with_terms(q, 0);
        fallback.switched = true;
        return fallback;
    }
    const double mass = ec_mass_flux(q);
    return (convective){
        .mass = mass,
        .internal_energy = (mass * (b->G - a->G) - q->u * (b->P - a->P)) / (b->beta - a->beta),
    };
}

static ecf_plain_potentials mean_potentials(ecf_plain_potentials a, ecf_plain_potentials b)
{
    return (ecf_plain_potentials){.G = mean(a.G, b.G), .P = mean(a.P, b.P)};
}

/* ρ̃ = D_ρP / D_ρG and ε̃ = ρ̃ D_βG − D_βP. Each D is averaged over the other variable. */
static convective ec_dg(const pair *q)
{
    const ecf_gas *gas = q->scheme->gas;
    const ecf_plain_node *a = q->a, *b = q->b;
    const ecf_plain_potentials D_rho =
        mean_potentials(ecf_plain_difference_in_rho(gas, a->rho, b->rho, a->T),
                        ecf_plain_difference_in_rho(gas, a->rho, b->rho, b->T));
    const ecf_plain_potentials D_beta =
        mean_potentials(ecf_plain_difference_in_beta(gas, a->rho, a->T, b->T),
                        ecf_plain_difference_in_beta(gas, b->rho, a->T, b->T));
    const double rho = D_rho.P / D_rho.G;
    return from_means(q, rho, rho * D_beta.G - D_beta.P);
}

/* With E = ρe: ω = ∂G/∂ρ, η = ∂E/∂ρ, χ = ∂E/∂β, and α = ∂E/∂ρ at constant p. */
typedef struct {
    double E, omega, eta, chi, alpha;
    double round_off; /* of ρG − Eβ − P */
} slopes;

static slopes slopes_of(const ecf_plain_node *n)
{
    const double eta = n->e + (n->p - n->T * n->dp_dT) / n->rho;
    return (slopes){
        .E = n->rho * n->e,
        .omega = n->dp_drho / (n->rho * n->T),
        .eta = eta,
        .chi = -n->rho * n->cv * n->T * n->T,
        .alpha = eta - n->rho * n->cv * n->dp_drho / n->dp_dT,
        .round_off =
            DBL_EPSILON * n->rho * (fabs(n->s) + 4 * n->cv + (fabs(n->e) + n->dp_drho) / n->T),
    };
}

/* Hermite's guess, and a step along the jump unless what it would remove is round-off. */
static convective ec_nodal(const pair *q)
{
    const ecf_plain_node *a = q->a, *b = q->b;
    const slopes l = slopes_of(a), r = slopes_of(b);
    const double d_rho = b->rho - a->rho, d_beta = b->beta - a->beta, d_G = b->G - a->G,
                 d_E = r.E - l.E;
    const double kappa = (r.omega - l.omega) / (12 * mean(l.omega, r.omega));
    const double fade = fmin(1, 4 * a->T * b->T / (3 * pow(mean(a->T, b->T), 2)));
    const double rho = mean(a->rho, b->rho) + fade * kappa * d_rho;
    const double excess =
        d_rho * (kappa * mean(l.eta, r.eta) - (r.eta - l.eta) / 6) - d_beta * (r.chi - l.chi) / 12;
    const double eps = mean(l.E, r.E) + fade * excess;
    const double residual = eps * d_beta - rho * d_G + (b->P - a->P);
    const double denominator = d_rho * d_G - d_E * d_beta, round_off = l.round_off + r.round_off;
    const bool divisible = fabs(denominator) > 1e6 * round_off + fabs(residual) / 1e3;
    const double mu = divisible && fabs(residual) > round_off ? residual / denominator : 0;
    convective flux = from_means(q, rho + mu * d_rho, eps + mu * d_E);
    flux.switched = !divisible && fabs(residual) > 1e6 * round_off;
    return flux;
}

/* ε̃ = ᾱρ̄ − ψ̄, with ψ = ρα − E */
static convective apec(const pair *q)
{
    const ecf_plain_node *a = q->a, *b = q->b;
    const slopes l = slopes_of(a), r = slopes_of(b);
    const double rho = mean(a->rho, b->rho);
    const double psi = mean(a->rho * l.alpha - l.E, b->rho * r.alpha - r.E);
    return from_means(q, rho, mean(l.alpha, r.alpha) * rho - psi);
}

static const ecf_plain_formula formulas[] = {
    {"ec", false, ec},
    {"ec-dg", false, ec_dg},
    {"ranocha", false, ranocha},
    {"aec", true, aec},
    {"keep", true, keep},
    {"keep-pe", false, keep_pe},
    {"ec-nodal", false, ec_nodal},
    {"apec", false, apec},
};

/* ---- Plug-ins -------------------------------------------------------------------------------- */

/* A batch of one node, turned so that the normal velocity comes first. */
static ecf_nodes batch_of(const ecf_plain_node *node, int d)
{
    const double *u = node->velocity;
    return (ecf_nodes){.rho = &node->rho,
                       .velocity = {&u[d], &u[(d + 1) % 3], &u[(d + 2) % 3]},
                       .T = &node->T,
                       .p = &node->p,
                       .e = &node->e,
                       .s = &node->s};
}

static convective plugin_means(const pair *q)
{
    const ecf_flux *flux = q->scheme->flux;
    const ecf_nodes left = batch_of(q->a, q->d), right = batch_of(q->b, q->d);
    double rho_tilde, eps_tilde;
    flux->means(flux, q->scheme->gas, 1, &left, &right, &rho_tilde, &eps_tilde);
    return from_means(q, rho_tilde, eps_tilde);
}

static const ecf_plain_formula plugin_formula = {"", false, plugin_means};

static ecf_pair_flux plugin_whole(const pair *q)
{
    const ecf_flux *flux = q->scheme->flux;
    const int d = q->d;
    const ecf_nodes left = batch_of(q->a, d), right = batch_of(q->b, d);
    ecf_pair_flux F = {0};
    double *const out[5] = {&F.mass, &F.momentum[d], &F.momentum[(d + 1) % 3],
                            &F.momentum[(d + 2) % 3], &F.energy};
    flux->whole(flux, q->scheme->gas, 1, &left, &right, out);
    return F;
}

/* ---- What every flux shares ------------------------------------------------------------------ */

/* F_ρE − F_ρe = F_ρ (velocity₁ · velocity₂)/2 + (p₁u₂ + p₂u₁)/2 */
static double mechanical_energy_flux(const pair *q, double mass)
{
    const double *u1 = q->a->velocity, *u2 = q->b->velocity;
    const double dot = u1[0] * u2[0] + u1[1] * u2[1] + u1[2] * u2[2];
    return mass * dot / 2 + (q->a->p * u2[q->d] + q->b->p * u1[q->d]) / 2;
}

ecf_pair_flux ecf_plain_pair_flux(const ecf_plain_scheme *scheme, const ecf_plain_node *a,
                                  const ecf_plain_node *b, int d, bool *switched)
{
    const pair q = {scheme, a, b, d, mean(a->velocity[d], b->velocity[d])};
    ecf_pair_flux F;
    *switched = false;
    if (scheme->flux->whole) {
        F = plugin_whole(&q);
        F.internal_energy = F.energy - mechanical_energy_flux(&q, F.mass);
    } else {
        const convective part = scheme->formula->evaluate(&q);
        *switched = part.switched;
        F.mass = part.mass;
        F.internal_energy = part.internal_energy;
        /* F_ρu = F_ρ mean(velocity) + p̄ n */
        for (int c = 0; c < 3; c++)
            F.momentum[c] = F.mass * mean(a->velocity[c], b->velocity[c]);
        F.momentum[d] += mean(a->p, b->p);
        F.energy = F.internal_energy + mechanical_energy_flux(&q, F.mass);
    }
    /* F_ρs = β̄ F_ρe − Ḡ F_ρ + P̄ ū */
    F.entropy = mean(a->beta, b->beta) * F.internal_energy - mean(a->G, b->G) * F.mass +
                mean(a->P, b->P) * q.u;
    return F;
}

ecf_plain_node ecf_plain_node_of(const ecf_gas *gas, const ecf_node *node)
{
    const ecf_point point = ecf_gas_point(gas, node->rho, node->T);
    const ecf_plain_potentials potentials = ecf_plain_potentials_of(&point);
    return (ecf_plain_node){
        .rho = node->rho,
        .velocity = {node->velocity[0], node->velocity[1], node->velocity[2]},
        .T = node->T,
        .p = point.p,
        .e = point.e,
        .s = point.s,
        .beta = 1 / node->T,
        .G = potentials.G,
        .P = potentials.P,
        .cv = point.cv,
        .dp_drho = point.dp_drho,
        .dp_dT = point.dp_dT,
    };
}

ecf_status ecf_plain_scheme_find(const ecf_flux *flux, const ecf_gas *gas, ecf_plain_scheme *scheme,
                                 ecf_error *error)
{
    *scheme = (ecf_plain_scheme){.flux = flux, .gas = gas, .formula = &plugin_formula};
    if (flux->means || flux->whole)
        return ECF_OK;
    for (size_t i = 0; i < ECF_COUNT(formulas); i++) {
        const size_t length = strlen(formulas[i].name);
        if (strncmp(flux->name, formulas[i].name, length) != 0)
            continue;
        const char *const rest = flux->name + length;
        if (!*rest || (formulas[i].numbered && isdigit((unsigned char)*rest))) {
            scheme->formula = &formulas[i];
            scheme->terms = (int)strtol(rest, NULL, 10);
            return ECF_OK;
        }
    }
    return ECF_FAIL(error, ECF_INVALID,
                    "the flux '%s' has no plain twin: add it to reference/plain_flux.c",
                    flux->name);
}

ecf_status ecf_plain_flux_evaluate(const ecf_flux *flux, const ecf_gas *gas, const ecf_node *left,
                                   const ecf_node *right, ecf_pair_flux *result, ecf_error *error)
{
    ecf_plain_scheme scheme;
    ECF_TRY(ecf_plain_scheme_find(flux, gas, &scheme, error));
    const ecf_plain_node a = ecf_plain_node_of(gas, left), b = ecf_plain_node_of(gas, right);
    bool switched;
    *result = ecf_plain_pair_flux(&scheme, &a, &b, 0, &switched);
    return ECF_OK;
}
