/* The exact Riemann solver. A self-similar solution that conserves mass, momentum and energy, and
 * whose shocks meet Liu's condition, is the one solution: so random tubes need no table. They are
 * judged from samples, as a user would see them. */
#include "thermo/root.h"
#include "verify/gates/groups.h"
#include "verify/gates/instruments/subject.h"
#include "verify/gates/instruments/tubes.h"

#include <gsl/gsl_integration.h>
#include <gsl/gsl_rng.h>
#include <math.h>
#include <string.h>

/* ---- The table ------------------------------------------------------------------------------- */

static ecf_status measure_table(ecf_check *check, ecf_error *error)
{
    const ecf_shock_tubes_row *row;
    const ecf_flow *flow;
    ECF_TRY(ecf_check_make_tube(check, check->variant, &row, &flow, error));
    ECF_TRY(ecf_flow_check_time(flow, row->end_time, error));
    const ecf_riemann_side *const left = ecf_flow_riemann(flow)->sides, *const right = left + 1;
    const ecf_wave_name waves[] = {ecf_riemann_wave_name(left), ecf_riemann_wave_name(right)};
    if (strcmp(waves[0].text, row->left_wave) != 0 || strcmp(waves[1].text, row->right_wave) != 0)
        return ECF_FAIL(error, ECF_INVALID, "the waves are %s and %s, and should be %s and %s",
                        waves[0].text, waves[1].text, row->left_wave, row->right_wave);
    const struct {
        const char *name;
        double value, expected;
    } stars[] = {
        {"star_pressure", left->star.state.p, row->star_pressure},
        {"star_speed", left->star.u, row->star_speed},
        {"star_density_left", left->star.state.rho, row->star_density_left},
        {"star_density_right", right->star.state.rho, row->star_density_right},
    };
    for (size_t i = 0; i < ECF_COUNT(stars); i++) {
        const double scale = stars[i].expected != 0 ? stars[i].expected : left->star.state.c;
        if (ecf_check_record(check, fabs((stars[i].value - stars[i].expected) / scale)))
            ecf_check_explain(check, "%s is %.12g and should be %.12g", stars[i].name,
                              stars[i].value, stars[i].expected);
    }
    return ECF_OK;
}

/* ---- Samples --------------------------------------------------------------------------------- */

typedef struct {
    ecf_point at;
    double u, U[3], F[3];
} sample;

/* NaN after a failure, which fails the check. */
static sample sample_at(const ecf_riemann *tube, double speed)
{
    ecf_node node;
    if (ecf_riemann_sample(tube, speed, &node, NULL) != ECF_OK)
        node = (ecf_node){NAN, {NAN}, NAN};
    const ecf_point at = ecf_gas_point(tube->gas, node.rho, node.T);
    const double u = node.velocity[0], m = at.rho * u, E = at.rho * (at.e + u * u / 2);
    return (sample){at, u, {at.rho, m, E}, {m, m * u + at.p, (E + at.p) * u}};
}

static sample sample_beside(const ecf_riemann *tube, double speed, double side)
{
    return sample_at(tube, side < 0 ? nextafter(speed, -INFINITY) : speed);
}

/* What enters between two rays a and b stays there: ∫ U dξ = [ξU − F]. The scales are ρc, ρc² and
 * ρc³ of the side where they are greater, and e counts for its rounding. */
static double imbalance(const sample *a, const sample *b, const double speeds[2],
                        const double integral[3])
{
    double worst = 0;
    const double rho = fmax(a->at.rho, b->at.rho);
    const double c = fmax(ecf_point_sound_speed(&a->at), ecf_point_sound_speed(&b->at));
    const double scales[] = {rho * c, rho * c * c, rho * c * (c * c + fabs(a->at.e))};
    for (int v = 0; v < 3; v++) {
        const double entered = (speeds[1] * b->U[v] - b->F[v]) - (speeds[0] * a->U[v] - a->F[v]);
        worst = ecf_worst(worst, fabs(entered - integral[v]) / scales[v]);
    }
    return worst;
}

