#include "fields/columns.h"

#include "base/format.h"
#include "text/text.h"

#include <ctype.h>
#include <string.h>

/* Spellings stand between bars, in lower case, and without the signs of product and power. */
typedef struct {
    const char *name, *spellings;
} si_unit;

static const si_unit metre = {"metres", "|m|"}, volume = {"m, m2 or m3", "|m|m2|m3|"},
                     density = {"kg/m3", "|kg/m3|kgm-3|kg/m³|kgm⁻³|"},
                     speed = {"m/s", "|m/s|ms-1|ms⁻¹|m/sec|"}, kelvin = {"K", "|k|kelvin|degk|"},
                     pascal = {"Pa", "|pa|pascal|n/m2|nm-2|"}, energy = {"J/kg", "|j/kg|jkg-1|"};

static const struct {
    const si_unit *unit;
    const char *names[8];
} columns[ECF_FIELD_COLUMNS] = {
    {&metre, {"x", "x1", "points:0", "coordinatex"}},
    {&metre, {"y", "x2", "points:1", "coordinatey"}},
    {&metre, {"z", "x3", "points:2", "coordinatez"}},
    {&density, {"rho", "density", "dens", "ρ"}},
    {&speed, {"u", "ux", "vx", "velocity_x", "x_velocity", "velocity:0", "vel1"}},
    {&speed, {"v", "uy", "vy", "velocity_y", "y_velocity", "velocity:1", "vel2"}},
    {&speed, {"w", "uz", "vz", "velocity_z", "z_velocity", "velocity:2", "vel3"}},
    {&kelvin, {"T", "temperature", "temp"}},
    {&pascal, {"p", "pressure", "press", "pres"}},
    {&energy, {"e", "internal_energy"}},
    {&volume, {"weight", "weights", "volume"}},
};

const char *ecf_field_column_name(ecf_field_column column)
{
    return columns[column].names[0];
}

const char *ecf_field_column_unit(ecf_field_column column)
{
    return columns[column].unit->name;
}

ecf_field_column ecf_field_column_named(const char *name)
{
    if (strcmp(name, "t") == 0 || strcmp(name, "E") == 0)
        return ECF_FIELD_COLUMNS;
    for (ecf_field_column column = 0; column < ECF_FIELD_COLUMNS; column++)
        for (const char *const *known = columns[column].names; *known; known++)
            if (ecf_names_match(name, *known))
                return column;
    return ECF_FIELD_COLUMNS;
}

ecf_status ecf_field_column_check_unit(ecf_field_column column, const char *unit, const char *path,
                                       ecf_error *error)
{
    ecf_string word = {"|"};
    for (const char *c = unit; *c; c++)
        if (!strchr(" .*^_{}()[]", *c))
            ecf_append(&word, "%c", tolower((unsigned char)*c));
    ecf_append(&word, "|");
    if (strcmp(word.text, "||") == 0 || strstr(columns[column].unit->spellings, word.text))
        return ECF_OK;
    return ECF_FAIL(error, ECF_INVALID, "%s: %s is in '%.40s', and must be in %s", path,
                    ecf_field_column_name(column), unit, ecf_field_column_unit(column));
}
