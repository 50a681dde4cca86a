/* The colour and marker of each flux, the same in every figure and table. */
#ifndef ECF_REPORTS_STYLE_H
#define ECF_REPORTS_STYLE_H

#include <stddef.h>

typedef struct {
    const char *flux;
    const char *colour;
    int point, open_point; /* gnuplot's point types */
    const char *glyph;     /* the marker as a character */
} ecf_style;

/* NULL for a name that has no style of its own, such as a plug-in's. */
const ecf_style *ecf_flux_style(const char *flux);

/* For all else, in colours that no flux has. They repeat after a while. */
const ecf_style *ecf_spare_style(size_t index);

#endif
