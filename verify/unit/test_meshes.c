/* The readers of VTK, Tecplot and XDMF. */
#include "fields/precision.h"
#include "fields/read.h"
#include "verify/unit/meshes.h"
#include "verify/unit/programs.h"
#include "verify/unit/suite.h"

#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* ---- Files that are right -------------------------------------------------------------------- */

/* ρ = 1 + x + 2y + 3z on the unit box. Either quadrature is exact for it. */
static void assert_holds_the_flow(const char *path)
{
    const char *const name = strrchr(path, '/') + 1;
    const int dims = strstr(name, "d-")[-1] - '0';
    /* VTK prints floats to 6 digits, and doubles to 11. It cuts a mesh into pieces of floats. */
    const double tolerance = strstr(name, "-f4-") || strstr(name, ".pvtu") ? 5e-5 : 1e-9;
    ecf_field_file file;
    ecf_error error;
    assert_ok(ecf_field_file_read(path, (ecf_column_names){0}, &file, &error), &error);
    double volume = 0, mass = 0, gap = 0;
    for (size_t i = 0; i < file.count; i++) {
        double v[ECF_FIELD_COLUMNS];
        ecf_field_file_values(&file, i, v);
        const double rho = 1 + v[0] + 2 * v[1] + 3 * v[2];
        gap += fabs(v[ECF_COLUMN_OF_RHO] - rho) + fabs(v[ECF_COLUMN_OF_P] - 2 * rho);
        for (int d = 0; d < 3; d++)
            gap += fabs(v[ECF_COLUMN_OF_U + d] - v[d]);
        volume += v[ECF_COLUMN_OF_WEIGHT];
        mass += v[ECF_COLUMN_OF_WEIGHT] * v[ECF_COLUMN_OF_RHO];
    }
    ck_assert_msg(gap <= tolerance * (double)file.count && fabs(volume - 1) <= tolerance &&
                      fabs(mass - (1 + dims * (dims + 1) / 4.0)) <= tolerance,
                  "%s: the values are off by %g, with the volume %.12g and the mass %.12g", name,
                  gap, volume, mass);
    ck_assert_msg(file.cells.dims == dims && file.cells.hold_values == !!strstr(name, "-cells"),
                  "%s: its cells are misread", name);
    if (strncmp(name, "vtk", 3) == 0 || strstr(name, "series"))
        ck_assert_msg(file.time == 0.25, "%s has the time %g", name, file.time);
    ecf_field_file_free(&file);
}

START_TEST(every_file_holds_the_flow)
{
    glob_t files = mesh_files(mesh_folder());
    ck_assert_uint_ge(files.gl_pathc, 20);
    for (size_t i = 0; i < files.gl_pathc; i++)
        assert_holds_the_flow(files.gl_pathv[i]);
    globfree(&files);
}
END_TEST

static ecf_status read_text(const char *text, ecf_field_request request, ecf_field_file *file,
                            ecf_error *error)
{
    return ecf_field_file_read_as(write_file(scratch_path("f"), text), &request, file, error);
}

#define ARRAY(name, values)                                                                        \
    "<DataArray type='Float64' Name='" name "' format='ascii'>" values "</DataArray>"
#define STATE ARRAY("rho", "1 2") ARRAY("u", "3 4") ARRAY("p", "5 6")
#define IMAGE_WITH(attributes, extent, content)                                                    \
    "<VTKFile type='ImageData' " attributes ">\n<ImageData>\n<Piece Extent='" extent               \
    "'>\n" content "</Piece></ImageData></VTKFile>"
#define IMAGE(arrays) IMAGE_WITH("", "0 1 0 0 0 0", "<PointData>" arrays "</PointData>")

