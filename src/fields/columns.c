#include "fields/columns.h"

#include "text/table/markup.h"
#include "text/text.h"

#include <ctype.h>
#include <string.h>

/* Spellings stand between bars, in lower case, and without the signs of product and power. */
typedef struct {
    const char *name, *spellings;
} si_unit;

static const si_unit
    length = {"metres", "|m|"},
    volume = {"m, m2 or m3", "|m|m2|m3|m²|m³|"}, density = {"kg/m3", "|kg/m3|kgm-3|kg/m³|kgm⁻³|"},
    speed = {"m/s", "|m/s|ms-1|ms⁻¹|"}, temperature = {"K", "|k|degk|°k|\u212a|"},
    pressure = {"Pa", "|pa|n/m2|nm-2|n/m²|nm⁻²|j/m3|jm-3|j/m³|jm⁻³|kg/m/s2|kg/ms2|kgm-1s-2|"},
    energy = {"J/kg", "|j/kg|jkg-1|jkg⁻¹|m2/s2|m2s-2|m²/s²|m²s⁻²|"},
    mass_flux = {"kg/m2/s", "|kg/m2/s|kg/m2s|kgm-2s-1|kg/m²/s|kg/m²s|kgm⁻²s⁻¹|kg/s/m2|ns/m3|"};

/* The names stand between blanks, and match in any letter case. In them,
 *     *  is x, y or z            #  is 1, 2 or 3          _  is any of _ - . : and a blank
 *     %  is u, v or w            @  is 0, 1 or 2          ~  is one of those, or nothing
 * A digit after a separator counts from 0, as ParaView's do. */
/* clang-format off */
static const struct {
    ecf_field_column column;
    int components;
    const si_unit *unit;
    const char *names, *loose_names;
} quantities[] = {
    {ECF_COLUMN_OF_X, 3, &length, "* x# points:@ coordinate*",
     "x#v points_@ points_* coordinate_* coordinates~* coord~* *~coord *~coordinate *~c *~cen position_*"},
    {ECF_COLUMN_OF_RHO, 1, &density, "rho density dens ρ", "mass_density"},
    {ECF_COLUMN_OF_U, 3, &speed, "% u* v* velocity_* *_velocity velocity:@ vel#",
     "u_* v_* vel~* velocity* *~vel *velocity %~vel %~velocity u_@ v_@ vel_@ velocity_@ u# v# vx# "
     "velocity# velocity_%"},
    {ECF_COLUMN_OF_T, 1, &temperature, "T temperature temp", "static_temperature"},
    {ECF_COLUMN_OF_P, 1, &pressure, "p pressure press pres", "static_pressure absolute_pressure prs"},
    {ECF_COLUMN_OF_E, 1, &energy, "e internal_energy", "specific_internal_energy energyinternal"},
    {ECF_COLUMN_OF_WEIGHT, 1, &volume, "weight weights volume", ""},
    {ECF_COLUMN_OF_RHO_U, 3, &mass_flux,
     "rho~% ρ% momentum~* *~momentum mom~* *~mom momentum_@ momentum# mom# rho~u~* rho~v~* "
     "rho~u_@ rho~v# rho~u#", "m~* m# r%"},
    {ECF_COLUMN_OF_RHO_E, 1, &pressure,
     "rho~et rho~e~total rho~etot total_energy_density energystagnationdensity", ""},
    {ECF_COLUMN_OF_ENERGY, 1, &pressure, "energy total~energy etot e_tot e_total rho~e ρe eden",
     "et ret"},
};

static const char *const column_names[ECF_FIELD_COLUMNS] = {
    "x", "y", "z", "rho", "u", "v", "w", "T", "p", "e", "weight", "rhou", "rhov", "rhow", "rhoE", "E"};
/* clang-format on */

const char *ecf_field_column_name(ecf_field_column column)
{
    return column_names[column];
}

/* ---- Units ----------------------------------------------------------------------------------- */

static const si_unit *unit_of(ecf_field_column column)
{
    size_t i = ECF_COUNT(quantities) - 1;
    while (quantities[i].column > column)
        i--;
    return quantities[i].unit;
}

const char *ecf_field_column_unit(ecf_field_column column)
{
    return unit_of(column)->name;
}

