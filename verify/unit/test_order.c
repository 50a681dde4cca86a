/* ecflux-verify order. The errors are powers of the spacing, so their orders are known exactly. */
#include "verify/order/study.h"
#include "verify/unit/programs.h"
#include "verify/unit/suite.h"

#include <string.h>

static ecf_status study_text(const char *text, ecf_order_study **study, ecf_error *error)
{
    return ecf_order_study_create(write_file(scratch_path("t.csv"), text), &(ecf_column_choice){0},
                                  &(ecf_convergence_spec){.expected = 4}, study, error);
}

/* Each has three grids, and errors of order 4 that end at 1e-4 in its last column of errors. */
static const char *const layouts[] = {
    "N,error\n10,2.56e-2\n20,1.6e-3\n40,1e-4\n",
    "10,2.56e-2\n20,1.6e-3\n40,1e-4",
    "\xef\xbb\xbfh;L2\r\n0,025;0,0001\r\n0,1;0,0256\r\n;\r\n0,05;0,0016\r\n",
    "sep=;\nStudy 3, run 2; 1 of 4\n\nN;Fehler \xb5\n1.024;2,56E-02\n2.048;1,6E-03\n4.096;1E-04\n",
    "N\terror\t\n10\t2,56e-2\t\n20\t1,6e-3\t\n40\t1e-4\t\n",
    "N\t\terror\n100\t\t2.56e-2\n200\t\t1.6e-3\n400\t1e-4\n",
    "  0.1D+00  0.256D-01\n  0.5D-01  0.160D-02 ! why\n\n  0.25D-01  0.100D-03\n",
    "0,1 0,0256\n0,05 0,0016\n0,025 0,0001\n",
    "\"cells\",\"L2\nerror\"\n\"1,024\",\"0.0256\"\n\"2,048\",\"0.0016\"\n\"4,096\",\"0.0001\"\n",
    "h,error\n\"0,1\",\"2,56%\"\n\"0,05\",\"0,16%\"\n\"0,025\",\"0,01%\"\n",
    "2 D run at CFL 0.5\n# dx err\n0.1 2.56e-2\n# 0.07 1\n0.05 1.6e-3\n0.025 1e-4\nfit: order 4\n",
    "N L1 order L2 order\n10 25.6 2.56e-2\n20 1.6 4.0 1.6e-3 4.0\n40 .1 4.0 1e-4 4.0\n",
    "h (m) L2 error Linf error\n4 256 2.56e-2\n2 16 1.6e-3\n1 1 1e-4\n",
    "| h | error | rate |\n|---|--:|--|\n|1/10|2.56e-2|-|\n|1/20|1.6e-3|4|\n| 1/40 | 1e-4 | 4 |\n",
    ",scheme,grid,u,CPU (s)\n0,weno5,8x4,2.56e-2,1\n1,weno5,16x8,1.6e-3,9\n2,weno5,32x16,1e-4,70\n",
    "level,N,dt,e,format_version\n1,64,0.4,2.56e-2,1\n2,64,0.2,1.6e-3,1\n3,64,0.1,1e-4,1\n",
    "dx,error\n[m],[-]\n8,2.56e-2\ndx,error\n4,1.6e-3\n2,1e-4\n",
    "N,order 4,4th order\n10,256,2.56e-2\n20,16,1.6e-3\n40,1,1e-4\n",
    "N,1,2\n10,256,2.56e-2\n20,16,1.6e-3\n40,1,1e-4\n",
    "tol,1e-12\nN,e\n10,2.56e-2\n20,1.6e-3\n40,1e-4\nslope,4.0\nPage 1\nsaved,2024-01-05\n",
    "size,L2\n0.22,2.56e-2\n0.11,1.6e-3\n0.055,1e-4\n",
    "N,h,e\n10,0.1,2.56e-2\n20,0.05,1.6e-3\n40,0.025,1e-4\n",
    "N,p,its,ranks,e\n10,3,7,1,2.56e-2\n20,3,5,4,1.6e-3\n40,3,6,16,1e-4\n",
    "N error CPU time\n10 2.56e-2 0.5\n20 1.6e-3 1.5\n40 1e-4 9.5\n",
    /* Athena++ */
    "# Nx1  Nx2  Nx3  Ncycle  RMS-L1-Error  d_L1  Largest-Max/L1  d_max\n"
    "32  16  1  71  5.120000e-02  1.280000e-02  1.570000e+00  2.560000e-02\n"
    "64  32  1  142  3.200000e-03  8.000000e-04  1.580000e+00  1.600000e-03\n"
    "128  64  1  284  2.000000e-04  5.000000e-05  1.570000e+00  1.000000e-04\n",
    /* deal.II as text, after its log: the errors, and then their ratios and orders */
    "Cycle 0:\n   Number of active cells:       8\n\n"
    "cycle cells dofs    H1        L2\n    1     8   25 2.560e-01 2.560e-02\n"
    "    2    16   49 1.600e-02 1.600e-03\n    3    32   97 1.000e-03 1.000e-04\n",
    "n cells         H1                   L2\n"
    "1     8 2.560e-01     -    - 2.560e-02     -    -\n"
    "2    16 1.600e-02 16.00 4.00 1.600e-03 16.00 4.00\n"
    "3    32 1.000e-03 16.00 4.00 1.000e-04 16.00 4.00\n",
    /* deal.II as TeX */
    "\\documentclass[10pt]{report}\n\\usepackage{float}\n\n\\begin{document}\n\\begin{table}[H]\n"
    "\\begin{center}\n\\begin{tabular}{|r|r|c|c|c|} \\hline\n\n\\multicolumn{2}{|c|}{n cells} & \n"
    "\\multicolumn{3}{|c|}{$L^2$-error}\\\\ \\hline\n1 & 8 & 2.560e-02 & - & -\\\\ \\hline\n"
    "2 & 16 & 1.600e-03 & 16.00 & 4.00\\\\ \\hline\n3 & 32 & 1.000e-04 & 16.00 & 4.00\\\\ \\hline\n"
    "\\end{tabular}\n\\end{center}\n\\caption{At 0.5 and 1e-3}\n\\end{table}\n\\end{document}\n",
    "cycle & \\# cells & $L^\\infty$-error\\\\\n0 & 8 & 2.56e-2\\\\\n1 & 16 & 1.6e-3\\\\\n2 & 32 & "
    "1e-4\n",
    /* Papers */
    "\\begin{tabular}{@{}lcccc@{}}\\toprule\n"
    "\\multirow{2}{*}{$\\Delta x$} & \\multicolumn{2}{c}{$L_1$} & \\multicolumn{2}{c}{$L_2$} \\\\\n"
    "\\cmidrule(lr){2-3} & error & order & error & order \\\\ \\midrule % as run\n"
    "$\\frac{1}{8}$ & 2.56(-1) & -- & $2.56\\times10^{-2}$ & -- \\\\[2pt]\n"
    "$2^{-4}$ & 1.6E$-$02 & 4.00 &\n \\num{1.6e-3} & 4.00 \\\\ 1/32 & $1.0 \\cdot 10^{-3}$ & 4.00 "
    "& "
    "$\\mathbf{10^{-4}}$ & \\textbf{4.00} \\\\ \\bottomrule\n\\end{tabular}\n",
    "## Errors\n\n| **N** | $\\|u-u_h\\|$ |\n|:-:|:-:|\n| 10 | 2.56 \u00d7 10\u207b\u00b2 |\n"
    "| `20` | 1.6\u00d710<sup>\u22123</sup> |\n| **40** | _1e-4_ |\n",
    "\u250c\u2500\u2510\n\u2502 N \u2502 e \u2502\n\u2502 10 \u2502 2.56e-2 \u2502\n"
    "\u2502 20 \u2502 1.6e-3 \u2502\n\u2502 40 \u2502 1e-4 \u2502\n\u2514\u2500\u2518\n",
    "density\nN e\n10 256\n20 16\n40 1\n\nenergy\nN e\n10 2.56e-2\n20 1.6e-3\n40 1e-4\n",
};

