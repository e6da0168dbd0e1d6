/* The keys of a case file, and the parsing of their values. */
#include "case/keys.h"

#include "base/text.h"

#include <math.h>
#include <string.h>

#define STATES "initial exact boundary"

// clang-format off
static const Key keys[] = {
    {"flow", "equations", VALUE_WORD, FOR_ALL, NOT_GIVEN, "euler, navier-stokes, rans-sa, rans-sst, convection-diffusion or ode"},
    {"flow", "mach", VALUE_POSITIVE, FOR_FLOW, NOT_GIVEN, "of the free stream, whose speed and density become 1"},
    {"flow", "alpha", VALUE_NUMBER, FOR_FLOW, NOT_GIVEN, "incidence in degrees, with mach (0)"},
    {"flow", "reynolds", VALUE_POSITIVE, FOR_FLOW, NOT_GIVEN, "per unit length"},
    {"flow", "viscosity", VALUE_WORD, FOR_FLOW, NOT_GIVEN, "constant, sutherland, fluid (a real fluid's own), or a number in place of reynolds"},
    {"flow", "prandtl", VALUE_POSITIVE, FOR_FLOW, NOT_GIVEN, "Prandtl number (0.72)"},
    {"flow", "temperature", VALUE_POSITIVE, FOR_FLOW, NOT_GIVEN, "of the free stream in kelvin, for sutherland with mach (288.15)"},
    {"flow", "sutherland_temperature", VALUE_POSITIVE, FOR_FLOW, NOT_GIVEN, "in kelvin (110.4)"},
    {"flow", "turbulence_intensity", VALUE_POSITIVE, FOR_FLOW, NOT_GIVEN, "of the free stream, as a fraction of its speed (0.001)"},
    {"flow", "viscosity_ratio", VALUE_POSITIVE, FOR_FLOW, NOT_GIVEN, "its eddy viscosity over the molecular (0.2104, where nu tilde is 3 nu)"},
    {"flow", "turbulent_prandtl", VALUE_POSITIVE, FOR_FLOW, NOT_GIVEN, "Prandtl number of the eddies (0.9)"},
    {"flow", "shock_capturing", VALUE_WORD, FOR_MESH, NOT_GIVEN, "on: artificial viscosity in shocks (off)"},
    {"flow", "reference_length", VALUE_POSITIVE, FOR_FLOW, NOT_GIVEN, "of coefficients (1)"},
    {"flow", "reference_area", VALUE_POSITIVE, FOR_FLOW, NOT_GIVEN, "of coefficients (the length, or in 3D its square)"},
    {"flow", "moment_center", VALUE_POINT, FOR_FLOW, NOT_GIVEN, "of cm (a quarter of the length along x)"},
    {"flow", "velocity", VALUE_VECTOR, FOR_SCALAR, GIVEN_VELOCITY, "that carries the scalar (0)"},
    {"flow", "diffusivity", VALUE_FORMULA, FOR_SCALAR, GIVEN_DIFFUSIVITY, "of the scalar (0)"},
    {"flow", "source", VALUE_LIST, FOR_MESH, GIVEN_SOURCE, "per volume, one for each equation (0)"},
    {"flow", "rate", VALUE_RATE, FOR_ODE, NOT_GIVEN, "du/dt of an ode, from u and t"},
    {"fluid", "model", VALUE_WORD, FOR_FLOW, NOT_GIVEN, "ideal, table, helmholtz or peng-robinson (ideal)"},
    {"fluid", "table", VALUE_WORD, FOR_FLOW, NOT_GIVEN, "a file from lutgen build"},
    {"fluid", "substance", VALUE_WORD, FOR_FLOW, NOT_GIVEN, "a fluid as lutgen takes it: MM, Toluene.json, or MDM:0.85, MM:0.15"},
    {"fluid", "gamma", VALUE_POSITIVE, FOR_FLOW, NOT_GIVEN, "ratio of specific heats (1.4)"},
    {"fluid", "gas_constant", VALUE_POSITIVE, FOR_FLOW, NOT_GIVEN, "(287.058; with mach, what makes the free stream's temperature 1)"},
    {"fluid", "critical_temperature", VALUE_POSITIVE, FOR_FLOW, NOT_GIVEN, "for peng-robinson without a substance, with gas_constant and these:"},
    {"fluid", "critical_pressure", VALUE_POSITIVE, FOR_FLOW, NOT_GIVEN, "in Pa"},
    {"fluid", "acentric_factor", VALUE_NUMBER, FOR_FLOW, NOT_GIVEN, "Pitzer's"},
    {"fluid", "heat_capacity", VALUE_POSITIVE, FOR_FLOW, NOT_GIVEN, "cp of the dilute gas, in J/(kg K)"},
    {"space", "order", VALUE_COUNT, FOR_MESH, NOT_GIVEN, "of the polynomials, 1 to 6 (3)"},
    {"time", "frequency", VALUE_POSITIVE, FOR_ALL, NOT_GIVEN, "the fundamental, in cycles per unit time"},
    {"time", "harmonics", VALUE_COUNT, FOR_ALL, NOT_GIVEN, "how many are solved for; 0 is steady"},
    {"time", "frequencies", VALUE_WORD, FOR_ALL, NOT_GIVEN, "any set, in place of harmonics; 0 is the mean alone"},
    {"time", "oversampling", VALUE_POSITIVE, FOR_ALL, NOT_GIVEN, "this many times the instants, by least squares (1)"},
    {"time", "prescribe_initial", VALUE_WORD, FOR_ALL, NOT_GIVEN, "on: the state at t = 0 is [initial] (off)"},
    {"time", "scheme", VALUE_WORD, FOR_ALL, NOT_GIVEN, "spectral; or to march, bdf1, bdf2, dirk22 or dirk33"},
    {"time", "steps", VALUE_COUNT, FOR_ALL, NOT_GIVEN, "in each period of a march"},
    {"time", "step", VALUE_POSITIVE, FOR_ALL, NOT_GIVEN, "the time step, in place of steps"},
    {"time", "periods", VALUE_POSITIVE, FOR_ALL, NOT_GIVEN, "how many to march"},
    {"time", "end", VALUE_POSITIVE, FOR_ALL, NOT_GIVEN, "the last time, in place of periods"},
    {"time", "start", VALUE_WORD, FOR_ALL, NOT_GIVEN, "steady: march from the steady flow of t = 0 (initial)"},
    {"time", "periodic_tolerance", VALUE_POSITIVE, FOR_ALL, NOT_GIVEN, "stop once a period changes the flow by this share of its swing"},
    {"time", "snapshots", VALUE_COUNT, FOR_ALL, NOT_GIVEN, "states kept of the last period, or of a march without one (50 or more)"},
    {"time", "record", VALUE_WORD, FOR_MESH, NOT_GIVEN, "FIELD@x,y... to keep at every step, as forces are"},
    {"zone", "velocity", VALUE_POINT, FOR_MESH, NOT_GIVEN, "at which this row slides (0)"},
    {"zone", "harmonics", VALUE_COUNT, FOR_MESH, NOT_GIVEN, "of each neighbour's blade passing, or of 'frequency' (as in [time])"},
    {"zone", "frequency", VALUE_POSITIVE, FOR_MESH, NOT_GIVEN, "its own fundamental, in its own frame (as in [time])"},
    {"zone", "frequencies", VALUE_WORD, FOR_MESH, NOT_GIVEN, "its own set; a zone's name stands for that row's blade passing"},
    {"zone", "passages", VALUE_COUNT, FOR_MESH, NOT_GIVEN, "repeat its mesh this many times, for a march over a sector (1)"},
    {"motion", "surge", VALUE_FORMULA, FOR_MESH, NOT_GIVEN, "displacement along x"},
    {"motion", "heave", VALUE_FORMULA, FOR_MESH, NOT_GIVEN, "displacement along y"},
    {"motion", "sway", VALUE_FORMULA, FOR_MESH, NOT_GIVEN, "displacement along z"},
    {"motion", "pitch", VALUE_FORMULA, FOR_MESH, NOT_GIVEN, "in degrees, nose up: clockwise seen from the axis's tip"},
    {"motion", "pivot", VALUE_POINT, FOR_MESH, NOT_GIVEN, "a point of the pitch axis, which moves with the body"},
    {"motion", "axis", VALUE_POINT, FOR_MESH, NOT_GIVEN, "its direction, in 3D (0, 0, 1)"},
    {"motion", "radius", VALUE_POSITIVE, FOR_MESH, NOT_GIVEN, "the distance at which the mesh stands still (5 body lengths)"},
    {"boundary", "type", VALUE_WORD, FOR_MESH, NOT_GIVEN, "wall, slip, symmetry, farfield, inlet, outlet, dirichlet, neumann, periodic, sliding, mixing-plane"},
    {"boundary", "partner", VALUE_WORD, FOR_MESH, NOT_GIVEN, "the other side of a periodic boundary or an interface"},
    {"boundary", "phase_angle", VALUE_NUMBER, FOR_MESH, NOT_GIVEN, "in degrees, by which the next blade beyond a periodic partner leads (0)"},
    {"boundary", "reflecting", VALUE_WORD, FOR_FLOW, NOT_GIVEN, "on: an inlet or outlet holds its values at every point (off if it spans a pitch)"},
    {"boundary", "total_pressure", VALUE_FORMULA, FOR_FLOW, GIVEN_TOTAL_PRESSURE, "of an inlet (the free stream's)"},
    {"boundary", "total_temperature", VALUE_FORMULA, FOR_FLOW, GIVEN_TOTAL_TEMPERATURE, "of an inlet (the free stream's)"},
    {"boundary", "angle", VALUE_FORMULA, FOR_FLOW, GIVEN_ANGLE, "of an inlet's flow, in degrees from x towards y"},
    {"boundary", "direction", VALUE_VECTOR, FOR_FLOW, GIVEN_DIRECTION, "of an inlet's flow, in place of angle"},
    {STATES, "density", VALUE_FORMULA, FOR_FLOW, GIVEN_DENSITY, "a state has two of density, pressure and temperature"},
    {STATES, "pressure", VALUE_FORMULA, FOR_FLOW, GIVEN_PRESSURE, "of a state or an outlet"},
    {STATES, "temperature", VALUE_FORMULA, FOR_FLOW, GIVEN_TEMPERATURE, "of a state, or of an isothermal wall"},
    {STATES, "velocity", VALUE_VECTOR, FOR_FLOW, GIVEN_VELOCITY, "of a state, or of a wall that slides in itself"},
    {STATES, "turbulence_intensity", VALUE_FORMULA, FOR_FLOW, GIVEN_INTENSITY, "of a state or an inlet, as a fraction of the speed there (as in [flow])"},
    {STATES, "viscosity_ratio", VALUE_FORMULA, FOR_FLOW, GIVEN_VISCOSITY_RATIO, "of a state or an inlet (as in [flow])"},
    {STATES, "value", VALUE_FORMULA, FOR_U, GIVEN_VALUE, "the scalar; on a neumann boundary, its outward derivative (0)"},
    {"initial exact", "u", VALUE_FORMULA, FOR_U, GIVEN_VALUE, "another name for value"},
    {"design", "type", VALUE_WORD, FOR_ALL, NOT_GIVEN, "hicks-henne, ffd or number"},
    {"design", "boundary", VALUE_WORD, FOR_MESH, NOT_GIVEN, "the groups whose shape it changes"},
    {"design", "count", VALUE_NUMBERS, FOR_MESH, NOT_GIVEN, "of bumps; or of a box's control points along each axis (2 beyond the first)"},
    {"design", "box", VALUE_NUMBERS, FOR_MESH, NOT_GIVEN, "its two ends along each axis in turn (fitted round the boundary)"},
    {"design", "angle", VALUE_NUMBER, FOR_MESH, NOT_GIVEN, "of a box's axes about z, in degrees (0)"},
    {"design", "move", VALUE_WORD, FOR_MESH, NOT_GIVEN, "the axes along which its control points move, as x, y (y)"},
    {"design", "key", VALUE_WORD, FOR_ALL, NOT_GIVEN, "that a number is, as flow.alpha; without one, expressions use its name"},
    {"design", "values", VALUE_NUMBERS, FOR_ALL, NOT_GIVEN, "of the variables: one each, or one for all (0, or the key's)"},
    {"design", "lower", VALUE_NUMBERS, FOR_ALL, NOT_GIVEN, "their bounds in an optimisation, likewise (none)"},
    {"design", "upper", VALUE_NUMBERS, FOR_ALL, NOT_GIVEN, "(none)"},
    {"optimize", "minimize", VALUE_WORD, FOR_ALL, NOT_GIVEN, "an objective, as mean(cd)"},
    {"optimize", "maximize", VALUE_WORD, FOR_ALL, NOT_GIVEN, "in its place"},
    {"optimize", "constraints", VALUE_WORD, FOR_ALL, NOT_GIVEN, "as mean(cl) = 0.5, area(airfoil) >= 0.9*initial"},
    {"optimize", "evaluations", VALUE_COUNT, FOR_ALL, NOT_GIVEN, "the most designs to try (100)"},
    {"optimize", "tolerance", VALUE_POSITIVE, FOR_ALL, NOT_GIVEN, "stop at this gain, over that of the first step (1e-5)"},
};
// clang-format on

