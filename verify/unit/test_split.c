/* The ways in which a grid is cut: among ranks, and into slabs. */
#include "base/error.h"
#include "mpi/split.h"
#include "store/checksum.h"
#include "store/grid_file.h"
#include "store/slabs.h"
#include "verify/unit/suite.h"

#include <stdlib.h>

static ecf_error error;

static void mark(char *marks, const ecf_box *whole, const ecf_box *box)
{
    for (int64_t k = box->first[2]; k < box->first[2] + box->count[2]; ++k)
        for (int64_t j = box->first[1]; j < box->first[1] + box->count[1]; ++j)
            for (int64_t i = box->first[0]; i < box->first[0] + box->count[0]; ++i)
                ++marks[(k * whole->count[1] + j) * whole->count[0] + i];
}

static void check_neighbours(const ecf_split *split, const ecf_grid *grid, int rank)
{
    const ecf_box box = ecf_split_box(split, grid, rank);
    for (int d = 0; d < grid->dims; ++d) {
        const int upper = ecf_split_neighbour(split, rank, d, +1);
        const ecf_box next = ecf_split_box(split, grid, upper);
        ck_assert_int_eq(ecf_split_neighbour(split, upper, d, -1), rank);
        ck_assert_int_eq(next.first[d], (box.first[d] + box.count[d]) % grid->cells[d]);
        ck_assert_int_eq(next.first[(d + 1) % 3], box.first[(d + 1) % 3]);
        ck_assert_int_eq(next.first[(d + 2) % 3], box.first[(d + 2) % 3]);
        ck_assert_int_ge(box.count[d], 4);
    }
}

#define SPEC(box, accuracy) (&(ecf_solver_spec){.grid = *(box), .order = (accuracy)})

static const ecf_grid grids[] = {
    {.dims = 1, .cells = {50021}},
    {.dims = 2, .cells = {20011, 9}},
    {.dims = 2, .cells = {211, 301}},
    {.dims = 3, .cells = {53, 47, 29}},
};

START_TEST(the_slabs_of_all_ranks_cover_each_node_once)
{
    const ecf_grid *const grid = &grids[_i];
    const ecf_box whole = ecf_grid_box(grid);
    for (int ranks = 1; ranks <= 12; ++ranks) {
        ecf_split split;
        assert_ok(ecf_split_choose(SPEC(grid, 8), ranks, NULL, &split, &error), &error);
        char *const marks = calloc((size_t)ecf_box_nodes(&whole), 1);
        for (int rank = 0; rank < ranks; ++rank) {
            check_neighbours(&split, grid, rank);
            const ecf_box box = ecf_split_box(&split, grid, rank);
            const ecf_slabs slabs = ecf_slabs_of(&box);
            for (int64_t index = 0; index < slabs.count; ++index) {
                const ecf_box slab = ecf_slab_at(&slabs, index);
                ck_assert_int_le(ecf_box_nodes(&slab), (int64_t)slabs.largest);
                mark(marks, &whole, &slab);
            }
        }
        int64_t once = 0;
        for (int64_t i = 0; i < ecf_box_nodes(&whole); ++i)
            once += marks[i] == 1;
        free(marks);
        ck_assert_int_eq(once, ecf_box_nodes(&whole));
    }
}
END_TEST

START_TEST(z_is_cut_first_and_then_y)
{
    const ecf_grid cube = {.dims = 3, .cells = {128, 128, 128}};
    ecf_split split;
    assert_ok(ecf_split_choose(SPEC(&cube, 6), 2, NULL, &split, &error), &error);
    ck_assert(split.parts[0] == 1 && split.parts[1] == 1 && split.parts[2] == 2);
    ck_assert_int_eq(ecf_split_halo_nodes(&split, SPEC(&cube, 6), 2),
                     98304); /* 2 × 3 planes of 128² */
    assert_ok(ecf_split_choose(SPEC(&cube, 6), 16, NULL, &split, &error), &error);
    ck_assert(split.parts[0] == 1 && split.parts[1] == 4 && split.parts[2] == 4);
}
END_TEST