START_TEST(each_layout_shows_order_4)
{
    ecf_order_study *study;
    ecf_error error;
    assert_ok(study_text(layouts[_i], &study, &error), &error);
    ck_assert_uint_eq(study->table.count, 3);
    for (size_t i = 0; i < study->series_count; i++) {
        ck_assert_int_eq(study->series[i].result.verdict, ECF_ORDER_PASS);
        assert_near(study->series[i].result.fitted_order, 4, 1e-12);
    }
    assert_near(study->series[study->series_count - 1].grids[2].error, 1e-4, 1e-19);
    ecf_order_study_free(study);
}
END_TEST

static const char *const failures[][2] = {
    {"N,e\n10,256\n20,16\n40,15\n", "stalled"},
    {"10,1\n20,16\n40,256\n", "stalled"},
    {"N,e\n10,256\n20,64\n40,16\n", "too-low"},
    {"N,a,b\n10,256,16\n20,16,4\n40,1,1\n", "too-low"},
    {"N,order 2,order 4\n10,16,256\n20,4,16\n40,1,1\n", "too-low"},
    {"N,e\n10,256e-12\n20,16e-12\n40,1e-12\n80,7e-14\n", "floor"},
    {"N,e\n10,256\n20,16\n40,1\n80,0\n", "zero"},
    {"N,e\n10,256\n20,16\n40,1\n80,NaN\n", "invalid"},
    {"N,e\n5,\n10,256\n20,16\n40,1\n", "invalid"},
    {"N e\n10 256\n20 16\n40 1\n80\n", "invalid"},
    {"N e\n10 256\n20 16\n40 1\n80 ********\n", "invalid"},
    {"N;a;b\n10;256;#DIV/0!\n20;16;#DIV/0!\n40;1;#DIV/0!\n", "invalid"},
    {"N,e\n10,\n20,\n40,\n", "invalid"},
    {"N,e\n10,16\n20,1\n", "too-few"},
    {"N,e\n10,16\n", "too-few"},
    {"|N|e|\n|-|-|\n|10|256|\n|20|16|\n|40|1|\n|**80**|**0.9**|\n", "stalled"},
    {"N,a,b\n10,25.6,16\n20,1.6,4\n40,0.1,1\n", "too-low"},
    {"N,a,b\n10,25.6,0\n20,1.6,0\n40,0.1,0\n", "zero"},
    {"N,h,hu\n10,0.3,25.6\n20,0.29,1.6\n40,0.28,0.1\n", "stalled"},
    {"N,e,strain rate error\n10,256,0.3\n20,16,0.29\n40,1,0.28\n", "stalled"},
    {"N,e,wall shear\n10,256,0.3\n20,16,0.29\n40,1,0.28\n", "stalled"},
    {"N e at time zero\n10 25.6 0.3 0.3\n20 1.6 0.2 0.29\n40 0.1 0.1 0.28\n", "too-low"},
    {"N e\n10 25.6 -\n20 1.6 0.29\n40 0.1 0.28\n", "invalid"}, /* these are not its rates */
    {"N err_rho err_strain_rate\n10 256 1e-1\n20 16 9e-2\n40 1 9e-2\n", "stalled"},
    {"N,e,heat release rate\n10,256,3.9\n20,16,3.8\n40,1,3.8\n", "stalled"},
    {"N,e,lift slope\n10,256,0.5\n20,16,0.4\n40,1,0.4\n", "stalled"},
    {"N,e,pressure ratio\n10,256,0.5\n20,16,0.4\n40,1,0.4\n", "stalled"},
    {"N L2\n10 1e-4\n20 1.6e+3\n40 1e2\n", "stalled"}, /* the last pair has order 4 by luck */
};

