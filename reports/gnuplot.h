/* Talking to gnuplot. */
#ifndef ECF_REPORTS_GNUPLOT_H
#define ECF_REPORTS_GNUPLOT_H

#include "ecflux.h"

#include <stdio.h>

/* Prints a string constant whose value is `text` ("" for NULL), with nothing in it that gnuplot
 * would substitute. The second form is for tick labels, which gnuplot takes as formats. */
void ecf_gnuplot_print_text(FILE *script, const char *text);
void ecf_gnuplot_print_format(FILE *script, const char *text);

/* Runs a script in its folder, without a shell or the user's start-up file. */
ecf_status ecf_gnuplot_run(const char *folder, const char *script, ecf_error *error);

#endif
