/* Every key of a case file. The parser, the help and the manual's page of keys all come from here.
 */
#include "io/case/keys.h"

#include "base/text.h"

#include <string.h>

#define STATES "initial exact boundary"

// clang-format off
const Key case_keys[] = {
    {"flow", "equations", VALUE_WORD, FOR_ALL, NOT_PRESCRIBED, "euler, navier-stokes, rans-sa, rans-sst, convection-diffusion or ode", ""},
    {"flow", "mach", VALUE_POSITIVE, FOR_FLOW, NOT_PRESCRIBED, "Mach number of the free stream, whose speed and density become 1", ""},
    {"flow", "alpha", VALUE_NUMBER, FOR_FLOW, NOT_PRESCRIBED, "with mach: its angle from x towards y, in degrees", "0"},
    {"flow", "reynolds", VALUE_POSITIVE, FOR_FLOW, NOT_PRESCRIBED, "Reynolds number per unit length", ""},
    {"flow", "viscosity", VALUE_WORD, FOR_FLOW, NOT_PRESCRIBED, "constant, sutherland, fluid (a real gas's own), or a number in place of reynolds", "constant"},
    {"flow", "prandtl", VALUE_POSITIVE, FOR_FLOW, NOT_PRESCRIBED, "Prandtl number", "0.72"},
    {"flow", "temperature", VALUE_POSITIVE, FOR_FLOW, NOT_PRESCRIBED, "that of the free stream in kelvin, for sutherland with mach", "288.15"},
    {"flow", "sutherland_temperature", VALUE_POSITIVE, FOR_FLOW, NOT_PRESCRIBED, "the constant of Sutherland's law, in kelvin", "110.4"},
    {"flow", "turbulence_intensity", VALUE_POSITIVE, FOR_FLOW, NOT_PRESCRIBED, "that of the free stream, as a fraction of its speed", "0.001"},
    {"flow", "viscosity_ratio", VALUE_POSITIVE, FOR_FLOW, NOT_PRESCRIBED, "the free stream's eddy viscosity over the molecular", "0.2104"},
    {"flow", "turbulent_prandtl", VALUE_POSITIVE, FOR_FLOW, NOT_PRESCRIBED, "turbulent Prandtl number", "0.9"},
    {"flow", "shock_capturing", VALUE_WORD, FOR_MESH, NOT_PRESCRIBED, "on adds artificial viscosity in shocks", "off"},
    {"flow", "absorbing_layer", VALUE_WORD, FOR_FLOW, NOT_PRESCRIBED, "auto damps the waves that leave a body in a far field; or off, or the distance at which that starts", "auto"},
    {"flow", "reference_length", VALUE_POSITIVE, FOR_FLOW, NOT_PRESCRIBED, "the length in coefficients", "1"},
    {"flow", "reference_area", VALUE_POSITIVE, FOR_FLOW, NOT_PRESCRIBED, "the area in coefficients", "the length; in 3D its square"},
    {"flow", "moment_center", VALUE_POINT, FOR_FLOW, NOT_PRESCRIBED, "the point about which cm is taken", "a quarter of the length along x"},
    {"flow", "velocity", VALUE_VECTOR, FOR_SCALAR, PRESCRIBED_VELOCITY, "c in du/dt + div(c u - k grad u) = source", "0"},
    {"flow", "diffusivity", VALUE_FORMULA, FOR_SCALAR, PRESCRIBED_DIFFUSIVITY, "k in that equation", "0"},
    {"flow", "source", VALUE_LIST, FOR_MESH, PRESCRIBED_SOURCE, "per volume, one for each equation", "0"},
    {"flow", "rate", VALUE_RATE, FOR_ODE, NOT_PRESCRIBED, "du/dt of an ode", ""},
    {"fluid", "model", VALUE_WORD, FOR_FLOW, NOT_PRESCRIBED, "ideal, table, helmholtz or peng-robinson", "ideal"},
    {"fluid", "table", VALUE_WORD, FOR_FLOW, NOT_PRESCRIBED, "for table: a file from lutgen build", ""},
    {"fluid", "substance", VALUE_WORD, FOR_FLOW, NOT_PRESCRIBED, "for helmholtz or peng-robinson: MM, Toluene.json, or MDM:0.85, MM:0.15, k12=0.01", ""},
    {"fluid", "gamma", VALUE_POSITIVE, FOR_FLOW, NOT_PRESCRIBED, "ratio of specific heats", "1.4"},
    {"fluid", "gas_constant", VALUE_POSITIVE, FOR_FLOW, NOT_PRESCRIBED, "per unit mass", "287.058; with mach, what makes the free stream's temperature 1"},
    {"fluid", "critical_temperature", VALUE_POSITIVE, FOR_FLOW, NOT_PRESCRIBED, "for peng-robinson without a substance, in K", ""},
    {"fluid", "critical_pressure", VALUE_POSITIVE, FOR_FLOW, NOT_PRESCRIBED, "for the same, in Pa", ""},
    {"fluid", "acentric_factor", VALUE_NUMBER, FOR_FLOW, NOT_PRESCRIBED, "for the same, Pitzer's", ""},
    {"fluid", "heat_capacity", VALUE_POSITIVE, FOR_FLOW, NOT_PRESCRIBED, "for the same: cp of the dilute gas, in J/(kg K)", ""},
    {"space", "order", VALUE_COUNT, FOR_MESH, NOT_PRESCRIBED, "the degree of the polynomials, 1 to 6", "3"},
    {"space", "stabilization_mach", VALUE_WORD, FOR_FLOW, NOT_PRESCRIBED, "the Mach number that the stabilisation is scaled to; from 0.2 on it is not scaled", "auto"},
    {"time", "frequency", VALUE_POSITIVE, FOR_ALL, NOT_PRESCRIBED, "the fundamental, in cycles per unit time", ""},
    {"time", "harmonics", VALUE_COUNT, FOR_ALL, NOT_PRESCRIBED, "how many multiples of the fundamental to solve for; 0 is steady", ""},
    {"time", "frequencies", VALUE_WORD, FOR_ALL, NOT_PRESCRIBED, "any set, in place of harmonics; 0 is the mean alone", ""},
    {"time", "oversampling", VALUE_WORD, FOR_ALL, NOT_PRESCRIBED, "auto takes enough instants to prevent aliasing; a number, that many times 2K + 1", "auto"},
    {"time", "prescribe_initial", VALUE_WORD, FOR_ALL, NOT_PRESCRIBED, "on fixes the instant t = 0 at [initial]", "off"},
    {"time", "scheme", VALUE_WORD, FOR_ALL, NOT_PRESCRIBED, "spectral; or to march, bdf1, bdf2, dirk22 or dirk33", "spectral"},
    {"time", "steps", VALUE_COUNT, FOR_ALL, NOT_PRESCRIBED, "time steps in each period of a march", ""},
    {"time", "step", VALUE_POSITIVE, FOR_ALL, NOT_PRESCRIBED, "the time step, in place of steps", ""},
    {"time", "periods", VALUE_POSITIVE, FOR_ALL, NOT_PRESCRIBED, "how many periods to march", ""},
    {"time", "end", VALUE_POSITIVE, FOR_ALL, NOT_PRESCRIBED, "the last time, in place of periods", ""},
    {"time", "start", VALUE_WORD, FOR_ALL, NOT_PRESCRIBED, "steady marches from the steady flow of t = 0", "initial"},
    {"time", "periodic_tolerance", VALUE_POSITIVE, FOR_ALL, NOT_PRESCRIBED, "stop once a period changes the flow by this fraction of its range", ""},
    {"time", "snapshots", VALUE_COUNT, FOR_ALL, NOT_PRESCRIBED, "states kept of the last period, or of a march without one", "50 or more"},
    {"time", "record", VALUE_WORD, FOR_MESH, NOT_PRESCRIBED, "quantities such as pressure@1.5,0.2 to keep at every step, as forces are", ""},
    {"zone", "velocity", VALUE_POINT, FOR_MESH, NOT_PRESCRIBED, "that at which this row slides", "0"},
    {"zone", "rpm", VALUE_NUMBER, FOR_MESH, NOT_PRESCRIBED, "turns a minute, anticlockwise seen from the axis's tip, in place of velocity", "0"},
    {"zone", "axis", VALUE_POINT, FOR_MESH, NOT_PRESCRIBED, "the direction of the machine's axis, in 3D", "that of the periodic sides, or of a ring"},
    {"zone", "center", VALUE_POINT, FOR_MESH, NOT_PRESCRIBED, "a point of that axis", "that of the periodic sides, or of a ring, or 0"},
    {"zone", "harmonics", VALUE_COUNT, FOR_MESH, NOT_PRESCRIBED, "those of each neighbour's blade passing, or of frequency", "as in [time]"},
    {"zone", "frequency", VALUE_POSITIVE, FOR_MESH, NOT_PRESCRIBED, "its own fundamental, in its own frame", "as in [time]"},
    {"zone", "frequencies", VALUE_WORD, FOR_MESH, NOT_PRESCRIBED, "its own set; a zone's name stands for that row's blade passing", "as in [time]"},
    {"zone", "passages", VALUE_COUNT, FOR_MESH, NOT_PRESCRIBED, "repeat its mesh this many times, for a march over a sector", "1"},
    {"motion", "surge", VALUE_FORMULA, FOR_MESH, NOT_PRESCRIBED, "displacement along x", "0"},
    {"motion", "heave", VALUE_FORMULA, FOR_MESH, NOT_PRESCRIBED, "displacement along y", "0"},
    {"motion", "sway", VALUE_FORMULA, FOR_MESH, NOT_PRESCRIBED, "displacement along z", "0"},
    {"motion", "pitch", VALUE_FORMULA, FOR_MESH, NOT_PRESCRIBED, "in degrees, nose up: clockwise seen from the axis's tip", "0"},
    {"motion", "pivot", VALUE_POINT, FOR_MESH, NOT_PRESCRIBED, "a point of the axis, which moves with the body; pitch needs it", ""},
    {"motion", "axis", VALUE_POINT, FOR_MESH, NOT_PRESCRIBED, "the direction of the axis, in 3D", "0, 0, 1"},
    {"motion", "radius", VALUE_POSITIVE, FOR_MESH, NOT_PRESCRIBED, "the distance at which the mesh stands still", "5 body lengths, unless that folds the mesh"},
    {"gust", "velocity", VALUE_VECTOR, FOR_FLOW, PRESCRIBED_GUST, "what a gust adds to the free stream, everywhere", "0"},
    {"boundary", "type", VALUE_WORD, FOR_MESH, NOT_PRESCRIBED, NULL, ""},
    {"boundary", "partner", VALUE_WORD, FOR_MESH, NOT_PRESCRIBED, "the other side of a periodic boundary or an interface", ""},
    {"boundary", "phase_angle", VALUE_NUMBER, FOR_MESH, NOT_PRESCRIBED, "in degrees, by which the next blade beyond a periodic partner leads", "0"},
    {"boundary", "reflecting", VALUE_WORD, FOR_FLOW, NOT_PRESCRIBED, "on makes an inlet or outlet impose its values at every point", "off if it spans a pitch"},
    {"boundary", "radial_equilibrium", VALUE_WORD, FOR_FLOW, NOT_PRESCRIBED, "an outlet's pressure is that at the hub (or on), midspan or shroud, or the mean", "off"},
    {"boundary", "rpm", VALUE_NUMBER, FOR_FLOW, NOT_PRESCRIBED, "that of a hub or a shroud, in place of velocity; 0 stands", "its row's"},
    {"boundary", "total_pressure", VALUE_FORMULA, FOR_FLOW, PRESCRIBED_TOTAL_PRESSURE, "that of an inlet", "the free stream's"},
    {"boundary", "total_temperature", VALUE_FORMULA, FOR_FLOW, PRESCRIBED_TOTAL_TEMPERATURE, "that of an inlet", "the free stream's"},
    {"boundary", "angle", VALUE_FORMULA, FOR_FLOW, PRESCRIBED_ANGLE, "that of an inlet's flow, in degrees from x towards y; in an annulus, its swirl", "the free stream's"},
    {"boundary", "direction", VALUE_VECTOR, FOR_FLOW, PRESCRIBED_DIRECTION, "that of an inlet's flow, in place of angle", ""},
    {STATES, "density", VALUE_FORMULA, FOR_FLOW, PRESCRIBED_DENSITY, "a state has two of density, pressure and temperature", "the free stream's"},
    {STATES, "pressure", VALUE_FORMULA, FOR_FLOW, PRESCRIBED_PRESSURE, "that of a state or an outlet", "the free stream's"},
    {STATES, "temperature", VALUE_FORMULA, FOR_FLOW, PRESCRIBED_TEMPERATURE, "that of a state; a wall without one is adiabatic", "the free stream's"},
    {STATES, "velocity", VALUE_VECTOR, FOR_FLOW, PRESCRIBED_VELOCITY, "that of a state, or of a wall that slides in itself", "the free stream's; 0 on a wall"},
    {STATES, "turbulence_intensity", VALUE_FORMULA, FOR_FLOW, PRESCRIBED_INTENSITY, "that of a state or an inlet, as a fraction of the speed there", "as in [flow]"},
    {STATES, "viscosity_ratio", VALUE_FORMULA, FOR_FLOW, PRESCRIBED_VISCOSITY_RATIO, "that of a state or an inlet", "as in [flow]"},
    {STATES, "value", VALUE_FORMULA, FOR_U, PRESCRIBED_VALUE, "the scalar; on a neumann boundary, its outward derivative", "0"},
    {"initial exact", "u", VALUE_FORMULA, FOR_U, PRESCRIBED_VALUE, "another name for value", ""},
    {"design", "type", VALUE_WORD, FOR_ALL, NOT_PRESCRIBED, "hicks-henne, ffd or number", ""},
    {"design", "boundary", VALUE_WORD, FOR_MESH, NOT_PRESCRIBED, "the groups whose shape it changes", ""},
    {"design", "count", VALUE_NUMBERS, FOR_MESH, NOT_PRESCRIBED, "how many bumps; or a box's control points along each axis, with 2 if left out", ""},
    {"design", "box", VALUE_NUMBERS, FOR_MESH, NOT_PRESCRIBED, "a box's two ends along each axis in turn; in a passage, along the meridian and the span", "fitted round the boundary"},
    {"design", "angle", VALUE_NUMBER, FOR_MESH, NOT_PRESCRIBED, "turns a box's axes about z, in degrees", "0"},
    {"design", "move", VALUE_WORD, FOR_MESH, NOT_PRESCRIBED, "the axes along which a box's control points move: x, y, z; or in a passage round an axis meridional, theta, span", "y, or in a passage theta"},
    {"design", "key", VALUE_WORD, FOR_ALL, NOT_PRESCRIBED, "the key that a number is, as flow.alpha; without one, expressions use its name", ""},
    {"design", "values", VALUE_NUMBERS, FOR_ALL, NOT_PRESCRIBED, "those of the variables: one each, or one for all", "0, or the key's"},
    {"design", "lower", VALUE_NUMBERS, FOR_ALL, NOT_PRESCRIBED, "their lower bounds in an optimisation, likewise", "none"},
    {"design", "upper", VALUE_NUMBERS, FOR_ALL, NOT_PRESCRIBED, "their upper bounds", "none"},
    {"optimize", "minimize", VALUE_WORD, FOR_ALL, NOT_PRESCRIBED, "an objective, as mean(cd)", ""},
    {"optimize", "maximize", VALUE_WORD, FOR_ALL, NOT_PRESCRIBED, "an objective, in place of minimize", ""},
    {"optimize", "constraints", VALUE_WORD, FOR_ALL, NOT_PRESCRIBED, "as mean(cl) = 0.5, area(airfoil) >= 0.9*initial", ""},
    {"optimize", "evaluations", VALUE_COUNT, FOR_ALL, NOT_PRESCRIBED, "the most designs to try", "100"},
    {"optimize", "tolerance", VALUE_POSITIVE, FOR_ALL, NOT_PRESCRIBED, "stop at this gain, over that of the first step", "1e-5"},
};
// clang-format on