START_TEST(each_flaw_has_its_verdict)
{
    ecf_order_study *study;
    ecf_error error;
    assert_ok(study_text(failures[_i][0], &study, &error), &error);
    ck_assert_str_eq(ecf_order_verdict_name(study->deciding->result.verdict), failures[_i][1]);
    ecf_order_study_free(study);
}
END_TEST

static const char *const refusals[][2] = {
    {"", "no row with"},
    {"N,error\n", "no row with"},
    {"1e-2\n1e-3\n", "no column seems to hold errors"},
    {"N,e\n10,2,56e-2\n20,1,6e-3\n",
     "line 2: the row has 3 values, and the header on line 1 has 2"},
    {"10,2,56e-2\n20,1,6e-3\n", "'2,56e-2' is one number with a decimal comma, or two"},
    {"N;e\n512;16e-3\n1,024;1e-3\n", "line 3: '1,024' is ambiguous"},
    {"N,e\n512,1.6e-2\n1.024,1e-3\n", "'1.024' is not a whole number"},
    {"4,256\n2,16\n1,1e0\n", "cell counts or spacings"},
    {"dofs,e\n100,256\n400,16\n", "--dims"},
    {"level,error\n3,256\n4,16\n5,1\n", "a level is neither"},
    {"N,e\n10,256\n20,16\n10,255\n", "line 4: the grid 10 is on line 2 too"},
    {"N,e\n10,256\n-20,16\n", "must be positive"},
    {"N,e\n10,256\n20,16\n40,1\n8O,1\n", "line 5: the row has '8O'"},
    {"N,e\n10,256\n20,16\n40,1\n,1\n", "line 5: the row has ''"},
    {"N,e\nl0,256\n20,16\n40,1\n", "line 2: the row has 'l0'"},
    {"N,e\n10,256\n20,16\n40,1\n80,crashed\n", "line 5: 'crashed' in column 2"},
    {"N,a,b\n10,256,4 Pa\n20,16,4 Pa\n40,1,4 Pa\n", "'4 Pa' in column 3"},
    {"N,e\n10,256\n20,16\nsecond scheme\n40,1\n", "keep one table"},
    {"N a b\n10 256 256\n20 16\n40 1 1\n", "line 3: the row has 2 values for 3 columns"},
    {"N,10,20,40\nerror,256,16,1\n", "a row of its own"},
    {"h,e\n0.4,256\n0.2,16\n0.1,1\n#REF!,0.9\n", "line 5: the row has '#REF!'"},
    {"h;e\n0,4;256\n0,2;16\n0,1;1\n#BEZUG!;#BEZUG!\n", "line 5"},
    {"N,e\n10,256\n20,16\n40,1\n####,0.9\n", "line 5"},
    {"N,e\n10,256\n20,16\n40,1\nfinest,0.9\n", "line 5"},
    {"N,e\n10,256\n20,16\n40,1\n80 0.9\n", "line 5: '80 0.9' might be a row"},
    {"N,e\n10,256\n20,16\n40,1\nthe next run diverged\n", "line 5"},
    {"finest,0.9\n40,1\n20,16\n10,256\n", "line 1"},
    {"N & e \\\\\n10 & 256 \\\\\n20 & 16 \\\\ 40 & 1 \\\\\n\\sout{80} & 0.9 \\\\\n", "line 4"},
    {"N,a,b\n10,256,<0.3\n20,16,<0.3\n40,1,<0.3\n", "'<0.3' in column 3"},
    {"rho,u\n8e-3,256\n4e-3,16\n2e-3,1\n", "--ratio"},
    {"5.0e-3 7.0e-3\n4.6e-3 6.4e-3\n4.5e-3 6.3e-3\n", "'column 1' may hold errors"},
    {"4.8e9 1.0\n3.0e8 16.0\n1.9e7 256.0\n", "'column 1' may hold errors"},
    {"refinement level,L2\n2,256\n3,16\n4,1\n", "--ratio"},
    {"m,L2\n2,25.6\n3,1.6\n4,0.1\n", "--ratio"},
    {"rho 4.8e+09 4.0 3e+08\nmom 6.4e+15 4.0 4e+14\nener 1.6e+22 4.0 1e+21\n", "along the rows"},
    {"N e\n10 256\n20 16\n40 1\nnext\nN e\n10 256\n30 16\n90 1\n", "line 7: this table does not"},
    {"s,h,e\nweno,\uff10.4,25.6\nweno,0.2,1.6\nweno,0.1,0.1\n", "line 2"},
    {"s,h,e\nweno,0.2,1.6\nweno,0.1,0.1\nTotal,0.3,1.7\n", "line 4: this row may be data"},
    {"N,a,b\n10,256,256\n20,16,16\n40,1,1\nfine,no value,0.9\n", "line 5"},
    {"N,e\n10,256\n20,16\n40,1\n8x3,0.9\n", "line 5: '8x3' is written in another way"},
    {"N,e,format_version\n10,256,2\n", "format version 2 is newer"},
};