START_TEST(the_user_renames_and_skips_arrays)
{
    static const char *const texts[] = {
        IMAGE(ARRAY("q.r", "1 2") ARRAY("u", "3 4") ARRAY("t", "5 6") ARRAY("rho", "7 8")),
        "VARIABLES = x q.r u t rho\nZONE I=2\n0 1 3 5 7\n1 2 4 6 8\n",
        "x,q.r,u,t,rho\n0,1,3,5,7\n1,2,4,6,8\n"};
    const ecf_field_request request = {.renames = {ARGS("q.r = rho", "t=T", "rho=-"), 3}};
    ecf_field_file file;
    ecf_error error;
    assert_ok(read_text(texts[_i], request, &file, &error), &error);
    assert_near(file.of[ECF_COLUMN_OF_RHO][1], 2, 0);
    assert_near(file.of[ECF_COLUMN_OF_T][1], 6, 0);
    ecf_field_file_free(&file);
}
END_TEST

START_TEST(a_series_gives_the_nearest_time)
{
    ecf_field_file file;
    ecf_error error;
    const ecf_field_request request = {.has_time = true, .time = 0.02, .scales.time = 0.01};
    assert_ok(read_text("VARIABLES = x rho p\nZONE I=1 SOLUTIONTIME=1\n0 10 1\n"
                        "ZONE I=1 SOLUTIONTIME=2\n0 20 1\nZONE I=1 SOLUTIONTIME=3\n0 30 1\n",
                        request, &file, &error),
              &error);
    ck_assert_uint_eq(file.count, 1);
    assert_near(file.of[ECF_COLUMN_OF_RHO][0], 20, 0);
    assert_near(file.time, 0.02, 1e-17);
    ecf_field_file_free(&file);
}
END_TEST

START_TEST(the_digits_are_told_from_the_values)
{
    double exact[40], single[40], printed[40], round[40];
    for (int i = 0; i < 40; i++) {
        exact[i] = 3 + sin(i);
        single[i] = (float)exact[i];
        printed[i] = rint(1e5 * exact[i]) / 1e5;
        round[i] = 1 + i / 8.0;
    }
    assert_near(ecf_rounding_of(exact, 40), 0, 0);
    assert_near(ecf_rounding_of(single, 40), 0x1p-24, 0);
    assert_near(ecf_rounding_of(printed, 40), 5e-6, 1e-20);
    assert_near(ecf_rounding_of(round, 8), 0, 0);
}
END_TEST

/* ---- Files that are wrong -------------------------------------------------------------------- */

#define LEGACY "# vtk DataFile Version 3.0\ntitle\nASCII\nDATASET "
#define TRIANGLE LEGACY "UNSTRUCTURED_GRID\nPOINTS 3 float\n0 0 0 1 0 0 0 1 0\n"
#define SCALARS "\nPOINT_DATA 3\nSCALARS rho float\n1 1 1\nSCALARS p float\n1 1 1\n"
#define BINARY(attributes, extent, base64)                                                         \
    IMAGE_WITH(attributes, extent,                                                                 \
               "<PointData><DataArray type='Float64' Name='rho' format='binary'>" base64           \
               "</DataArray></PointData>")
#define ZLIB "compressor='vtkZLibDataCompressor'"
#define TECPLOT "VARIABLES = x y rho p\nZONE "
#define XDMF(item)                                                                                 \
    "<Xdmf><Domain><Grid><Topology Type='2DCoRectMesh' Dimensions='1 2'/>"                         \
    "<Geometry Type='ORIGIN_DXDY'><DataItem Dimensions='2'>0 0</DataItem>"                         \
    "<DataItem Dimensions='2'>1 1</DataItem></Geometry>\n<Attribute Name='rho'>" item              \
    "</Attribute></Grid></Domain></Xdmf>"