static double jump_imbalance(const ecf_riemann *tube, double speed)
{
    const sample left = sample_beside(tube, speed, -1), right = sample_beside(tube, speed, 1);
    return imbalance(&left, &right, (const double[]){speed, speed}, (const double[3]){0});
}

/* The nodes crowd to the ends, where U goes as √ξ if the isentrope has an inflection. */
static void add_integral(const ecf_riemann *tube, double from, double to, double integral[3])
{
    gsl_integration_glfixed_table *const rule = gsl_integration_glfixed_table_alloc(20);
    for (size_t i = 0; i < rule->n; i++) {
        double t, weight;
        gsl_integration_glfixed_point(0, 1, i, &t, &weight, rule);
        const sample here = sample_at(tube, from + (to - from) * t * t * (3 - 2 * t));
        for (int v = 0; v < 3; v++)
            integral[v] += weight * 6 * t * (1 - t) * (to - from) * here.U[v];
    }
    gsl_integration_glfixed_table_free(rule);
}

/* ---- What a solution must meet --------------------------------------------------------------- */

typedef double fault_fn(const ecf_riemann *tube);

static double rankine_hugoniot_fault(const ecf_riemann *tube)
{
    double worst = jump_imbalance(tube, tube->sides[ECF_LEFT].star.speed);
    for (const ecf_riemann_side *side = tube->sides; side < tube->sides + 2; side++)
        for (size_t i = 0; i < side->count; i++) {
            const ecf_knot *const knots = side->pieces[i].knots;
            worst = ecf_worst(worst, jump_imbalance(tube, knots[0].speed));
            worst = ecf_worst(worst, jump_imbalance(tube, knots[ECF_FAN_KNOTS - 1].speed));
        }
    return worst;
}

enum {
    RAYS_A_PIECE = 5
};

/* From the outside inwards: evenly among the knots of each piece, and last the contact. */
static double ray_speed(const ecf_riemann_side *side, size_t ray)
{
    if (ray == RAYS_A_PIECE * side->count)
        return side->star.speed;
    const ecf_moving_piece *const piece = &side->pieces[ray / RAYS_A_PIECE];
    const size_t knot = ray % RAYS_A_PIECE * (ECF_FAN_KNOTS - 1) / (RAYS_A_PIECE - 1);
    return piece->knots[piece->shock ? 0 : knot].speed;
}

/* From far on each side to each ray in turn. */
static double conservation_fault(const ecf_riemann *tube)
{
    double worst = 0;
    for (int s = ECF_LEFT; s <= ECF_RIGHT; s++) {
        const ecf_riemann_side *const side = &tube->sides[s];
        const double outwards = s == ECF_LEFT ? -1 : 1;
        const double start = side->undisturbed.speed + outwards * side->undisturbed.state.c;
        double speeds[2] = {start, start}, integral[3] = {0};
        const sample far = sample_at(tube, speeds[0]);
        for (size_t n = 0; n <= RAYS_A_PIECE * side->count; n++) {
            const double next = ray_speed(side, n);
            if (next != speeds[1])
                add_integral(tube, speeds[1], next, integral);
            speeds[1] = next;
            const sample near = sample_beside(tube, next, outwards);
            worst = ecf_worst(worst, imbalance(&far, &near, speeds, integral));
        }
    }
    return worst;
}

typedef struct {
    const ecf_gas *gas;
    ecf_point ahead, at;
} hugoniot;

static ecf_residual hugoniot_residual(void *context, double T)
{
    hugoniot *const h = context;
    h->at = ecf_gas_point(h->gas, h->at.rho, T);
    const double dv = 1 / h->at.rho - 1 / h->ahead.rho;
    return (ecf_residual){h->at.e - h->ahead.e + (h->at.p + h->ahead.p) / 2 * dv,
                          h->at.cv + h->at.dp_dT / 2 * dv};
}