static const char section_kinds[] =
    "flow fluid space time zone initial exact motion boundary design optimize";

static bool belongs(const Key *key, const char *kind)
{
    return strstr(key->sections, kind); /* no kind is part of another */
}

static Status identify_section(Pool *pool, const Section *section, Error *error)
{
    char **kinds;
    Guess guess = {.wanted = section->kind};
    int k = 0, count = text_split(pool, section_kinds, ' ', &kinds);
    while (k < count && !guess_offer(&guess, kinds[k]))
        k++;
    if (k == count)
        return guess_fail(&guess, "section", error);
    bool is_boundary = !strcmp(section->kind, "boundary");
    if (is_boundary && !*section->name)
        return FAIL(error,
                    "[boundary] needs the name of a group of the mesh, as in [boundary inlet]");
    if (!strcmp(section->kind, "zone"))
        return *section->name
                   ? STATUS_OK
                   : FAIL(error, "[zone] needs the name of a zone of the mesh, as in [zone rotor]");
    if (!strcmp(section->kind, "design"))
        return text_name_length(section->name) == strlen(section->name) && *section->name
                   ? STATUS_OK
                   : FAIL(error,
                          "[design] needs a name of letters, digits and _, as in [design bumps]");
    if (*section->name && !is_boundary && strcmp(section->kind, "motion") != 0)
        return FAIL(error, "[%s] takes no name; remove '%.100s'", section->kind, section->name);
    return STATUS_OK;
}

