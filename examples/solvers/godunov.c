/* A solver for `ecflux-verify solver`: Godunov's method for perfect nitrogen on a periodic box. The
 * primitive variables are reconstructed by limited slopes or by WENO, the flux is HLLC or Roe's,
 * and the integrator is the SSP Runge-Kutta method of order 3.
 *
 *     cc -O2 godunov.c -o godunov -lm
 *     ecflux-verify solver --eos perfect --order 2 --time-order 3 --claims shocks \
 *         -- ./godunov van-leer hllc
 *
 * With `weno` the order is still 2 on nonlinear waves, since it takes point values for means. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define GAMMA 1.4

typedef double real;

enum {
    RHO,
    U, /* the velocity, or the momentum: three components */
    P = U + 3,
    ENERGY = P,
    VARIABLES
};

enum {
    GHOSTS = 3
};

typedef struct {
    real of[VARIABLES];
} vector;

/* The value on the face between q[2] and q[3], from the side of q[2]. */
typedef real reconstruction(const real q[5]);
typedef vector riemann_solver(const vector *left, const vector *right, int d);

typedef struct {
    int dims, cells[3], count;
    long steps;
    double length[3], dt;
    reconstruction *reconstruct;
    riemann_solver *flux;
} job;

/* ---- The gas --------------------------------------------------------------------------------- */

static real kinetic(const vector *q)
{
    return (q->of[U] * q->of[U] + q->of[U + 1] * q->of[U + 1] + q->of[U + 2] * q->of[U + 2]) / 2;
}

static real sound_speed(const vector *q)
{
    return sqrt(GAMMA * q->of[P] / q->of[RHO]);
}

static vector conserved(const vector *q)
{
    const real rho = q->of[RHO];
    return (vector){{rho, rho * q->of[U], rho * q->of[U + 1], rho * q->of[U + 2],
                     q->of[P] / (GAMMA - 1) + rho * kinetic(q)}};
}

static vector primitive(const vector *c)
{
    const real rho = c->of[RHO];
    vector q = {{rho, c->of[U] / rho, c->of[U + 1] / rho, c->of[U + 2] / rho}};
    q.of[P] = (GAMMA - 1) * (c->of[ENERGY] - rho * kinetic(&q));
    return q;
}

static vector euler_flux(const vector *q, int d)
{
    vector f = conserved(q);
    f.of[ENERGY] += q->of[P];
    for (int k = 0; k < VARIABLES; k++)
        f.of[k] *= q->of[U + d];
    f.of[U + d] += q->of[P];
    return f;
}

/* ---- Riemann solvers ------------------------------------------------------------------------- */

/* Toro, Spruce and Speares (1994), with Davis's wave speeds. */
static vector hllc(const vector *left, const vector *right, int d)
{
    const real u_left = left->of[U + d], u_right = right->of[U + d];
    const real c_left = sound_speed(left), c_right = sound_speed(right);
    const real slowest = fmin(u_left - c_left, u_right - c_right);
    const real fastest = fmax(u_left + c_left, u_right + c_right);
    if (slowest >= 0)
        return euler_flux(left, d);
    if (fastest <= 0)
        return euler_flux(right, d);

    const real m_left = left->of[RHO] * (u_left - slowest);
    const real m_right = right->of[RHO] * (fastest - u_right);
    const real contact =
        (m_left * u_left + m_right * u_right + left->of[P] - right->of[P]) / (m_left + m_right);
    const vector *const q = contact >= 0 ? left : right;
    const real speed = contact >= 0 ? slowest : fastest, u = q->of[U + d];
    const real star_pressure = q->of[P] + q->of[RHO] * (speed - u) * (contact - u);
    const vector state = conserved(q);
    vector f = euler_flux(q, d);
    for (int k = 0; k < VARIABLES; k++) {
        const real pushed = k == U + d ? star_pressure : k == ENERGY ? star_pressure * contact : 0;
        f.of[k] = (contact * (speed * state.of[k] - f.of[k]) + speed * pushed) / (speed - contact);
    }
    return f;
}

/* Harten's entropy fix: a wave speed is kept away from zero. */
static real fixed(real speed, real c)
{
    const real width = c / 4;
    return fabs(speed) < width ? (speed * speed + width * width) / (2 * width) : fabs(speed);
}

static real total_enthalpy(const vector *q)
{
    return GAMMA / (GAMMA - 1) * q->of[P] / q->of[RHO] + kinetic(q);
}