START_TEST(each_doubt_is_refused_with_its_reason)
{
    ecf_order_study *study;
    ecf_error error;
    ck_assert_int_eq(study_text(refusals[_i][0], &study, &error), ECF_INVALID);
    assert_contains(error.message, refusals[_i][1]);
}
END_TEST

#define ORDER(text, ...)                                                                           \
    run_program(                                                                                   \
        ARGS("ecflux-verify", "order", write_file(scratch_path("t.csv"), text), __VA_ARGS__))

START_TEST(the_command_gives_orders_a_plot_and_a_status)
{
    const char *const table = "N,\"`false` @x\"\n10,128\n20,16\n40,1\n";
    const program_result result =
        ORDER(table, "--expect", "4", "--out", scratch_path("."), "--json");
    assert_exit(result, 0);
    const json_t *const object = parse_object(result.out);
    ck_assert_str_eq(json_string_value(json_object_get(object, "verdict")), "pass");
    assert_near(number_in(object, "order"), 4, 1e-12);
    assert_near(number_in(object, "fitted_order"), 3.5, 1e-12);
    assert_near(number_in(json_array_get(json_object_get(object, "pairs"), 0), "order"), 3, 1e-12);
    assert_contains(read_file(json_string_value(json_object_get(object, "plot")), NULL),
                    "`false` @x");

    const program_result wrong = ORDER(table, "--expect", "6", "--no-plot");
    assert_exit(wrong, 1);
    assert_contains(wrong.out, "FAIL");
}
END_TEST