static Status identify_entry(const Section *section, Entry *entry, Error *error)
{
    Guess guess = {.wanted = entry->name};
    for (entry->key = keys; entry->key < keys + LENGTH(keys); entry->key++)
        if (belongs(entry->key, section->kind) && guess_offer(&guess, entry->key->name))
            return STATUS_OK;
    for (const Key *key = keys; key < keys + LENGTH(keys); key++)
        if (!strcmp(key->name, entry->name))
            return FAIL(error, "unknown key '%s' in [%s]; it belongs under [%.*s]", entry->name,
                        section->kind, (int)strcspn(key->sections, " "), key->sections);
    return guess_fail(&guess, "key", error);
}

Status keys_identify(Document *document, Error *error)
{
    for (int s = 0; s < document->count; s++) {
        Section *section = &document->sections[s];
        if (identify_section(document->pool, section, error) != STATUS_OK)
            return FAIL_AT(error, "%s", section->place);
        for (int k = 0; k < section->count; k++)
            if (identify_entry(section, &section->entries[k], error) != STATUS_OK)
                return FAIL_AT(error, "%s", section->entries[k].place);
    }
    return STATUS_OK;
}

Status keys_settle_rivals(Document *document, Error *error)
{
    static const char *const rivals[][2] = {{"harmonics", "frequencies"},
                                            {"steps", "step"},
                                            {"periods", "end"},
                                            {"minimize", "maximize"}};
    for (Section *section = document->sections; section < document->sections + document->count;
         section++)
        for (int k = 0; k < LENGTH(rivals); k++) {
            const Entry *a = section_entry(section, rivals[k][0]),
                        *b = section_entry(section, rivals[k][1]);
            if (a && b && a->is_set == b->is_set)
                return FAIL(error, "%s: give %s or %s, not both", b->place, a->name, b->name);
            if (a && b)
                section_remove(section, (a->is_set ? b : a)->name);
        }
    return STATUS_OK;
}