const int case_key_count = LENGTH(case_keys);

/* The boundary types of all equations, each once, and then the connections. */
static const char *list_boundary_types(Pool *pool)
{
    const char *list = "";
    for (const Equations *equations = equation_sets; equations->name; equations++) {
        for (const BoundaryType *type = equations->boundaries; type->name; type++)
            if (!strstr(list, pool_format(pool, " %s,", type->name)))
                list = pool_format(pool, "%s %s,", list, type->name);
    }
    for (Connection connection = 0; connection < CONNECTION_NONE; connection++)
        list = pool_format(pool, "%s %s,", list, connection_name(connection));
    return pool_format(pool, "%.*s", (int)strlen(list) - 2, list + 1);
}

static const char *key_help(Pool *pool, const Key *key)
{
    return key->help ? key->help : list_boundary_types(pool);
}

void keys_print(FILE *stream)
{
    SCRATCH_POOL(scratch);
    for (const Key *key = case_keys; key < case_keys + case_key_count; key++) {
        if (key == case_keys || strcmp(key->sections, key[-1].sections) != 0) {
            char **kinds;
            int count = text_split(scratch, key->sections, ' ', &kinds);
            for (int n = 0; n < count; n++)
                fprintf(stream, "%s[%s]%s", n ? " " : "  ", kinds[n], n + 1 < count ? "," : "\n");
        }
        fprintf(stream, *key->default_text ? "    %-23s %s (%s)\n" : "    %-23s %s%s\n", key->name,
                key_help(scratch, key), key->default_text);
    }
}

