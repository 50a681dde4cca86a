/* The root of a rising function of a positive variable, to the last bit or two. Newton steps find
 * a bracket, and GSL's Brent solver closes it. GSL's error handler is never reached. */
#ifndef ECF_THERMO_ROOT_H
#define ECF_THERMO_ROOT_H

typedef struct {
    double value, slope; /* NaN where the function is not defined */
} ecf_residual;

typedef struct {
    ecf_residual (*residual)(void *context, double x);
    void *context;
    double lowest, highest; /* the search stays strictly between; 0 < lowest */
} ecf_root_problem;

typedef enum {
    ECF_ROOT_FOUND,
    ECF_ROOT_TOO_LOW,  /* the function is still positive at `lowest` */
    ECF_ROOT_TOO_HIGH, /* it is still negative at `highest` */
    ECF_ROOT_TURNED,   /* it stops rising before it reaches zero */
    ECF_ROOT_UNDEFINED /* it stops being finite before it reaches zero */
} ecf_root_outcome;

/* The root on the rising branch through `start`. The last call of the function is at the root, or
 * else near where the search ended, so the context may keep what it computed there. */
ecf_root_outcome ecf_root_near(const ecf_root_problem *problem, double start);

/* The lowest or highest root of a function with a loop, such as an isotherm: backs away from
 * `start` until the function rises and the root lies ahead, then goes on as above. */
ecf_root_outcome ecf_root_from_below(const ecf_root_problem *problem, double start);
ecf_root_outcome ecf_root_from_above(const ecf_root_problem *problem, double start);

/* The root of any function, rising or not, whose sign differs at `lowest` and `highest`. The slope
 * may be given as zero. TOO_LOW means that it is positive at both, and TOO_HIGH negative. */
ecf_root_outcome ecf_root_between(const ecf_root_problem *problem);

#endif