static const char *const refusals[][2] = {
    {"", "is empty"},
    {"#!TDV112", "Tecplot's binary format"},
    {"\x1f\x8b\x08", "gzip"},

    {LEGACY "POLYDATA\n", "line 4: a DATASET of the kind 'POLYDATA' is not read"},
    {LEGACY "UNSTRUCTURED_GRID\nPOINTS 4000000000 float\n", "the limit is 134217728"},
    {LEGACY "UNSTRUCTURED_GRID\nPOINTS 100000000 float\n0 0 0\n", "line 5: POINTS is cut short"},
    {LEGACY "STRUCTURED_POINTS\nDIMENSIONS 1000 1000 1000\n", "the limit is 134217728"},
    {LEGACY "STRUCTURED_POINTS\nDIMENSIONS 512 512 512\nPOINT_DATA 134217728\n", "has no rho"},
    {TRIANGLE "CELLS 1 4\n3 0 1 3\nCELL_TYPES 1\n5" SCALARS, "cell 0 has the point 3"},
    {TRIANGLE "CELLS 1 4\n3 0 1 1\nCELL_TYPES 1\n5" SCALARS, "cell 0 from 0 has no volume"},
    {TRIANGLE "CELLS 1 4\n3 0 1 2\nCELL_TYPES 1\n9" SCALARS, "has 3 points, and its type has 4"},
    {TRIANGLE "CELLS 1 4\n3 0 1 2\nCELL_TYPES 1\n21" SCALARS, "VTK's type 21"},
    {TRIANGLE "CELLS 1 4\n9 0 1 2\nCELL_TYPES 1\n5" SCALARS, "does not lie within"},
    {TRIANGLE "CELLS 1 4\n3 0 1 2" SCALARS, "lacks its 1 cells"},
    {TRIANGLE "POINT_DATA 4\n", "line 7: POINT_DATA has 4 values, and the mesh has 3"},
    {TRIANGLE SCALARS "1\n", "the array before it may be too long"},

    {"<VTKFile type='Collection'><Collection/></VTKFile>", "of the type 'Collection' is not read"},
    {"<VTKFile type='PImageData'><PImageData><Piece Source='gone.vti'/></PImageData></VTKFile>",
     "gone.vti"},
    {"<VTKFile type='PImageData'><PImageData><Piece Source='f'/></PImageData></VTKFile>",
     "a piece must be of the type ImageData"},
    {"<!DOCTYPE VTKFile [<!ENTITY a 'aaaa'><!ENTITY b '&a;&a;'>]><VTKFile type='&b;'/>",
     "the entity 'a' is not expanded"},
    {"<!DOCTYPE Xdmf [<!ENTITY a SYSTEM 'f'>]><Xdmf>&a;</Xdmf>", "the entity 'a' is not expanded"},
    {"<!DOCTYPE Xdmf SYSTEM 'Xdmf.dtd'><Xdmf>&a;</Xdmf>", "the entity 'a' is not expanded"},
    {IMAGE(ARRAY("rho", "1")), "line 4: rho is cut short"},
    {IMAGE(ARRAY("rho", "1 2 3")), "more than the mesh's 2 values"},
    {IMAGE(STATE ARRAY("Density", "1 3")), "gives rho twice"},
    {IMAGE(ARRAY("rho", "1 2") ARRAY("p [bar]", "1 2")), "must be in Pa"},
    {IMAGE_WITH("", "0 1 0 0 0 0",
                "<PointData>" ARRAY("u", "1 2") "</PointData><CellData>" ARRAY("rho", "1")
                    ARRAY("p", "1") "</CellData>"),
     "some of the state is on the points and some on the cells"},
    {IMAGE_WITH("", "0 999 0 999 0 999", ""), "the limit is 134217728"},
    {BINARY("", "0 1 0 0 0 0", "/////w=="), "says that it has 4294967295 bytes"},
    {BINARY("", "0 1 0 0 0 0", "EAAAAA==AAAAAAAAAAAAAAAAAAA*AA=="), "not base64"},
    {BINARY("compressor='vtkLZ4DataCompressor'", "0 1 0 0 0 0", "AAAA"), "vtkLZ4DataCompressor"},
    /* One block, which is said to hold 2³⁰ bytes or 16 bytes in 3. */
    {BINARY(ZLIB, "0 511 0 511 0 511", "AQAAAAAAAEAAAAAAAwAAAA==AAAA"), "cannot have 1073741824"},
    {BINARY(ZLIB, "0 1 0 0 0 0", "AQAAABAAAAAAAAAAAwAAAA==AAAA"), "block 1 of rho is damaged"},

    {TECPLOT "I=2 F=POINT\n0 0 1 1\n1 0 1   \n", "zone 1 is cut short"},
    {TECPLOT "I=1 F=POINT\n0 0 1 1\n1 0 1 1\n", "line 4: zone 1 has more values"},
    {TECPLOT "I=1 F=POINT\n0 0 1 ****\n", "line 3"},
    {TECPLOT "I=1000 J=1000 K=1000\n", "the limit is 134217728"},
    {TECPLOT "I=500 J=500 K=500\n0\n", "there is no room"},
    {TECPLOT "N=3 E=1 ZONETYPE=FEPOLYGON\n", "FEPOLYGON are not read"},
    {TECPLOT "N=3 E=1 F=FEBLOCK ET=TRIANGLE\n0 1 0 0 0 1 6*1\n0 1 2\n", "cell 1 has the point 0"},
    {"VARIABLES = \"\" x\nZONE I=1\n0 0\n", "has no rho"},
    {TECPLOT "I=2 VARSHARELIST=([1]=1)\n", "VARSHARELIST"},

    {XDMF("<DataItem Dimensions='3'>1 2 3</DataItem>"), "line 2: rho has 3 values, for 2 points"},
    {XDMF("<DataItem Dimensions='99999 99999'/>"), "the limit is"},
    {XDMF("<DataItem Dimensions='2' Format='HDF'>gone.h5:/rho</DataItem>"), "gone.h5"},
    {XDMF("<DataItem Dimensions='2' Format='Binary' Seek='9999'>f</DataItem>"), "is cut short"},
    {XDMF("<DataItem Dimensions='2' Format='Binary'>.</DataItem>"), "there is no file"},
    {XDMF("<DataItem Reference='//Attribute/DataItem'/>"), "leads to no <DataItem>"},
    {XDMF("<DataItem ItemType='Function' Function='$0 + 1'/>"), "'$0 + 1' is not read"},
    {XDMF("<DataItem ItemType='HyperSlab' Dimensions='2'><DataItem Dimensions='3'>1 1 2</DataItem>"
          "<DataItem Dimensions='2'>1 2</DataItem></DataItem>"),
     "from within its source"},
};