/* Roe (1981). */
static vector roe(const vector *left, const vector *right, int d)
{
    const real share = 1 / (1 + sqrt(right->of[RHO] / left->of[RHO])); /* of the left state */
    const real rho = sqrt(left->of[RHO] * right->of[RHO]);
    const real H = share * total_enthalpy(left) + (1 - share) * total_enthalpy(right);
    vector mean, jump;
    for (int k = 0; k < VARIABLES; k++) {
        mean.of[k] = share * left->of[k] + (1 - share) * right->of[k];
        jump.of[k] = right->of[k] - left->of[k];
    }
    const real u = mean.of[U + d], c = sqrt((GAMMA - 1) * (H - kinetic(&mean)));

    /* Each wave's strength times its speed. */
    const real backward = fixed(u - c, c) * (jump.of[P] - rho * c * jump.of[U + d]) / (2 * c * c);
    const real forward = fixed(u + c, c) * (jump.of[P] + rho * c * jump.of[U + d]) / (2 * c * c);
    const real entropy = fabs(u) * (jump.of[RHO] - jump.of[P] / (c * c));
    vector upwinding = {{backward + forward + entropy}};
    upwinding.of[ENERGY] = (backward + forward) * H + entropy * kinetic(&mean);
    for (int k = U; k < U + 3; k++) {
        const real own = k == U + d ? c * (forward - backward) : fabs(u) * rho * jump.of[k];
        upwinding.of[k] = upwinding.of[RHO] * mean.of[k] + own;
        upwinding.of[ENERGY] += own * mean.of[k];
    }

    const vector f_left = euler_flux(left, d), f_right = euler_flux(right, d);
    vector f;
    for (int k = 0; k < VARIABLES; k++)
        f.of[k] = (f_left.of[k] + f_right.of[k] - upwinding.of[k]) / 2;
    return f;
}

/* ---- Reconstructions ------------------------------------------------------------------------- */

static real constant(const real q[5])
{
    return q[2];
}

static real minmod(const real q[5])
{
    const real behind = q[2] - q[1], ahead = q[3] - q[2];
    return q[2] + (behind * ahead <= 0 ? 0 : fabs(behind) < fabs(ahead) ? behind : ahead) / 2;
}

static real van_leer(const real q[5])
{
    const real behind = q[2] - q[1], ahead = q[3] - q[2];
    return q[2] + (behind * ahead <= 0 ? 0 : behind * ahead / (behind + ahead));
}

/* Jiang and Shu (1996). */
static real weno(const real q[5])
{
    static const real linear[3] = {0.1, 0.6, 0.3};
    real sum = 0, weights = 0;
    for (int k = 0; k < 3; k++) {
        /* The parabola with the means of the cells k to k + 2, about the cell 2. */
        const real curvature = q[k] - 2 * q[k + 1] + q[k + 2];
        const real slope = (q[k + 2] - q[k]) / 2 + (real)(1 - k) * curvature;
        const real roughness = 1e-6 + slope * slope + 13 * curvature * curvature / 12;
        const real weight = linear[k] / (roughness * roughness);
        sum += weight * (slope / 2 + curvature / 12);
        weights += weight;
    }
    return q[2] + sum / weights;
}

/* ---- The scheme ------------------------------------------------------------------------------ */

/* Between line[0] and line[1]. */
static vector face_flux(const job *run, const vector *line, int d)
{
    vector left, right;
    for (int k = 0; k < VARIABLES; k++) {
        real from_left[5], from_right[5];
        for (int j = 0; j < 5; j++) {
            from_left[j] = line[j - 2].of[k];
            from_right[j] = line[3 - j].of[k];
        }
        left.of[k] = run->reconstruct(from_left);
        right.of[k] = run->reconstruct(from_right);
    }
    return run->flux(&left, &right, d);
}

/* Adds what the faces along d bring to one line of cells. `line` has room for the ghost cells. */
static void add_line(const job *run, int d, long stride, const vector *state, vector *line,
                     vector *rate)
{
    const int n = run->cells[d];
    const real per_h = n / run->length[d];
    for (int i = -GHOSTS; i < n + GHOSTS; i++)
        line[i] = primitive(&state[(i + GHOSTS * n) % n * stride]);
    vector in = face_flux(run, line - 1, d);
    for (int i = 0; i < n; i++) {
        const vector out = face_flux(run, line + i, d);
        for (int k = 0; k < VARIABLES; k++)
            rate[i * stride].of[k] += (in.of[k] - out.of[k]) * per_h;
        in = out;
    }
}