START_TEST(options_settle_what_the_table_cannot)
{
    assert_exit(ORDER("dofs,e\n100,16\n400,4\n1600,1\n", "--no-plot", "--expect=2", "--dims=2"), 0);
    assert_exit(ORDER("4,16\n2,4\n1,1.0\n", "--no-plot", "--expect=2", "--spacing=1"), 0);
    assert_exit(ORDER("N,a,b\n2,16,1\n4,4,1\n8,1,1\n", "--no-plot", "--errors=A"), 0);
    assert_exit(ORDER("N,a,b\n2,16,1\n4,4,1\n8,1,1\n", "--no-plot", "--errors=c"), 2);
    assert_exit(ORDER("N,e\n2,4\n4,1\n", "--no-plot", "--min-grids=2"), 0);
    const char *const tiny = "N,e\n2,16e-12\n4,4e-12\n8,1e-12\n16,1e-14\n";
    assert_exit(ORDER(tiny, "--no-plot", "--expect=2"), 1);
    assert_exit(ORDER(tiny, "--no-plot", "--expect=2", "--allow-floor"), 0);
    assert_exit(ORDER(tiny, "--no-plot", "--floor=0"), 0);
    assert_exit(ORDER(tiny, "--no-plot", "--expect=0"), 2);
}
END_TEST

START_TEST(a_higher_order_passes_at_least)
{
    const char *const cubic = "N,e\n2,64\n4,8\n8,1\n";
    assert_exit(ORDER(cubic, "--no-plot", "--expect=2"), 1);
    assert_exit(ORDER(cubic, "--no-plot", "--at-least=2"), 0);
    assert_exit(ORDER(cubic, "--no-plot", "--at-least=3.2"), 0);
    assert_exit(ORDER(cubic, "--no-plot", "--at-least=3.2", "--tolerance=0.1"), 1);
    assert_exit(ORDER(cubic, "--no-plot", "--at-least=4"), 1);
    assert_exit(ORDER(cubic, "--no-plot", "--at-least=2", "--expect=3"), 2);
}
END_TEST