void keys_tabulate(FILE *stream)
{
    static const char *const kinds[] = {[VALUE_WORD] = "text",
                                        [VALUE_NUMBERS] = "numbers",
                                        [VALUE_NUMBER] = "number",
                                        [VALUE_POSITIVE] = "number above 0",
                                        [VALUE_COUNT] = "whole number",
                                        [VALUE_POINT] = "number for each axis",
                                        [VALUE_RATE] = "formula of u and t",
                                        [VALUE_FORMULA] = "formula",
                                        [VALUE_VECTOR] = "vector",
                                        [VALUE_LIST] = "formulas"};
    static const char *const scopes[] = {
        [FOR_FLOW] = "flows",      [FOR_SCALAR] = "convection-diffusion",
        [FOR_ODE] = "ode",         [FOR_MESH] = "all but ode",
        [FOR_U] = "all but flows", [FOR_ALL] = "all"};
    SCRATCH_POOL(scratch);
    fputs("sections\tkey\tvalue\tequations\tdefault\tmeaning\n", stream);
    for (const Key *key = case_keys; key < case_keys + case_key_count; key++)
        fprintf(stream, "%s\t%s\t%s\t%s\t%s\t%s\n", key->sections, key->name, kinds[key->kind],
                scopes[key->scope], key->default_text, key_help(scratch, key));
}