static double chord(const ecf_point *a, const ecf_point *b)
{
    return (b->p - a->p) / (1 / a->rho - 1 / b->rho);
}

/* By how much a weaker shock from the same state would outrun this one, or the sound ahead would.
 */
static double liu_fault_of(const ecf_gas *gas, const ecf_point *ahead, const ecf_point *behind)
{
    if (fabs(behind->rho / ahead->rho - 1) < 1e-4) /* then the chords are rounding */
        return 0;
    hugoniot h = {gas, *ahead, *ahead};
    double fastest = ahead->rho * ahead->rho * ecf_point_sound_speed_squared(ahead);
    for (int k = 1; k < 40; k++) {
        const double share = 0.5 - 0.5 * cos(M_PI * k / 40);
        h.at.rho = ahead->rho + share * (behind->rho - ahead->rho);
        const ecf_root_problem problem = {hugoniot_residual, &h, 1e-9, 1e9};
        const bool found = ecf_root_near(&problem, h.at.T) == ECF_ROOT_FOUND;
        fastest = ecf_worst(fastest, found ? chord(ahead, &h.at) : NAN);
    }
    return ecf_worst(0, fastest / chord(ahead, behind) - 1);
}

/* Also by how much the speeds are out of order, as in a fan that should have been a shock. */
static double liu_fault(const ecf_riemann *tube)
{
    double worst = 0;
    for (int s = ECF_LEFT; s <= ECF_RIGHT; s++) {
        const ecf_riemann_side *const side = &tube->sides[s];
        const double outwards = s == ECF_LEFT ? -1 : 1;
        double outer = side->undisturbed.speed;
        for (const ecf_moving_piece *piece = side->pieces; piece < side->pieces + side->count;
             piece++) {
            for (int k = 0; k < (piece->shock ? 1 : ECF_FAN_KNOTS); k++) {
                const ecf_knot *const knot = &piece->knots[k];
                worst = ecf_worst(worst, outwards * (knot->speed - outer) / knot->state.c);
                outer = knot->speed;
            }
            const double gap = 1e-13 * outwards * side->star.state.c;
            const sample ahead = sample_at(tube, outer + gap),
                         behind = sample_at(tube, outer - gap);
            worst = ecf_worst(worst, liu_fault_of(tube->gas, &ahead.at, &behind.at));
        }
    }
    return worst;
}

/* ---- Random tubes ---------------------------------------------------------------------------- */

/* States are drawn in units of the critical point, and velocities in those of the sound speed. */
typedef struct {
    const char *variant, *table_gas; /* a tube of the table whose gas it is */
    ecf_gas_spec gas;                /* or else this one */
    int tubes;
    double rho[2], T[2], mach;
} population;

static const population populations[] = {
    {"air", "sod", {0}, 20, {1e-3, 1}, {1, 30}, 2},
    {"dense-vapour", "dense-1", {0}, 60, {0.3, 1.9}, {1, 1.02}, 0.3},
    {"nitrogen", NULL, {.eos = "pr"}, 20, {0.05, 2.4}, {1.05, 3}, 0.5},
    {"carbon-dioxide", NULL, {.fluid = "CO2", .eos = "reference"}, 4, {0.1, 2}, {1.05, 1.6}, 0.3},
};

static double draw(gsl_rng *random, const double range[2])
{
    return range[0] * pow(range[1] / range[0], gsl_rng_uniform(random));
}

static ecf_status solve_random(const population *kind, const ecf_gas *gas, gsl_rng *random,
                               ecf_riemann *tube, ecf_error *error)
{
    ecf_state states[2];
    double u[2];
    for (int s = ECF_LEFT; s <= ECF_RIGHT; s++) {
        const double rho = draw(random, kind->rho) * gas->critical_density;
        const double T = draw(random, kind->T) * gas->critical_temperature;
        ECF_TRY(ecf_gas_state(gas, ECF_RHO_T, rho, T, &states[s], error));
        u[s] = kind->mach * states[s].c * (2 * gsl_rng_uniform(random) - 1);
    }
    return ecf_riemann_solve(gas, 0, states, u, tube, error);
}