START_TEST(an_impossible_split_is_refused)
{
    const ecf_grid grid = {.dims = 2, .cells = {16, 16}};
    ecf_split split;
    ck_assert_int_eq(ecf_split_choose(SPEC(&grid, 8), 5, NULL, &split, &error), ECF_INVALID);
    assert_contains(error.message, "among 5 ranks");
    ck_assert_int_eq(ecf_split_choose(SPEC(&grid, 8), 5, (int64_t[]){1, 5, 0}, &split, &error),
                     ECF_INVALID);
    assert_contains(error.message, "4 is the most");
    ck_assert_int_eq(ecf_split_choose(SPEC(&grid, 8), 3, (int64_t[]){2, 2, 0}, &split, &error),
                     ECF_INVALID);
    assert_contains(error.message, "4 parts, but this run has 3 ranks");
    ck_assert_int_eq(ecf_split_choose(SPEC(&grid, 8), 2, (int64_t[]){2, 0, 0}, &split, &error),
                     ECF_INVALID);
    assert_contains(error.message, "2 directions");
}
END_TEST

/* At order 6 the closure has 6 nodes, and their partners reach 3 farther. */
START_TEST(a_part_at_a_face_holds_its_closure)
{
    const ecf_boundaries walls = {.face[2] = {{.kind = ECF_SLIP}, {.kind = ECF_OPEN}}};
    ecf_solver_spec spec = {
        .grid = {.dims = 3, .cells = {16, 16, 17}}, .order = 6, .boundaries = &walls};
    ecf_split split;
    assert_ok(ecf_split_choose(&spec, 2, NULL, &split, &error), &error);
    ck_assert_int_eq(split.parts[2], 1);
    ck_assert_int_eq(ecf_split_choose(&spec, 2, (int64_t[]){1, 1, 2}, &split, &error), ECF_INVALID);
    assert_contains(error.message, "9 cells along z (for the closure at a face)");
    spec.grid.cells[2] = 18;
    assert_ok(ecf_split_choose(&spec, 2, (int64_t[]){1, 1, 2}, &split, &error), &error);
}
END_TEST

static uint64_t checksum_at(const ecf_box *whole, int64_t plane, double first, double second)
{
    ecf_checksum sum = {0};
    ecf_checksum_box(&sum, 5, whole, &(ecf_box){{0, 0, plane}, {2, 1, 1}},
                     (double[]){first, second});
    return ecf_checksum_total(&sum, NULL);
}

START_TEST(indices_hold_past_32_bits)
{
    const ecf_box whole = {.count = {4096, 4096, 4096}};
    const ecf_slabs slabs = ecf_slabs_of(&whole);
    ck_assert_int_eq(slabs.count * (int64_t)slabs.largest, INT64_C(1) << 36);
    ck_assert_int_eq(ecf_slab_at(&slabs, slabs.count - 1).first[2], 4096 - 4096 / slabs.count);

    ecf_split split;
    const ecf_grid line = {.dims = 1, .cells = {INT64_C(3) << 32}};
    assert_ok(ecf_split_choose(SPEC(&line, 4), 3, NULL, &split, &error), &error);
    ck_assert_int_eq(ecf_split_box(&split, &line, 2).first[0], INT64_C(1) << 33);

    /* Planes 0 and 256 are 2³² nodes apart. */
    ck_assert_uint_ne(checksum_at(&whole, 0, 1, 2), checksum_at(&whole, 256, 1, 2));
    ck_assert_uint_ne(checksum_at(&whole, 0, 1, 2), checksum_at(&whole, 0, 2, 1));
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests;
    Suite *const suite = suite_with_case("split", &tests);
    tcase_add_loop_test(tests, the_slabs_of_all_ranks_cover_each_node_once, 0, ECF_COUNT(grids));
    tcase_add_test(tests, z_is_cut_first_and_then_y);
    tcase_add_test(tests, an_impossible_split_is_refused);
    tcase_add_test(tests, a_part_at_a_face_holds_its_closure);
    tcase_add_test(tests, indices_hold_past_32_bits);
    return suite;
}
