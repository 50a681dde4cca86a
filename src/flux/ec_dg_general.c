/* ec-dg for a gas without closed forms:
 *
 *     ρ̃ = D_ρP / D_ρG        ε̃ = ρ̃ D_βG − D_βP
 *
 * D_ρ is the divided difference in ρ, averaged over the pair's two temperatures, and D_β the one in
 * β = 1/T, averaged over its two densities. Across a large jump D is a quotient. Across a small one
 * the quotient would lose its digits, and D is the mean of the derivative by Gauss quadrature:
 *
 *     ∂P/∂ρ = β ∂p/∂ρ        ∂P/∂β = p − T ∂p/∂T
 *     ∂G/∂ρ = (∂P/∂ρ)/ρ      ∂G/∂β = e + (∂P/∂β)/ρ
 *
 * An error in ∂p/∂ρ or ∂p/∂T reaches the entropy condition multiplied by the square of the jump, so
 * finite differences serve for them. */
#include "flux/flux.h"

#include <float.h>
#include <math.h>

enum {
    MAX_POINTS = 4,
    BLOCK = 20, /* pairs whose states are gathered, then evaluated together */
    MAX_STATES = BLOCK * 2 * MAX_POINTS
};

/* An n-point rule on [−1, 1] with weights that sum to 1. On 1/x across a relative jump h its error
 * is h²ⁿ/C with C = 12, 180, 2800, 44100, and `reach` holds that to about 1e-17: the margin is for
 * higher powers. Past the last reach a quotient loses under two digits. */
typedef struct {
    int points;
    double reach, node[MAX_POINTS], weight[MAX_POINTS];
} gauss_rule;

static const gauss_rule rules[] = {
    {1, 1e-8, {0}, {1}},
    {2, 2e-4, {-0.57735026918962576, 0.57735026918962576}, {0.5, 0.5}},
    {3, 5e-3, {-0.77459666924148338, 0, 0.77459666924148338}, {5.0 / 18, 8.0 / 18, 5.0 / 18}},
    {4,
     3e-2,
     {-0.86113631159405258, -0.33998104358485626, 0.33998104358485626, 0.86113631159405258},
     {0.17392742256872693, 0.32607257743127307, 0.32607257743127307, 0.17392742256872693}},
};

/* Below this relative jump quadrature is the better choice even across a kink. */
static const double least_quotient_jump = 1e-6;

typedef struct {
    double G, P;
} potentials;

typedef struct {
    double rho, T, beta;
    potentials at;
} node;

typedef struct {
    node a, b;
    double rho_jump, beta_jump;             /* relative */
    const gauss_rule *rho_rule, *beta_rule; /* NULL for a quotient */
    size_t corners, along_rho, along_beta;  /* where its states begin */
} pair;

typedef struct {
    size_t count;
    double rho[MAX_STATES], T[MAX_STATES];
    double p[MAX_STATES], e[MAX_STATES], s[MAX_STATES];
    double cv[MAX_STATES], dp_drho[MAX_STATES], dp_dT[MAX_STATES];
} states;

/* Sorted by the derivatives that they need, which a gas may take by differences. */
typedef struct {
    states corners, along_rho, along_beta;
} samples;

typedef struct {
    double rho, eps;
} means;

static potentials potentials_of(double rho, double T, double p, double e, double s)
{
    return (potentials){(e + p / rho) / T - s, p / T};
}

static double beta_difference(const pair *nodes)
{
    return (nodes->a.T - nodes->b.T) / (nodes->a.T * nodes->b.T);
}

/* ---- Choosing and gathering the states ------------------------------------------------------- */

static const gauss_rule *rule_for(double jump)
{
    for (size_t i = 0; i < sizeof rules / sizeof *rules; i++)
        if (jump <= rules[i].reach)
            return &rules[i];
    return NULL;
}

static node node_at(const ecf_nodes *side, size_t i)
{
    const double rho = side->rho[i], T = side->T[i];
    return (node){rho, T, 1 / T, potentials_of(rho, T, side->p[i], side->e[i], side->s[i])};
}