/* Adds the symbol for the word or the sign at the start of `text`, and returns what follows it. */
static const char *shorten(const char *text, ecf_string *symbols)
{
    static const char *const words[][2] = {
        {"metre", "m"},  {"meter", "m"},   {"second", "s"}, {"sec", "s"},   {"kilogram", "kg"},
        {"kelvin", "k"}, {"pascal", "pa"}, {"newton", "n"}, {"joule", "j"}, {"degree", "deg"},
        {"per", "/"},    {"·", ""},        {"⋅", ""},       {"−", "-"}};
    for (size_t i = 0; i < ECF_COUNT(words); i++) {
        const size_t size = strlen(words[i][0]);
        if (strncasecmp(text, words[i][0], size) == 0) {
            ecf_append(symbols, "%s", words[i][1]);
            return text + size + (size > 2 && isalpha((unsigned char)*text) && text[size] == 's');
        }
    }
    if (!strchr(" \t.*^_{}()[]", *text))
        ecf_append(symbols, "%c", tolower((unsigned char)*text));
    return text + 1;
}

bool ecf_field_unit_is_si(ecf_field_column column, const char *unit)
{
    ecf_string symbols = {"|"};
    for (unit += strspn(unit, " /"); *unit;)
        unit = shorten(unit, &symbols);
    ecf_append(&symbols, "|");
    return strstr(unit_of(column)->spellings, symbols.text);
}

/* ---- Names ----------------------------------------------------------------------------------- */

static bool fits_pattern(const char *name, const char *pattern, int component)
{
    static const char marks[] = "*%#@", *const letters[] = {"xyz", "uvw", "123", "012"};
    for (; *pattern && *pattern != ' '; pattern++) {
        const char *const mark = strchr(marks, *pattern);
        const bool is_separator = *name && strchr("_-.: ", *name);
        if (*pattern == '~' && !is_separator)
            continue;
        if (*pattern == '~' || *pattern == '_'
                ? !is_separator
                : tolower((unsigned char)*name) !=
                      tolower((unsigned char)(mark ? letters[mark - marks][component] : *pattern)))
            return false;
        name++;
    }
    return !*name;
}

static bool fits_any(const char *name, const char *patterns, int component)
{
    for (; *patterns; patterns += strcspn(patterns, " "), patterns += *patterns == ' ')
        if (fits_pattern(name, patterns, component))
            return true;
    return false;
}

const char *ecf_field_renamed(ecf_column_names renames, const char *name)
{
    const size_t size = strlen(name);
    for (size_t i = 0; i < renames.count; i++) {
        const char *const pair = renames.names[i];
        if (strncmp(pair, name, size) != 0)
            continue;
        const char *const sign = pair + size + strspn(pair + size, " ");
        if (sign == strrchr(pair, '='))
            return sign + 1 + strspn(sign + 1, " ");
    }
    return name;
}

ecf_field_name ecf_field_named(const char *name)
{
    /* Here alone a letter's case tells: rhoe is the internal energy in some codes. */
    static const struct {
        const char *name;
        ecf_field_column column;
    } exact[] = {{"t", ECF_FIELD_COLUMNS},
                 {"E", ECF_COLUMN_OF_ENERGY},
                 {"rhoE", ECF_COLUMN_OF_RHO_E},
                 {"rho_E", ECF_COLUMN_OF_RHO_E},
                 {"ρE", ECF_COLUMN_OF_RHO_E}};
    for (size_t i = 0; i < ECF_COUNT(exact); i++)
        if (strcmp(name, exact[i].name) == 0)
            return (ecf_field_name){.column = exact[i].column};
    for (size_t i = 0; i < ECF_COUNT(quantities); i++)
        for (int d = 0; d < quantities[i].components; d++) {
            const bool is_sure = fits_any(name, quantities[i].names, d);
            if (is_sure || fits_any(name, quantities[i].loose_names, d))
                return (ecf_field_name){quantities[i].column + (unsigned)d, !is_sure};
        }
    return (ecf_field_name){.column = ECF_FIELD_COLUMNS};
}

ecf_field_name ecf_field_vector_named(const char *name)
{
    if (fits_any(name, "momentum mom rho~u rho~v", 0))
        return (ecf_field_name){.column = ECF_COLUMN_OF_RHO_U};
    const bool is_sure = fits_any(name, "velocity", 0);
    const bool is_velocity = is_sure || fits_any(name, "vel u v velocities velocity~vector", 0);
    return (ecf_field_name){is_velocity ? ECF_COLUMN_OF_U : ECF_FIELD_COLUMNS, !is_sure};
}

/* In place, Velocity[0] and Velocity[i] become Velocity:0, and so do not look like a unit. */
static void spell_out_index(char *name)
{
    static const char indices[] = "012ijk";
    char *const open = strchr(name, '[');
    const char *const index = open && open > name && open[1] ? strchr(indices, open[1]) : NULL;
    if (!index || open[2] != ']' || open[-1] == ' ' || !strchr("uUvV", *name))
        return;
    open[0] = ':';
    open[1] = indices[(index - indices) % 3];
    open[2] = ' ';
}