/* None may take memory for what it only claims to hold. */
START_TEST(each_fault_is_refused_with_its_cause)
{
    ecf_field_file file;
    ecf_error error;
    ck_assert_int_eq(read_text(refusals[_i][0], (ecf_field_request){0}, &file, &error),
                     ECF_INVALID);
    assert_contains(error.message, refusals[_i][1]);
    ck_assert_double_lt(file.bytes_spent, 1e5);
    ecf_field_file_free(&file);
}
END_TEST

/* Its bytes are a hole, which takes no room on the disk. */
START_TEST(a_file_past_the_limit_is_refused_by_its_size)
{
    static const char *const starts[] = {"x,rho,u,p\n", LEGACY, TECPLOT, IMAGE(""), XDMF("")};
    for (size_t i = 0; i < ECF_COUNT(starts); i++) {
        const char *const path = write_file(scratch_path("large"), starts[i]);
        ck_assert_int_eq(truncate(path, ECF_FIELD_BYTES_MAX + 1L), 0);
        ecf_field_file file;
        ecf_error error;
        ck_assert_int_eq(ecf_field_file_read(path, (ecf_column_names){0}, &file, &error),
                         ECF_INVALID);
        assert_contains(error.message, "larger than");
        ecf_field_file_free(&file);
    }
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests;
    Suite *const suite = suite_with_case("meshes", &tests);
    tcase_add_test(tests, every_file_holds_the_flow);
    tcase_add_loop_test(tests, the_user_renames_and_skips_arrays, 0, 3);
    tcase_add_test(tests, a_series_gives_the_nearest_time);
    tcase_add_test(tests, the_digits_are_told_from_the_values);
    tcase_add_loop_test(tests, each_fault_is_refused_with_its_cause, 0, ECF_COUNT(refusals));
    tcase_add_test(tests, a_file_past_the_limit_is_refused_by_its_size);
    return suite;
}
