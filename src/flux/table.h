/* The built-in fluxes. A new one is a file that defines ecf_kernel_ID, and a line here.
 * A name that ends in N is a family, with the number of series terms in place of the N. */

/* clang-format off */
#define EC ECF_CONSERVES_ENTROPY
#define PERFECT_EC ECF_CONSERVES_PERFECT_GAS_ENTROPY
#define PEP ECF_KEEPS_PRESSURE_EQUILIBRIUM
#define NEAR_PEP ECF_NEAR_PRESSURE_EQUILIBRIUM
#define RATIOS ECF_NEEDS_POSITIVE_ENERGY

/*       id       name       traits        summary */
ECF_FLUX(ec,      "ec",      EC,           "entropy-conservative for any gas, with a pole at equal temperatures (Aiello et al.)")
ECF_FLUX(ec_dg,   "ec-dg",   EC | PEP,     "entropy-conservative for any gas, with no pole (KEEP-DG of Klein et al.)")
ECF_FLUX(ranocha, "ranocha", PERFECT_EC | PEP | RATIOS, "entropy-conservative for a calorically perfect gas (Ranocha)")
ECF_FLUX(aec,     "aecN",    PEP | RATIOS, "aec0, aec1, ...: tends to ranocha, with no logarithm (De Michele and Coppola)")
ECF_FLUX(keep,    "keep",    0,            "arithmetic means (Kuya et al.)")
ECF_FLUX(keep_n,  "keepN",   RATIOS,       "keep1, keep2, ...: keep with series corrections (Tamaki et al.)")
ECF_FLUX(keep_pe, "keep-pe", PEP,          "keep with pressure equilibrium (Shima et al.)")
ECF_FLUX(ec_nodal, "ec-nodal", EC | PEP,   "entropy-conservative for any gas, with no pole, from the nodes' values alone")
ECF_FLUX(apec,    "apec",    PEP | NEAR_PEP, "near pressure equilibrium for any gas (Terashima et al.)")

#undef EC
#undef PERFECT_EC
#undef PEP
#undef NEAR_PEP
#undef RATIOS
/* clang-format on */