static const char *const rates_without_a_header[] = {
    "4.0e-2 8.0e-3\n1.0e-2 2.0e-3 , 2.00 2.00\n2.5e-3 5.0e-4 , 2.00 2.00\n",
    "4.0e-2 8.0e-3\n1.0e-2 2.0e-3, 2.00 2.00\n2.5e-3 5.0e-4, 2.00 2.00\n",
    "4.0e-2 8.0e-3\n1.0e-2 2.0e-3 | 2.00 2.00\n2.5e-3 5.0e-4 | 2.00 2.00\n",
    "4.0e-2 8.0e-3\n1.0e-2 2.00 2.0e-3 2.00\n2.5e-3 2.00 5.0e-4 2.00\n"};

START_TEST(rates_are_told_from_errors)
{
    const program_result result =
        ORDER(rates_without_a_header[_i], "--no-plot", "--ratio=2", "--expect=2", "--json");
    assert_exit(result, 0);
    const json_t *const object = parse_object(result.out);
    ck_assert_uint_eq(json_array_size(json_object_get(object, "columns")), 2);
    assert_near(number_in(object, "order"), 2, 1e-12);
}
END_TEST

/* Trixi.jl's layout. The orders are 4, but for the last of linf, which is 1. */
static const char trixi[] =
    " #timesteps:     20      run time:  1.0e-01 s\n L2 error:    2.56e-02   5.12e-02\n\n"
    "####################\nl2\nrho                 rho_v1              \n"
    "error     EOC       error     EOC       \n2.56e-02  -         5.12e-02  -         \n"
    "1.60e-03  4.00      3.20e-03  4.00      \n1.00e-04  4.00      2.00e-04  4.00      \n\n"
    "mean      4.00      mean      4.00      \n--------------------\n"
    "linf\nrho                 rho_v1              \n"
    "error     EOC       error     EOC       \n2.56e-01  -         5.12e-01  -         \n"
    "1.60e-02  4.00      3.20e-02  4.00      \n1.00e-03  4.00      1.60e-02  1.00      \n\n"
    "mean      4.00      mean      2.50      \n--------------------\n";

START_TEST(a_ratio_stands_for_the_grids)
{
    const program_result result = ORDER(trixi, "--no-plot", "--expect=4", "--ratio=2", "--json");
    assert_exit(result, 1);
    const json_t *const object = parse_object(result.out);
    ck_assert_str_eq(json_string_value(json_object_get(object, "column")), "linf rho_v1 error");
    ck_assert_uint_eq(json_array_size(json_object_get(object, "columns")), 4);
    assert_near(number_in(object, "order"), 1, 1e-12);
    assert_exit(ORDER(trixi, "--no-plot", "--expect=4", "--ratio=2", "--errors=linf rho error"), 0);
    assert_contains(ORDER(trixi, "--no-plot").err, "--ratio");

    assert_exit(ORDER("81.0\n9.0\n1.0\n", "--no-plot", "--expect=2", "--ratio=3"), 0);
    assert_exit(ORDER("level,e\n5,1\n2,64\n3,16\n", "--no-plot", "--expect=2", "--ratio=2"), 0);
    assert_exit(ORDER("error\n1\n4\n16\n", "--no-plot", "--ratio=2"), 1);
    assert_exit(ORDER("error\n1\n4\n16\n", "--no-plot", "--ratio=0.5"), 2);
    assert_exit(ORDER("N,e\n2,16\n4,4\n8,1\n", "--no-plot", "--ratio=2"), 0);
    assert_exit(ORDER("N,e\n2,16\n4,4\n9,1\n", "--no-plot", "--ratio=2"), 2);
    assert_exit(ORDER("e\n64\n16\n# 8\n4\n", "--no-plot", "--ratio=2"), 2);
    assert_exit(ORDER("e\n9\n9\n9\n\n16\n4\n1\n", "--no-plot", "--ratio=2"), 2);
}
END_TEST