static int expected_count(const Entry *entry, const Physics *physics)
{
    switch (entry->key->kind) {
    case VALUE_POINT:
        return entry->count == 2 ? 2 : physics->dim; /* z may be left out */
    case VALUE_VECTOR:
        return physics->dim;
    case VALUE_LIST:
        return physics->components;
    default:
        return 1;
    }
}

static Status check_number(const Entry *entry, Formula *formula, Error *error)
{
    double value = formula_value(formula, (double[3]){0}, 0);
    if (!formula_is_constant(formula))
        return FAIL(error, "it must be a number, and cannot depend on x, y, z or t");
    if (entry->key->kind == VALUE_POSITIVE && value <= 0)
        return FAIL(error, "it must be above zero, not %g", value);
    if (entry->key->kind == VALUE_COUNT && (value < 0 || value != floor(value)))
        return FAIL(error, "it must be a whole number that is not negative, not %g", value);
    return STATUS_OK;
}

static Status parse_entry(Pool *pool, Entry *entry, const Physics *physics, Error *error)
{
    const Model *model = physics->model;
    if (!(entry->key->audience & (model->is_flow     ? FOR_FLOW
                                  : model->is_lumped ? FOR_ODE
                                                     : FOR_SCALAR)))
        return FAIL(error, "it has no meaning here for %s; remove it", model->name);
    if (!*entry->text)
        return FAIL(error, "the value is missing");
    if (entry->key->kind <= VALUE_NUMBERS)
        return STATUS_OK;
    char **parts;
    entry->count = text_split(pool, entry->text, ',', &parts);
    int expected = expected_count(entry, physics);
    if (entry->count != expected && entry->key->kind == VALUE_LIST && model->turbulence.count)
        return FAIL(error, "it takes %d values, of which the last %d belong to %s", expected,
                    model->turbulence.count, model->name);
    if (entry->count != expected)
        return FAIL(error,
                    "it takes %d value%s, and '%.200s' is %d; commas separate values, and "
                    "decimals take a point",
                    expected, expected > 1 ? "s" : "", entry->text, entry->count);
    const char *place = pool_format(pool, "%s: %s", entry->place, entry->name);
    for (int k = 0; k < entry->count; k++) {
        TRY((entry->key->kind == VALUE_RATE ? formula_parse_rate : formula_parse)(
            pool, parts[k], place, &entry->formulas[k], error));
        if (entry->key->kind < VALUE_RATE)
            TRY(check_number(entry, entry->formulas[k], error));
    }
    return STATUS_OK;
}