/* The nodes are sorted, so the flux is symmetric to the last bit. A jump in ρ counts against the
 * distance to the nearer singularity: vacuum or the covolume. */
static pair pair_of(const ecf_gas *gas, node left, node right)
{
    const bool sorted = left.rho < right.rho || (left.rho == right.rho && left.T <= right.T);
    pair made = {.a = sorted ? left : right, .b = sorted ? right : left};
    made.rho_jump = (made.b.rho - made.a.rho) / fmin(made.a.rho, gas->max_density - made.b.rho);
    made.beta_jump = fabs(left.T - right.T) / fmin(left.T, right.T);
    made.rho_rule = rule_for(made.rho_jump);
    made.beta_rule = rule_for(made.beta_jump);
    return made;
}

static void add_state(states *list, double rho, double T)
{
    list->rho[list->count] = rho;
    list->T[list->count++] = T;
}

static double between(double a, double b, double position)
{
    return (a + b) / 2 + position * (b - a) / 2;
}

static void clear(samples *all)
{
    all->corners.count = all->along_rho.count = all->along_beta.count = 0;
}

static void gather(pair *nodes, samples *all)
{
    const node a = nodes->a, b = nodes->b;
    nodes->corners = all->corners.count;
    if (!nodes->rho_rule || !nodes->beta_rule) {
        add_state(&all->corners, a.rho, b.T);
        add_state(&all->corners, b.rho, a.T);
    }
    nodes->along_rho = all->along_rho.count;
    for (int k = 0; nodes->rho_rule && k < nodes->rho_rule->points; k++) {
        const double rho = between(a.rho, b.rho, nodes->rho_rule->node[k]);
        add_state(&all->along_rho, rho, a.T);
        add_state(&all->along_rho, rho, b.T);
    }
    nodes->along_beta = all->along_beta.count;
    for (int k = 0; nodes->beta_rule && k < nodes->beta_rule->points; k++) {
        const double T = 1 / between(a.beta, b.beta, nodes->beta_rule->node[k]);
        add_state(&all->along_beta, a.rho, T);
        add_state(&all->along_beta, b.rho, T);
    }
}

static void evaluate_list(const ecf_gas *gas, states *list, bool needs_rho, bool needs_T)
{
    ecf_properties out = {list->p, list->e, list->s, list->cv, list->dp_drho, list->dp_dT};
    if (gas->differenced && !needs_rho)
        out.dp_drho = NULL;
    if (gas->differenced && !needs_T)
        out.cv = out.dp_dT = NULL;
    ecf_gas_evaluate(gas, list->count, list->rho, list->T, &out);
}

static void evaluate(const ecf_gas *gas, samples *all)
{
    evaluate_list(gas, &all->corners, false, false);
    evaluate_list(gas, &all->along_rho, true, false);
    evaluate_list(gas, &all->along_beta, false, true);
}

/* ---- Divided differences --------------------------------------------------------------------- */

static potentials potentials_at(const states *list, size_t i)
{
    return potentials_of(list->rho[i], list->T[i], list->p[i], list->e[i], list->s[i]);
}

/* The mean quotient along two opposite sides of the rectangle: a to `ahead`, and `behind` to b. */
static potentials quotient(const pair *nodes, potentials ahead, potentials behind, double width)
{
    const potentials a = nodes->a.at, b = nodes->b.at;
    return (potentials){((ahead.G - a.G) + (b.G - behind.G)) / (2 * width),
                        ((ahead.P - a.P) + (b.P - behind.P)) / (2 * width)};
}

static potentials difference_in_rho(const pair *nodes, const samples *all)
{
    if (!nodes->rho_rule)
        return quotient(nodes, potentials_at(&all->corners, nodes->corners + 1),
                        potentials_at(&all->corners, nodes->corners), nodes->b.rho - nodes->a.rho);
    const states *list = &all->along_rho;
    potentials mean = {0, 0};
    for (int k = 0; k < 2 * nodes->rho_rule->points; k++) {
        const size_t i = nodes->along_rho + (size_t)k;
        const double dP = nodes->rho_rule->weight[k / 2] / 2 * list->dp_drho[i] / list->T[i];
        mean.P += dP;
        mean.G += dP / list->rho[i];
    }
    return mean;
}

