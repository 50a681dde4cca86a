/* A gate is one row of a table: a case, a quantity, a limit with its reason, and a plot. It is
 * checked once for each of its gases, fluxes and variants. Checks are independent of each other,
 * and run side by side. */
#ifndef ECF_VERIFY_GATE_H
#define ECF_VERIFY_GATE_H

#include "base/format.h"
#include "flux/flux.h"

enum {
    ECF_GRIDS_MAX = 8,
    ECF_CURVE_MAX = 64,
    ECF_RIVALS_MAX = 4,
    ECF_PROFILES_MAX = 3
};

typedef enum {
    ECF_AT_MOST,
    ECF_AT_LEAST,
    ECF_OF_ORDER /* the errors of the curve fall at the design order */
} ecf_bound;

/* What the points of a check's curve are. */
typedef enum {
    ECF_NO_CURVE,
    ECF_ERROR_BY_CELLS,
    ECF_ERROR_BY_STEPS,
    ECF_DRIFT_BY_TIME,
    ECF_RATE_BY_CFL
} ecf_plot;

/* Whose place a user's gas or flux may take. With a user's gas, no gate runs on another. So a
 * gate that takes the user's flux takes the user's gas with it, unless it needs "perfect". */
enum {
    ECF_ANY_GAS = 1 << 0,
    ECF_ANY_FLUX = 1 << 1,        /* but one that claims entropy stability */
    ECF_ANY_STABLE_FLUX = 1 << 2, /* one that does */
    ECF_ANY_TRANSPORT = 1 << 3    /* its measure makes the law from `users_transport` */
};

/* The run that a gate makes. A zero member means the case's default. */
typedef struct {
    const char *flow; /* the name of a case */
    int dims, order;
    int64_t cells[3];
    int64_t refinements[ECF_GRIDS_MAX]; /* cells a direction, or steps; ends at a zero */
    double dt, cfl, end_time;
    int64_t steps;
    ecf_integrator integrator;
    ecf_evolve evolve;
    ecf_dissipation dissipation;
    bool relaxation;
} ecf_trial_spec;

/* What the user says of the gas, and where to try it. A zero member was not given. */
typedef struct {
    double accuracy; /* relative, of a table's p, e and s */
    double rho[2], T[2];
    double mach; /* the largest component of a velocity, over the speed of sound */
} ecf_declared;

typedef struct ecf_check ecf_check;

/* Records values or curve points in the check. An error fails the check, with its message. */
typedef ecf_status ecf_measure_fn(ecf_check *check, ecf_error *error);

/* A row states only what differs: a member that it leaves zero is that of the row it is `like`, or
 * else of its group's default row. The exception is a limit, which goes with its reason: a row that
 * gives a reason inherits no limit of any kind, so that a limit of zero stays zero. */
typedef struct ecf_gate {
    const char *name; /* within its group */
    const struct ecf_gate *like;
    const char *quantity;
    ecf_measure_fn *measure;
    const void *data; /* for `measure`, where several gates share it */
    ecf_trial_spec setup;

    /* Words between spaces, or "" for none.
     *   gases     EOS of nitrogen; FLUID+EOS; "perfect" (constant cp); or "general-EOS", which
     *             hides the closed forms and so takes the path of a plug-in gas
     *   fluxes    NAME, or NAME+MASS_FLUX
     *   variants  "order-N", "rk3", "rk4", "upwind" and "shock" change the setup; any other is for
     * `measure` */
    const char *gases, *fluxes, *variants;

    unsigned takes;     /* ECF_ANY_GAS and the like */
    unsigned claims;    /* the traits that a user's flux must claim to be taken */
    const char *except; /* built-in fluxes that have a gate of their own instead */

    ecf_plot plot;
    ecf_bound bound;
    double limit;      /* for ECF_OF_ORDER the design order; zero is the setup's, less one with
                          dissipation */
    bool or_higher;    /* an order above the design order passes too */
    bool may_be_exact; /* a scheme that solves the case needs no other case to show its order */
    double differenced_limit; /* if not zero, for a gas whose derivatives are finite differences */
    struct {
        double factor, power;
    } inexact; /* a declared accuracy raises an upper limit to factor * accuracy^power */
    const char *reason;
    const char *known_limit; /* why the method misses this limit; meeting it is then a failure */
    double known_order; /* if not zero, only a user's gas may show that limit, down to this order */
    const char *figure; /* gates of a group that name the same one are drawn together */
    const char *ordinate; /* the label of its y axis, if not the plot's own */
} ecf_gate;

typedef struct {
    const char *name, *title;
    const ecf_gate *gates;
    size_t count;
    const ecf_gate *defaults; /* or NULL */
    bool unwaivable;          /* the other groups rest on it */
} ecf_gate_group;