/* Shu and Osher's form: each stage is a mean of the start and of a step of forward Euler. */
static void take_step(const job *run, vector *state, vector *work)
{
    static const real advanced[] = {1, 1.0 / 4, 2.0 / 3};
    const size_t count = (size_t)run->count;
    vector *const start = work, *const rate = start + count, *const line = rate + count + GHOSTS;
    memcpy(start, state, count * sizeof *state);
    for (size_t stage = 0; stage < sizeof advanced / sizeof *advanced; stage++) {
        memset(rate, 0, count * sizeof *rate);
        for (int d = 0, stride = 1; d < run->dims; stride *= run->cells[d++])
            for (int first = 0; first < run->count; first++)
                if (first / stride % run->cells[d] == 0)
                    add_line(run, d, stride, state + first, line, rate + first);
        for (size_t i = 0; i < count; i++)
            for (int k = 0; k < VARIABLES; k++) {
                const real change = state[i].of[k] - start[i].of[k] + run->dt * rate[i].of[k];
                state[i].of[k] = start[i].of[k] + advanced[stage] * change;
            }
    }
}

/* ---- The job's files ------------------------------------------------------------------------- */

static void demand(int holds, const char *what)
{
    if (holds)
        return;
    fprintf(stderr, "godunov: %s\n", what);
    exit(1);
}

static FILE *open_file(const char *folder, const char *name, const char *mode)
{
    char path[4200];
    snprintf(path, sizeof path, "%s/%s", folder, name);
    FILE *const file = fopen(path, mode);
    demand(file != NULL, "cannot open a file of the job");
    return file;
}

static void read_job(const char *folder, job *run)
{
    FILE *const file = open_file(folder, "job.nml", "r");
    int found = fscanf(file, "%*[^&]&job dims = %d", &run->dims);
    for (int d = 0; d < 3; d++)
        found += fscanf(file, " cells(%*d) = %d, origin(%*d) = %*f, length(%*d) = %lf",
                        &run->cells[d], &run->length[d]);
    found += fscanf(file, " dt = %lf steps = %ld", &run->dt, &run->steps);
    fclose(file);
    demand(found == 9 && run->dims <= 3, "cannot read job.nml");
    run->count = run->cells[0] * run->cells[1] * run->cells[2];
}

static void read_state(const char *folder, const job *run, vector *state)
{
    FILE *const file = open_file(folder, "initial.csv", "r");
    demand(fscanf(file, "%*s") == 0, "initial.csv has no header");
    for (int i = 0; i < run->count; i++) {
        double v[VARIABLES];
        demand(fscanf(file, "%*[^,],%*[^,],%*[^,],%lf,%lf,%lf,%lf,%*[^,],%lf,%*s", &v[RHO], &v[U],
                      &v[U + 1], &v[U + 2], &v[P]) == VARIABLES,
               "initial.csv is short");
        state[i] = conserved(&(vector){{v[0], v[1], v[2], v[3], v[4]}});
    }
    fclose(file);
}

static void write_state(const char *folder, const job *run, const vector *state)
{
    FILE *const file = open_file(folder, "final.csv", "w");
    fputs("rho,u,v,w,p\n", file);
    for (int i = 0; i < run->count; i++) {
        const vector q = primitive(&state[i]);
        for (int k = 0; k < VARIABLES; k++)
            fprintf(file, "%.17g%c", q.of[k], k < P ? ',' : '\n');
    }
    demand(fclose(file) == 0, "cannot write final.csv");
}

int main(int argc, char **argv)
{
    static const struct {
        const char *name;
        reconstruction *reconstruct;
    } choices[] = {
        {"constant", constant}, {"minmod", minmod}, {"van-leer", van_leer}, {"weno", weno}};
    job run = {0};
    for (size_t i = 0; argc == 4 && i < sizeof choices / sizeof *choices; i++)
        if (strcmp(argv[1], choices[i].name) == 0)
            run.reconstruct = choices[i].reconstruct;
    if (run.reconstruct)
        run.flux = strcmp(argv[2], "hllc") == 0 ? hllc : strcmp(argv[2], "roe") == 0 ? roe : NULL;
    demand(run.flux != NULL, "usage: godunov constant|minmod|van-leer|weno hllc|roe FOLDER");

    read_job(argv[3], &run);
    vector *const state = calloc(4 * (size_t)run.count + GHOSTS + GHOSTS, sizeof *state);
    demand(state != NULL, "out of memory");
    read_state(argv[3], &run, state);
    for (long step = 0; step < run.steps; step++)
        take_step(&run, state, state + run.count);
    write_state(argv[3], &run, state);
    free(state);
    return 0;
}