ecf_field_name ecf_field_heading(const char *text, bool any_unit, ecf_string *unit)
{
    ecf_plain_text plain = ecf_markup_strip(text);
    spell_out_index(plain.text);
    char *rest = plain.text, *const bare = ecf_text_trim(strsep(&rest, "[("));
    char *const close = rest ? strrchr(rest, strchr(rest, ']') ? ']' : ')') : NULL;
    if (close)
        *close = '\0';
    *unit = ecf_format("%s", rest ? ecf_text_trim(rest) : "");
    ecf_field_name name = ecf_field_named(bare);
    char *const cut = strpbrk(bare, "/ ");
    if (name.column < ECF_FIELD_COLUMNS || !cut)
        return name;
    const char *const after = cut + strspn(cut, "/ ");
    *unit = ecf_format("%s%s", after, ecf_format("%s", unit->text).text);
    *cut = '\0';
    name = ecf_field_named(bare);
    name.is_loose = true;
    if (name.column < ECF_FIELD_COLUMNS && !any_unit &&
        !ecf_field_unit_is_si(name.column, unit->text))
        name.column = ECF_FIELD_COLUMNS;
    return name;
}

/* ---- Sets of columns ------------------------------------------------------------------------- */

bool ecf_column_tally_add(ecf_column_tally *tally, ecf_field_name name)
{
    if (name.column >= ECF_FIELD_COLUMNS)
        return false;
    const ecf_column_set own = ECF_COLUMN(name.column);
    const bool is_first = !(tally->present & own), was_loose = tally->loose & own;
    if (!is_first && name.is_loose == was_loose)
        tally->repeated |= own;
    if (!is_first && (name.is_loose || !was_loose))
        return false;
    tally->present |= own;
    tally->repeated &= ~own;
    tally->loose = name.is_loose ? tally->loose | own : tally->loose & ~own;
    return true;
}

ecf_column_set ecf_columns_needed(ecf_column_set present, ecf_field_purpose purpose)
{
    const ecf_column_set rho = present & ECF_COLUMN(ECF_COLUMN_OF_RHO);
    ecf_column_set needed = ECF_VECTOR(ECF_COLUMN_OF_X);
    if (purpose == ECF_READ_POINTS)
        return present & needed;
    const bool has_momentum = rho && (present & ECF_COLUMN(ECF_COLUMN_OF_RHO_U));
    const bool has_velocity = present & ECF_COLUMN(ECF_COLUMN_OF_U);
    needed |=
        rho | ECF_VECTOR(has_momentum && !has_velocity ? ECF_COLUMN_OF_RHO_U : ECF_COLUMN_OF_U);

    const ecf_field_column thermals[] = {ECF_COLUMN_OF_T, ECF_COLUMN_OF_P, ECF_COLUMN_OF_E,
                                         ECF_COLUMN_OF_RHO_E,
                                         has_momentum ? ECF_COLUMN_OF_ENERGY : ECF_COLUMN_OF_RHO_E};
    size_t first = 0;
    while (first + 1 < ECF_COUNT(thermals) && !(present & ECF_COLUMN(thermals[first])))
        first++;
    needed |= rho ? ECF_COLUMN(thermals[first])
                  : ECF_COLUMN(ECF_COLUMN_OF_T) | ECF_COLUMN(ECF_COLUMN_OF_P);
    if (purpose == ECF_READ_ALL)
        needed |= ECF_VECTOR(ECF_COLUMN_OF_T) | ECF_COLUMN(ECF_COLUMN_OF_WEIGHT); /* T, p and e */
    return present & needed;
}

bool ecf_columns_give_state(ecf_column_set present)
{
    const ecf_column_set vectors =
        ECF_VECTOR(ECF_COLUMN_OF_X) | ECF_VECTOR(ECF_COLUMN_OF_U) | ECF_VECTOR(ECF_COLUMN_OF_RHO_U);
    return __builtin_popcount(ecf_columns_needed(present, ECF_READ_STATE) & ~vectors) == 2;
}

bool ecf_columns_give_flow(ecf_column_set present)
{
    return ecf_columns_give_state(present) &&
           (ecf_columns_needed(present, ECF_READ_STATE) &
            (ECF_COLUMN(ECF_COLUMN_OF_U) | ECF_COLUMN(ECF_COLUMN_OF_RHO_U)));
}
