/* The summation-by-parts operators of Diener, Dorband, Schnetter and Tiglio, J. Sci. Comput. 32,
 * 109 (2007), with diagonal norms. Those of Mattsson and Nordström are better known, but at order 8
 * theirs has a spectral radius of 124 against 2.4.
 *
 * Q + Qᵀ = diag(−1, 0, …, 0, 1). Among the first few nodes, the closure, Q is a dense block. Every
 * other pair has its central coefficient. The high face is the mirror image of the low one. */
#ifndef ECF_GRID_CLOSURE_H
#define ECF_GRID_CLOSURE_H

enum {
    ECF_REACH_MAX = 4,
    ECF_CLOSURE_MAX = 8
};

typedef struct {
    double central[ECF_REACH_MAX];  /* the a_k of φ′ ≈ Σ a_k (φ(i+k) − φ(i−k))/h */
    int closure;                    /* its number of nodes */
    double weight[ECF_CLOSURE_MAX]; /* H on an even grid, in spacings */
    double pair[ECF_CLOSURE_MAX][ECF_CLOSURE_MAX]; /* Q_ij for i < j */

    /* Spectral radii, in the interior and with a closure: of sound in c/h, and of diffusion, with
     * its narrow term, in ν/h². */
    struct {
        double interior, closure;
    } sound, diffusion;
} ecf_operator;

/* The operator of order 2·reach. */
const ecf_operator *ecf_operator_of(int reach);

#endif