static ecf_status make_gas_of(ecf_check *check, const population *kind, const ecf_gas **gas,
                              ecf_error *error)
{
    if (!kind->table_gas)
        return ecf_check_make_gas(check, &kind->gas, gas, error);
    const ecf_shock_tubes_row *row;
    const ecf_flow *flow;
    ECF_TRY(ecf_check_make_tube(check, kind->table_gas, &row, &flow, error));
    *gas = flow->gas;
    return ECF_OK;
}

static void release_random(void *random)
{
    gsl_rng_free(random);
}

static ecf_status measure_random(ecf_check *check, ecf_error *error)
{
    fault_fn *const fault_of = *(fault_fn *const *)check->gate->data;
    const population *kind = populations;
    while (strcmp(kind->variant, check->variant) != 0)
        kind++;
    const ecf_gas *gas;
    ECF_TRY(make_gas_of(check, kind, &gas, error));
    gsl_rng *const random = gsl_rng_alloc(gsl_rng_mt19937);
    ECF_TRY(ecf_check_own(check, random, release_random, error));

    int solved = 0, composite = 0;
    for (int i = 0; i < kind->tubes; i++) {
        ecf_riemann tube = {0};
        const ecf_status status = solve_random(kind, gas, random, &tube, error);
        if (status != ECF_OK && tube.refusal == ECF_RIEMANN_TWO_PHASES)
            continue;
        ECF_TRY(status);
        const ecf_riemann_side *const left = tube.sides, *const right = left + 1;
        solved++;
        composite += left->count > 1 || right->count > 1;
        if (ecf_check_record(check, fault_of(&tube)))
            ecf_check_explain(check, "in tube %d, of a %s and a %s", i,
                              ecf_riemann_wave_name(left).text, ecf_riemann_wave_name(right).text);
    }
    if (2 * solved < kind->tubes)
        return ECF_FAIL(error, ECF_INVALID, "only %d of %d tubes stay in one phase", solved,
                        kind->tubes);
    ecf_check_cover(check, "Exact tubes of %s: %d at random, %d with a composite wave.",
                    kind->variant, solved, composite);
    return ECF_OK;
}

static const ecf_gate defaults = {
    .measure = measure_random,
    .variants = "air dense-vapour nitrogen carbon-dioxide",
};

static const ecf_gate gates[] = {
    {.name = "table",
     .quantity = "relative error of the star state against reference/shock-tubes.csv; the kinds of "
                 "wave must agree too",
     .measure = measure_table,
     .variants = ECF_TABLE_TUBES,
     .limit = 1e-8,
     .reason = "The table's accuracy."},
    {.name = "jumps",
     .quantity = "relative residual of the Rankine-Hugoniot conditions at each shock, contact and "
                 "edge of a fan, in random tubes",
     .data = &(fault_fn *const){rankine_hugoniot_fault},
     .limit = 1e-10,
     .reason = "Fans are integrated to 1e-12, and the rest is round-off of nested roots."},
    {.name = "liu",
     .quantity = "by how much a weaker shock would outrun a shock, or a wave the one ahead of it, "
                 "in random tubes",
     .data = &(fault_fn *const){liu_fault},
     .limit = 1e-8,
     .reason = "A sonic shock meets the condition with equality, and the chord of a jump of 1e-7 "
               "rounds by 1e-9."},
    {.name = "conservation",
     .quantity = "relative imbalance of mass, momentum and energy between rays of the sampled "
                 "solution, in random tubes",
     .data = &(fault_fn *const){conservation_fault},
     .limit = 1e-10,
     .reason = "As for the jumps. The gate's own quadrature is better than that."},
};

const ecf_gate_group ecf_riemann_gates = {.name = "riemann",
                                          .title = "Exact solutions of shock tubes",
                                          ECF_GATES(gates),
                                          .defaults = &defaults};
