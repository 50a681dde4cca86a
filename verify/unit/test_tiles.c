/* How a grid is laid out and cut, up to sizes that no test could fill. */
#include "solver/pass.h"
#include "verify/unit/suite.h"

#include <gsl/gsl_rng.h>
#include <stdlib.h>
#include <sys/mman.h>

static int64_t between(const gsl_rng *rng, int64_t low, int64_t high)
{
    return low + (int64_t)gsl_rng_uniform_int(rng, (unsigned long)(high - low + 1));
}

static ecf_layout random_layout(const gsl_rng *rng)
{
    ecf_solver_spec spec = {.order = 2 * (int)between(rng, 1, 4),
                            .grid.dims = (int)between(rng, 1, 3)};
    ecf_team team = {.box.count = {1, 1, 1}};
    for (int d = 0; d < spec.grid.dims; d++) {
        team.box.count[d] = between(rng, spec.order + 1, d == 0 ? 700 : 45);
        spec.grid.cells[d] = team.box.count[d] * between(rng, 1, 2);
    }
    return ecf_layout_make(&spec, &team, 4);
}

static bool reads_ghosts(const ecf_layout *layout, const ecf_box *tile)
{
    for (int d = 0; d < 3; d++)
        if (tile->first[d] < layout->depth[d] ||
            tile->first[d] + tile->count[d] + layout->depth[d] > layout->box.count[d])
            return true;
    return false;
}

static void mark(const ecf_box *whole, const ecf_box *tile, unsigned char *visits)
{
    for (int64_t k = tile->first[2]; k < tile->first[2] + tile->count[2]; k++)
        for (int64_t j = tile->first[1]; j < tile->first[1] + tile->count[1]; j++)
            for (int64_t i = tile->first[0]; i < tile->first[0] + tile->count[0]; i++)
                visits[(k * whole->count[1] + j) * whole->count[0] + i]++;
}

START_TEST(tiles_cover_each_node_once_and_fit_the_scratch)
{
    gsl_rng *const rng = gsl_rng_alloc(gsl_rng_mt19937);
    for (int trial = 0; trial < 200; trial++) {
        const ecf_layout layout = random_layout(rng);
        ck_assert_int_le(ecf_tile_width(&layout), ECF_TILE_WIDTH);
        ecf_tiling tiling;
        ecf_error error;
        assert_ok(ecf_tiling_make(&layout, (int)between(rng, 1, 7), &tiling, &error), &error);
        unsigned char *const visits = calloc((size_t)ecf_box_nodes(&layout.box), 1);
        for (int64_t t = 0; t < tiling.count; t++) {
            const ecf_box *const tile = &tiling.tiles[t];
            ck_assert(tile->first[0] % ECF_TILE_ALIGN == 0 &&
                      tile->count[0] <= ecf_tile_width(&layout));
            ck_assert(layout.dims < 3 || tile->count[1] <= ecf_tile_height(&layout));
            ck_assert(t >= tiling.inner || !reads_ghosts(&layout, tile));
            mark(&layout.box, tile, visits);
        }
        int64_t once = 0;
        for (int64_t n = 0; n < ecf_box_nodes(&layout.box); n++)
            once += visits[n] == 1;
        ck_assert_int_eq(once, ecf_box_nodes(&layout.box));
        free(visits);
        ecf_tiling_free(&tiling);
    }
    gsl_rng_free(rng);
}
END_TEST

START_TEST(a_split_grid_has_work_to_overlap_with_the_exchange)
{
    const ecf_solver_spec spec = {.order = 6, .grid = {.dims = 3, .cells = {128, 128, 128}}};
    const ecf_team team = {.box.count = {128, 128, 64}};
    const ecf_layout layout = ecf_layout_make(&spec, &team, 4);
    ecf_tiling tiling;
    ck_assert_int_eq(ecf_tiling_make(&layout, 1, &tiling, NULL), ECF_OK);
    int64_t inner = 0;
    for (int64_t t = 0; t < tiling.inner; t++)
        inner += ecf_box_nodes(&tiling.tiles[t]);
    ck_assert_int_ge(10 * inner, ecf_box_nodes(&layout.box));
    ecf_tiling_free(&tiling);
}
END_TEST

/* Address space only: a page takes memory when it is first written. */
static void *reserve(size_t bytes)
{
    void *const block = mmap(NULL, bytes, PROT_READ | PROT_WRITE,
                             MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    ck_assert_msg(block != MAP_FAILED, "cannot reserve %zu bytes of address space", bytes);
    return block;
}

/* With ρ = 10 + k/100 in plane k and w = 2, the central difference gives R_ρ = −0.02/h exactly. */
static void fill_last_planes(const ecf_kernels *kernels, ecf_workspace *work,
                             const ecf_input *state, int64_t n)
{
    for (int64_t k = n - 3; k < n; k++)
        for (int64_t j = n - 3; j < n; j++) {
            ecf_node nodes[24];
            for (int i = 0; i < 24; i++)
                nodes[i] = (ecf_node){10 + (double)k / 100, {0, 0, 2}, 300};
            ck_assert_int_eq(kernels->write(work, state, &(ecf_segment){n - 24, j, k, 24}, nodes),
                             -1);
        }
}

START_TEST(a_stage_works_past_two_to_the_32_nodes)
{
    const int64_t n = 1664;
    ecf_gas *gas;
    ecf_flux *flux;
    ck_assert_int_eq(ecf_gas_create(&(ecf_gas_spec){0}, &gas, NULL), ECF_OK);
    ck_assert_int_eq(ecf_flux_create(&(ecf_flux_spec){.name = "keep"}, &flux, NULL), ECF_OK);
    const ecf_solver_spec spec = {.gas = gas,
                                  .flux = flux,
                                  .order = 2,
                                  .grid = {.dims = 3, .cells = {n, n, n}, .length = {1, 1, 1}}};
    const ecf_kernels *const kernels = &ecf_solver_kernels_baseline;
    const ecf_layout layout = ecf_layout_make(&spec, NULL, kernels->lanes);
    const size_t slots = (size_t)ecf_layout_slots(&layout);
    ck_assert_uint_gt(slots, UINT32_MAX);

    ecf_workspace *const work = reserve(kernels->workspace_size(&spec, &layout));
    kernels->prepare(work, &spec, &layout);
    const ecf_pass pass = {.input = {.base = reserve(5 * slots * sizeof(double)),
                                     .guess = reserve(slots * sizeof(float))},
                           .own = 1,
                           .out = reserve(5 * slots * sizeof(double))};
    fill_last_planes(kernels, work, &pass.input, n);
    ecf_tally tally = {.fault.number = ECF_NO_FAULT};
    kernels->stage(work, &pass, &(ecf_box){{n - 16, n - 2, n - 2}, {8, 1, 1}}, &tally);
    ck_assert_int_eq(tally.fault.number, ECF_NO_FAULT);
    /* ρ is near 27 and its difference 0.02, which costs three digits. */
    assert_near(pass.out[((n - 2) * n + n - 2) * 5 * n + n - 16], -0.02 * (double)n, 1e-10);
    ecf_flux_free(flux);
    ecf_gas_free(gas);
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests;
    Suite *const suite = suite_with_case("tiles", &tests);
    tcase_add_test(tests, tiles_cover_each_node_once_and_fit_the_scratch);
    tcase_add_test(tests, a_split_grid_has_work_to_overlap_with_the_exchange);
    tcase_add_test(tests, a_stage_works_past_two_to_the_32_nodes);
    return suite;
}