Status keys_parse(Document *document, const Physics *physics, Error *error)
{
    for (int s = 0; s < document->count; s++) {
        Section *section = &document->sections[s];
        const Entry *twin = section_entry(section, "u");
        if (twin && section_entry(section, "value"))
            return FAIL(error, "%s: u and value are the same key; remove one", twin->place);
        for (int k = 0; k < section->count; k++)
            if (parse_entry(document->pool, &section->entries[k], physics, error) != STATUS_OK)
                return FAIL_AT(error, "%s: %s", section->entries[k].place,
                               section->entries[k].name);
    }
    return STATUS_OK;
}

Formula *section_formula(const Section *section, const char *name)
{
    const Entry *entry = section_entry(section, name);
    return entry ? entry->formulas[0] : NULL;
}

double section_number(const Section *section, const char *name, double otherwise)
{
    Formula *formula = section_formula(section, name);
    return formula ? formula_value(formula, (double[3]){0}, 0) : otherwise;
}

void section_point(const Section *section, const char *name, double point[3])
{
    const Entry *entry = section_entry(section, name);
    for (int d = 0; entry && d < 3; d++)
        point[d] = formula_value(entry->formulas[d], (double[3]){0}, 0);
}

Status entry_numbers(Pool *pool, const Entry *entry, int *count, double **numbers, Error *error)
{
    char **parts;
    *count = text_split(pool, entry->text, ',', &parts);
    *numbers = NEW(pool, double, *count);
    for (int k = 0; k < *count; k++)
        if (formula_number(parts[k], &(*numbers)[k], error) != STATUS_OK)
            return FAIL_AT(error, "%s: %s", entry->place, entry->name);
    return STATUS_OK;
}

Givens section_givens(const Section *section)
{
    Givens givens = {0};
    for (int n = 0; n < section->count; n++) {
        const Entry *entry = &section->entries[n];
        for (int k = 0; entry->key->given != NOT_GIVEN && k < entry->count; k++)
            givens_set(&givens, entry->key->given + k, entry->formulas[k]);
    }
    return givens;
}

Status section_count(const Section *section, const char *name, int least, int most, int *count,
                     Error *error)
{
    double value = section_number(section, name, *count);
    const Entry *entry = section_entry(section, name);
    if (entry && (value < least || value > most))
        return FAIL(error, "%s: %s must be from %d to %d, not %g", entry->place, name, least, most,
                    value);
    *count = (int)value;
    return STATUS_OK;
}

Status section_choice(const Section *section, const char *name, const char *words, int *choice,
                      Error *error)
{
    SCRATCH_POOL(scratch);
    const Entry *entry = section_entry(section, name);
    *choice = 0;
    if (!entry || text_choose(scratch, entry->text, words, choice, error) == STATUS_OK)
        return STATUS_OK;
    return FAIL_AT(error, "%s: %s", entry->place, name);
}

void keys_print(FILE *stream)
{
    SCRATCH_POOL(scratch);
    for (int k = 0; k < LENGTH(keys); k++) {
        if (k == 0 || strcmp(keys[k].sections, keys[k - 1].sections) != 0) {
            char **kinds;
            int count = text_split(scratch, keys[k].sections, ' ', &kinds);
            for (int n = 0; n < count; n++)
                fprintf(stream, "%s[%s]%s", n ? " " : "  ", kinds[n], n + 1 < count ? "," : "\n");
        }
        fprintf(stream, "    %-23s %s\n", keys[k].name, keys[k].help);
    }
}
