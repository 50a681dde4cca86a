#include "reports/style.h"

#include "base/error.h"

#include <string.h>

/* The palette of Okabe and Ito, which survives colour blindness. The markers survive grey print. */
static const ecf_style flux_styles[] = {
    {"ec", "#D55E00", 7, 6, "●"},
    {"ec-dg", "#0072B2", 5, 4, "■"},
    {"ranocha", "#009E73", 9, 8, "▲"},
    {"aec0", "#E69F00", 11, 10, "▼"},
    {"keep", "#CC79A7", 13, 12, "◆"},
    {"keep-pe", "#56B4E9", 15, 14, "⬟"},
    {"aec2", "#000000", 2, 2, "×"},
    {"aec1", "#777777", 1, 1, "+"},
    {"keep1", "#661100", 3, 3, "∗"},
    /* Past that palette, colours of Paul Tol's with markers that their neighbours in a figure lack.
     */
    {"ec-nodal", "#332288", 3, 3, "∗"},
    {"apec", "#882255", 1, 1, "+"},
    /* Not fluxes, but in many figures. */
    {"exact", "#000000", 1, 1, "+"},
    {"none", "#999999", 2, 2, "×"},
    {"upwind", "#EE7733", 9, 8, "▲"},
    {"shock", "#0077BB", 7, 6, "●"},
};

/* From Paul Tol's palettes, also made for colour-blind readers. */
static const ecf_style spare_styles[] = {
    {NULL, "#004488", 7, 6, "●"},   {NULL, "#999933", 5, 4, "■"},   {NULL, "#BB5566", 9, 8, "▲"},
    {NULL, "#44AA99", 13, 12, "◆"}, {NULL, "#AA4499", 11, 10, "▼"}, {NULL, "#117733", 15, 14, "⬟"},
    {NULL, "#EE8866", 3, 3, "∗"},   {NULL, "#88CCEE", 1, 1, "+"},
};

const ecf_style *ecf_flux_style(const char *flux)
{
    for (size_t i = 0; flux && i < ECF_COUNT(flux_styles); i++)
        if (strcmp(flux, flux_styles[i].flux) == 0)
            return &flux_styles[i];
    return NULL;
}

const ecf_style *ecf_spare_style(size_t index)
{
    return &spare_styles[index % ECF_COUNT(spare_styles)];
}