#define ECF_GATES(table) .gates = (table), .count = ECF_COUNT(table)

/* A row with all that it inherits. A list of words that is empty comes back as NULL. */
ecf_gate ecf_gate_at(const ecf_gate_group *group, size_t index);

typedef enum {
    ECF_FAILED,
    ECF_PASSED,
    ECF_KNOWN_LIMIT,
    ECF_WAIVED /* by the user: it ran, and counts neither way */
} ecf_verdict;

/* The curve of a built-in flux, drawn beside a check's own and not judged. */
typedef struct {
    const char *flux;
    double y[ECF_GRIDS_MAX]; /* at the check's x */
} ecf_rival;

/* A picture of what a check saw, such as a tube's density along x. It is drawn and not judged. */
typedef struct {
    const char *abscissa, *ordinate; /* labels that outlive the check */
    bool log, has_exact;             /* the first is of the ordinate */
    size_t count;                    /* zero for no picture */
    double x[ECF_CURVE_MAX], y[ECF_CURVE_MAX], exact[ECF_CURVE_MAX];
} ecf_check_profile;

struct ecf_check {
    /* What to check. The name is GROUP/GATE/GAS/FLUX/TRANSPORT/VARIANT, less the parts that it
     * lacks. */
    const ecf_gate_group *group;
    const ecf_gate *gate;
    char name[320], gas_name[96], flux_name[96], transport_name[48], variant[32];
    bool users_gas, users_flux, differenced;
    const char *users_transport; /* the name or path of the user's law, or NULL */
    ecf_declared declared;
    ecf_trial_spec setup; /* `measure` leaves in it what it ran, for the record */
    const ecf_gas *gas;   /* these two live while `measure` runs */
    const ecf_flux *flux;
    struct ecf_owned *owned;
    struct ecf_outside *outside; /* the user's solver, if it runs in place of ours */
    const char *waiver;          /* the user's reason to waive it, or NULL */

    /* What was found. */
    size_t recorded;
    double value;
    double limit;       /* if `measure` sets it, it replaces the gate's */
    char detail[1280];  /* where the worst value arose, or the error */
    char covered[1536]; /* lines from ecf_check_cover */
    size_t points;
    double x[ECF_CURVE_MAX], y[ECF_CURVE_MAX];
    bool at_floor[ECF_CURVE_MAX];
    ecf_rival rivals[ECF_RIVALS_MAX]; /* as many as have a flux */
    double energy_offset, switch_threshold, seconds;
    ecf_check_profile profiles[ECF_PROFILES_MAX];
    ecf_verdict verdict, unwaived_verdict;
    bool done;

    /* For ECF_OF_ORDER, `measure` may set these. Either flag passes with no order, if three or
     * more errors are all at the floor; otherwise it is cleared, and the order is judged. */
    double floor;         /* errors at or under it are not fitted; zero is ECF_DEFAULT_FLOOR */
    bool exact;           /* the scheme solves the case, and another must carry the order */
    bool within_accuracy; /* the floor is what the gas's declared accuracy allows */
};

/* Keeps the worst value so far, and NaN is the worst of all. True if this one was kept. */
bool ecf_check_record(ecf_check *check, double value);

/* Sets the detail, after a record that was kept. */
void ecf_check_explain(ecf_check *check, const char *format, ...) ECF_PRINTF(2, 3);

/* Adds a sentence on what the check covered or left out. A run's verdict gives each distinct
 * sentence once, so word it alike for alike checks. */
void ecf_check_cover(ecf_check *check, const char *format, ...) ECF_PRINTF(2, 3);

void ecf_check_add_point(ecf_check *check, double x, double y);

/* Hands over an object, which is released when `measure` returns, or at once on failure. A NULL
 * object is taken as a failed allocation. */
ecf_status ecf_check_own(ecf_check *check, void *object, void (*release)(void *object),
                         ecf_error *error);

/* Zeroed memory that the check owns, or NULL. */
void *ecf_check_allocate(ecf_check *check, size_t count, size_t size);

/* Releases what the check owns, newest first. */
void ecf_check_release(ecf_check *check);

/* The gate's limit, or the design order. */
double ecf_check_limit(const ecf_check *check);

/* Why the limit is what it is. */
ecf_string ecf_check_reason(const ecf_check *check);

/* The known limit that this check may show, or NULL. */
const char *ecf_check_known_limit(const ecf_check *check);

/* Sets the verdict. A check that recorded nothing, or NaN, fails. */
void ecf_check_judge(ecf_check *check);

/* "pass", "fail", "known limit" or "waived". */
const char *ecf_verdict_name(ecf_verdict verdict);

/* The greater of the two, or NaN if either is. fmax would drop the NaN. */
double ecf_worst(double a, double b);

#endif