static potentials difference_in_beta(const pair *nodes, const samples *all)
{
    if (!nodes->beta_rule)
        return quotient(nodes, potentials_at(&all->corners, nodes->corners),
                        potentials_at(&all->corners, nodes->corners + 1), beta_difference(nodes));
    const states *list = &all->along_beta;
    potentials mean = {0, 0};
    for (int k = 0; k < 2 * nodes->beta_rule->points; k++) {
        const size_t i = nodes->along_beta + (size_t)k;
        const double weight = nodes->beta_rule->weight[k / 2] / 2;
        const double dP = list->p[i] - list->T[i] * list->dp_dT[i];
        mean.P += weight * dP;
        mean.G += weight * (list->e[i] + dP / list->rho[i]);
    }
    return mean;
}

static means means_of(const pair *nodes, const samples *all)
{
    const potentials D_rho = difference_in_rho(nodes, all);
    const potentials D_beta = difference_in_beta(nodes, all);
    const double rho = D_rho.P / D_rho.G;
    return (means){rho, rho * D_beta.G - D_beta.P};
}

/* ---- Where quadrature falls short ------------------------------------------------------------ */

/* The size of the terms that G is made of, from which its rounding error follows. */
static double size_of_G(const ecf_gas *gas, const ecf_nodes *side, size_t i)
{
    const double h = fabs(side->e[i]) + fabs(side->p[i]) / side->rho[i];
    return h / side->T[i] + fabs(side->s[i]) + 8 * gas->gas_constant;
}

/* ε̃ δβ − ρ̃ δG + δP = 0, to the rounding of G. Quadrature misses it across a kink, such as a seam
 * in cp, or near a singularity that the gas has not declared. */
static bool conserves_entropy(const pair *nodes, means flux, double G_size)
{
    const potentials a = nodes->a.at, b = nodes->b.at;
    const double residual =
        flux.eps * beta_difference(nodes) - flux.rho * (b.G - a.G) + (b.P - a.P);
    return fabs(residual) <= 4 * DBL_EPSILON * fabs(flux.rho) * G_size;
}

static means means_by_quotients(const ecf_gas *gas, pair nodes)
{
    if (nodes.rho_jump > least_quotient_jump)
        nodes.rho_rule = NULL;
    if (nodes.beta_jump > least_quotient_jump)
        nodes.beta_rule = NULL;
    samples all;
    clear(&all);
    gather(&nodes, &all);
    evaluate(gas, &all);
    return means_of(&nodes, &all);
}

void ecf_ec_dg_general(const ecf_flux *flux, const ecf_gas *gas, size_t n, const ecf_nodes *left,
                       const ecf_nodes *right, double *rho_tilde, double *eps_tilde)
{
    (void)flux;
    for (size_t first = 0; first < n; first += BLOCK) {
        const size_t end = first + BLOCK < n ? first + BLOCK : n;
        pair pairs[BLOCK];
        samples all;
        clear(&all);
        for (size_t i = first; i < end; i++) {
            pairs[i - first] = pair_of(gas, node_at(left, i), node_at(right, i));
            gather(&pairs[i - first], &all);
        }
        evaluate(gas, &all);
        for (size_t i = first; i < end; i++) {
            const pair *nodes = &pairs[i - first];
            const double G_size = size_of_G(gas, left, i) + size_of_G(gas, right, i);
            means result = means_of(nodes, &all);
            if ((nodes->rho_rule || nodes->beta_rule) && !conserves_entropy(nodes, result, G_size))
                result = means_by_quotients(gas, *nodes);
            rho_tilde[i] = result.rho;
            eps_tilde[i] = result.eps;
        }
    }
}
