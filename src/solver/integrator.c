#include "solver/integrator.h"

static const ecf_method rk4 = {
    .name = "rk4",
    .stages = 4,
    .stage = {{.a = 0, .c = 0, .b = 1.0 / 6, .own = 1},
              {.a = 1.0 / 2, .c = 1.0 / 2, .b = 1.0 / 3, .own = 1},
              {.a = 1.0 / 2, .c = 1.0 / 2, .b = 1.0 / 3, .own = 1},
              {.a = 1, .c = 1, .b = 1.0 / 6, .own = 1.0 / 6, .mix = {1.0 / 6, 1.0 / 3, 1.0 / 3}}},
    .imaginary_limit = 2.8284271247461903, /* 2√2 */
};

/* Wray's γ = (8/15, 5/12, 3/4) and ζ = (0, −17/60, −5/12), summed from the start of the step:
 * the third stage is at U + dt (R₁/4 + 5R₂/12), and the step is U + dt (R₁/4 + 3R₃/4). */
static const ecf_method rk3 = {
    .name = "rk3",
    .stages = 3,
    .stage = {{.a = 0, .c = 0, .b = 1.0 / 4, .own = 1},
              {.a = 8.0 / 15, .c = 8.0 / 15, .b = 0, .own = 5.0 / 12, .mix = {1.0 / 4}},
              {.a = 1, .c = 2.0 / 3, .b = 3.0 / 4, .own = 3.0 / 4, .mix = {1.0 / 4}}},
    .imaginary_limit = 1.7320508075688772, /* √3 */
};

const ecf_method *ecf_method_of(ecf_integrator integrator)
{
    return integrator == ECF_RK3 ? &rk3 : &rk4;
}
