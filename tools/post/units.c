/* Rewriting SI units in terms of the free stream's density, speed and temperature, and the mesh's
 * unit of length. */
#include "units.h"

#include <stdlib.h>
#include <string.h>

enum { MASS, DISTANCE, TIME, TEMPERATURE, BASES };

/* Adds the powers of the base units in a text such as "kg m-2 s-1". Returns false for an unknown
 * symbol. */
static bool add_powers(const char *si, int powers[BASES])
{
    static const struct {
        const char *symbol;
        int powers[BASES];
    } symbols[] = {{"kg", {1}},         {"m", {0, 1}},      {"s", {0, 0, 1}},
                   {"K", {0, 0, 0, 1}}, {"Hz", {0, 0, -1}}, {"N", {1, 1, -2}},
                   {"Pa", {1, -1, -2}}, {"J", {1, 2, -2}},  {"W", {1, 2, -3}}};
    for (char *end; *si; si = end + (*end == ' ')) {
        size_t length = strcspn(si, " -0123456789");
        int k = 0, power = si[length] == ' ' ? 0 : (int)strtol(si + length, &end, 10);
        end = power ? end : (char *)si + length;
        while (k < LENGTH(symbols) &&
               (strlen(symbols[k].symbol) != length || strncmp(symbols[k].symbol, si, length) != 0))
            k++;
        if (k == LENGTH(symbols))
            return false;
        for (int b = 0; b < BASES; b++)
            powers[b] += (power ? power : 1) * symbols[k].powers[b];
    }
    return true;
}

const char *display_units(Pool *pool, const Case *setup, const char *si)
{
    static const char *const scales[] = {"ρ∞", "U∞", "L", "T∞"};
    static const char *const exponents[] = {"", "", "²", "³", "⁴"};
    int p[BASES] = {0};
    if (setup && setup->is_dimensional)
        return si;
    if (!strcmp(si, "m"))
        return "mesh units";
    if (!setup || !setup->physics.equations->is_flow)
        return "1";
    if (!add_powers(si, p))
        return si;
    int powers[] = {p[MASS], -p[TIME], p[DISTANCE] + 3 * p[MASS] + p[TIME], p[TEMPERATURE]};
    const char *parts[2] = {"", ""}; /* the numerator and the denominator */
    for (int k = 0; k < BASES; k++)
        if (powers[k] && abs(powers[k]) < LENGTH(exponents)) {
            const char **part = &parts[powers[k] < 0];
            *part = pool_format(pool, "%s%s%s%s", *part, **part ? " " : "", scales[k],
                                exponents[abs(powers[k])]);
        }
    return pool_format(pool, "%s%s%s", *parts[0] ? parts[0] : "1", *parts[1] ? "/" : "", parts[1]);
}