START_TEST(a_markdown_table_counts_its_columns_from_its_edge)
{
    const char *const table = "| N | L2 | **Linf** |\n|-|-|-|\n|2|16|4|\n|4|4|2|\n|8|1|1|\n";
    assert_exit(ORDER(table, "--no-plot", "--expect=2", "--cells=1", "--errors=2"), 0);
    assert_exit(ORDER(table, "--no-plot", "--expect=2", "--errors=3"), 1);
    assert_exit(ORDER(table, "--no-plot", "--expect=1", "--errors=Linf"), 0);
}
END_TEST

START_TEST(totals_get_a_hint)
{
    const char *const table =
        "cells dofs u_L2\n36 49 8e-3 -\n144 169 2e-3 2.00\n576 625 5e-4 2.00\n";
    assert_contains(ORDER(table, "--no-plot", "--expect=2").err, "--dims 2");
    assert_exit(ORDER(table, "--no-plot", "--expect=2", "--dims=2"), 0);
    assert_contains(ORDER("N,e\n27,36\n216,9\n729,4\n", "--no-plot", "--expect=2").err, "--dims 3");
    ck_assert_str_eq(ORDER("N,e\n2,4\n4,2\n8,1\n", "--no-plot", "--expect=2").err, "");
}
END_TEST

START_TEST(a_wide_table_draws_few_columns_and_the_one_that_fails)
{
    const char *lines[] = {"N", "2", "4", "8"};
    for (int column = 0; column < 40; column++) {
        lines[0] = text_of("%s,c%d_", lines[0], column);
        for (int row = 1; row < 4; row++)
            lines[row] = text_of("%s,%g", lines[row], column == 39 ? 0.5 : ldexp(1, -2 * row));
    }
    const char *const table = text_of("%s\n%s\n%s\n%s\n", lines[0], lines[1], lines[2], lines[3]);
    assert_exit(ORDER(table, "--out", scratch_path(".")), 1);
    const char *const picture = read_file(scratch_path("order-t.svg"), NULL);
    assert_contains(picture, "c39_ (stalled)");
    assert_contains(picture, "8 of 40 columns");
    ck_assert_ptr_null(strstr(picture, "c7_"));
}
END_TEST

START_TEST(a_missing_gnuplot_keeps_the_result)
{
    const program_result result = run_program(
        ARGS("ECFLUX_GNUPLOT=no-such-program", "ecflux-verify", "order",
             write_file(scratch_path("t.csv"), layouts[0]), "--out", scratch_path(".")));
    assert_exit(result, 3);
    assert_contains(result.out, "PASS");
    assert_contains(result.err, "gnuplot");
    ck_assert(file_exists(scratch_path("order-t.csv")));
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests;
    Suite *const suite = suite_with_case("order", &tests);
    tcase_add_loop_test(tests, each_layout_shows_order_4, 0, ECF_COUNT(layouts));
    tcase_add_loop_test(tests, each_flaw_has_its_verdict, 0, ECF_COUNT(failures));
    tcase_add_loop_test(tests, each_doubt_is_refused_with_its_reason, 0, ECF_COUNT(refusals));
    tcase_add_test(tests, the_command_gives_orders_a_plot_and_a_status);
    tcase_add_test(tests, options_settle_what_the_table_cannot);
    tcase_add_test(tests, a_higher_order_passes_at_least);
    tcase_add_loop_test(tests, rates_are_told_from_errors, 0, ECF_COUNT(rates_without_a_header));
    tcase_add_test(tests, a_ratio_stands_for_the_grids);
    tcase_add_test(tests, a_markdown_table_counts_its_columns_from_its_edge);
    tcase_add_test(tests, totals_get_a_hint);
    tcase_add_test(tests, a_wide_table_draws_few_columns_and_the_one_that_fails);
    tcase_add_test(tests, a_missing_gnuplot_keeps_the_result);
    return suite;
}
