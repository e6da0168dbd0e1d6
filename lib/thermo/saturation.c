/* Tracing the saturation line by continuation.
 *
 * The parameter is the logarithm of the fluid's density over that of the incipient phase. It passes
 * smoothly through the critical point, and as long as it is not zero it excludes the trivial
 * solution of two equal phases. In a mixture, densities are compared as packing fractions. */
#include "thermo/dome.h"

#include <gsl/gsl_linalg.h>
#include <string.h>

/* The unknowns are these two and, for each species i but the first, ln(K_i / K_1). K is the ratio
 * of a species' mole fraction in the incipient phase to that in the fluid. */
enum { LOG_TEMPERATURE, LOG_DENSITY, MAX_UNKNOWNS = MAX_SPECIES + 1 };
enum { NODES_PER_SIDE = 500, MIN_NODES = 20 };
static const double SPACING = 0.01;

typedef struct {
    double parameter, u[MAX_UNKNOWNS];
    bool is_solved;
} Node;

static int species_count(const EquationOfState *equation)
{
    return equation->species_count > 1 ? equation->species_count : 1;
}

typedef struct {
    double fractions[MAX_SPECIES], density; /* the molar density times the fluid's molar mass */
    double potentials[MAX_SPECIES];         /* over RT, up to a function of temperature */
    double compressibility;
} Phase;

static void phase_evaluate(const EquationOfState *equation, double temperature, Phase *phase)
{
    if (species_count(equation) > 1)
        phase->compressibility =
            cubic_potentials(equation, phase->fractions, phase->density / equation->molar_mass,
                             temperature, phase->potentials);
    else {
        Taylor alpha = equation_residual(equation, phase->density, temperature);
        phase->compressibility = 1 + alpha.c[1][0];
        phase->potentials[0] = alpha.c[0][0] + alpha.c[1][0];
    }
    for (int i = 0; i < species_count(equation); i++)
        phase->potentials[i] +=
            log(phase->fractions[i] * phase->density / equation->reducing_density);
}

/* Sets the compositions of both phases. Returns the ratio of the incipient phase's density to the
 * fluid's at equal packing fractions. */
static double compose(const EquationOfState *equation, const double u[], Phase *fluid,
                      Phase *incipient)
{
    int count = species_count(equation);
    double sum = 0;
    for (int i = 0; i < count; i++) {
        fluid->fractions[i] = count > 1 ? equation->species[i].fraction : 1;
        sum += incipient->fractions[i] = fluid->fractions[i] * (i ? exp(u[1 + i]) : 1);
    }
    for (int i = 0; i < count; i++)
        incipient->fractions[i] /= sum;
    return count > 1 ? cubic_covolume(equation, fluid->fractions) /
                           cubic_covolume(equation, incipient->fractions)
                     : 1;
}

/* The residual of phase equilibrium: the difference in pressure, and then in each chemical
 * potential. */
static void equilibrium_residual(const EquationOfState *equation, const Node *node, double out[])
{
    Phase fluid = {.density = exp(node->u[LOG_DENSITY])}, incipient = {0};
    incipient.density =
        fluid.density * exp(-node->parameter) * compose(equation, node->u, &fluid, &incipient);
    phase_evaluate(equation, exp(node->u[LOG_TEMPERATURE]), &fluid);
    phase_evaluate(equation, exp(node->u[LOG_TEMPERATURE]), &incipient);
    out[0] =
        (fluid.density * fluid.compressibility - incipient.density * incipient.compressibility) /
        (fluid.density + incipient.density);
    for (int i = 0; i < species_count(equation); i++)
        out[1 + i] = fluid.potentials[i] - incipient.potentials[i];
}

/* Finds the Newton step, which is to be subtracted. The Jacobian's finite differences affect the
 * rate of convergence, not the solution. */
static bool find_step(const EquationOfState *equation, const Node *node, size_t n, double step[])
{
    const double h = 1e-6;
    double jacobian[MAX_UNKNOWNS * MAX_UNKNOWNS], sides[2][MAX_UNKNOWNS] = {{0}};
    size_t order[MAX_UNKNOWNS];
    for (size_t k = 0; k < n; k++) {
        for (int side = 0; side < 2; side++) {
            Node moved = *node;
            moved.u[k] += side ? h : -h;
            equilibrium_residual(equation, &moved, sides[side]);
        }
        for (size_t i = 0; i < n; i++)
            jacobian[i * n + k] = (sides[1][i] - sides[0][i]) / (2 * h);
    }
    equilibrium_residual(equation, node, step);
    gsl_matrix_view matrix = gsl_matrix_view_array(jacobian, n, n);
    gsl_vector_view vector = gsl_vector_view_array(step, n);
    gsl_permutation pivots = {n, order};
    int sign;
    gsl_linalg_LU_decomp(&matrix.matrix, &pivots, &sign);
    return isnormal(gsl_linalg_LU_det(&matrix.matrix, sign)) &&
           gsl_linalg_LU_svx(&matrix.matrix, &pivots, &vector.vector) == 0;
}

static bool solve_node(const EquationOfState *equation, Node *node)
{
    int n = 1 + species_count(equation);
    double tolerance = 1e-10 + 1e-12 / pow(fabs(node->parameter), 3);
    double step[MAX_UNKNOWNS] = {0};
    for (int k = 0; k < 30 && find_step(equation, node, (size_t)n, step); k++) {
        double size = 0;
        for (int i = 0; i < n; i++)
            size += fabs(step[i]);
        for (int i = 0; i < n; i++)
            node->u[i] -= step[i] * fmin(1, 0.1 / size);
        if (size < tolerance)
            return node->is_solved = true;
    }
    return false;
}

/* Lowers a liquid's density until its pressure vanishes. */
static void relax_liquid(const EquationOfState *equation, double temperature, Phase *liquid)
{
    for (int k = 0; k < 200; k++) {
        phase_evaluate(equation, temperature, liquid);
        if (liquid->compressibility < 0)
            return;
        liquid->density *= 0.995;
    }
}

/* The lowest temperature to which the line is traced. A mixture has no states below the highest
 * triple point of its species, but its dome may lie there. */
static double min_traced_temperature(const EquationOfState *equation)
{
    return species_count(equation) > 1
               ? fmin(equation->min_temperature, 0.5 * equation->reducing_temperature)
               : equation->min_temperature;
}

/* An initial guess of a dew point at a low temperature, with the vapour as an ideal gas. */
static Node guess_dew_point(const EquationOfState *equation)
{
    double temperature =
        fmax(min_traced_temperature(equation), 0.7 * equation->reducing_temperature);
    Node node = {.u = {log(temperature)}};
    int iterations = species_count(equation) > 1 ? 20 : 1;
    for (int k = 0; k < iterations; k++) {
        Phase vapour = {0}, liquid = {0};
        double ratio = compose(equation, node.u, &vapour, &liquid);
        double volatility[MAX_SPECIES] = {0};
        double sum = 0;
        liquid.density = (equation->species ? 3.9 : 3.3) * equation->reducing_density * ratio;
        relax_liquid(equation, temperature, &liquid);
        for (int i = 0; i < species_count(equation); i++) {
            volatility[i] = liquid.potentials[i] - log(liquid.fractions[i]);
            sum += vapour.fractions[i] * exp(-volatility[i]);
            if (i)
                node.u[1 + i] = volatility[0] - volatility[i];
        }
        node.u[LOG_DENSITY] = log(equation->reducing_density / sum);
        node.parameter = node.u[LOG_DENSITY] - log(liquid.density / ratio);
    }
    return node;
}

static double node_parameter(int k)
{
    return sinh(SPACING * (k - NODES_PER_SIDE + 0.5));
}

/* Continues from a solved node towards `end` with a secant predictor, until the temperature is too
 * low or Newton's method fails. Next to the critical point, where some equations are not smooth, a
 * node may be skipped. */
static void continue_line(const EquationOfState *equation, Node nodes[], int start, int end)
{
    int direction = end > start ? 1 : -1;
    const Node *last = &nodes[start], *before = NULL;
    for (int k = start + direction; k != end; k += direction) {
        Node *node = &nodes[k];
        *node = (Node){.parameter = node_parameter(k)};
        double step_ratio =
            before ? (node->parameter - last->parameter) / (last->parameter - before->parameter)
                   : 0;
        for (int i = 0; i < MAX_UNKNOWNS; i++)
            node->u[i] = last->u[i] + (before ? step_ratio * (last->u[i] - before->u[i]) : 0);
        node->u[LOG_DENSITY] += before ? 0 : node->parameter - last->parameter;
        node->is_solved = solve_node(equation, node) &&
                          (node->u[LOG_DENSITY] - last->u[LOG_DENSITY]) * direction >
                              -1e-3 * (node->parameter > 1);
        if (!node->is_solved && fabs(node->parameter) < 0.3)
            continue;
        bool cools = node->u[LOG_TEMPERATURE] < last->u[LOG_TEMPERATURE];
        if (!node->is_solved ||
            (cools && exp(last->u[LOG_TEMPERATURE]) < min_traced_temperature(equation)))
            return;
        before = last;
        last = node;
    }
}

/* The properties at a node. The pressure is taken from the lighter phase, where it suffers no
 * cancellation. */
static DomePoint dome_point(const EquationOfState *equation, const Node *node)
{
    double temperature = exp(node->u[LOG_TEMPERATURE]), density = exp(node->u[LOG_DENSITY]);
    ThermalState state = equation_evaluate(equation, density, temperature);
    Phase fluid = {.density = density}, incipient = {0},
          *light = node->parameter < 0 ? &fluid : &incipient;
    incipient.density =
        density * exp(-node->parameter) * compose(equation, node->u, &fluid, &incipient);
    phase_evaluate(equation, temperature, light);
    double pressure =
        light->compressibility * light->density * equation->gas_constant * temperature;
    return (DomePoint){{node->parameter, node->u[LOG_DENSITY], temperature, log(pressure),
                        state.entropy.value, state.energy.value + pressure / density}};
}

/* Makes the point of highest temperature a node, so that the temperature is monotonic between any
 * two nodes. */
static void mark_top(Dome *dome, bool is_pure)
{
    DomePoint *nodes = dome->nodes;
    int top = 1;
    for (int k = 1; k < dome->count - 1; k++)
        top = nodes[k].at[DOME_TEMPERATURE] > nodes[top].at[DOME_TEMPERATURE] ? k : top;
    double low = nodes[top - 1].at[DOME_PARAMETER], high = nodes[top + 1].at[DOME_PARAMETER],
           span = high - low;
    for (int k = 0; k < 50; k++) {
        double a = (2 * low + high) / 3, b = (low + 2 * high) / 3;
        if (dome_interpolate(dome, a).at[DOME_TEMPERATURE] <
            dome_interpolate(dome, b).at[DOME_TEMPERATURE])
            low = a;
        else
            high = b;
    }
    DomePoint peak = dome_interpolate(dome, is_pure && fabs(low) < span / 8 ? 0 : low);
    double offset = peak.at[DOME_PARAMETER] - nodes[top].at[DOME_PARAMETER];
    if (fabs(offset) > span / 8) {
        top += offset > 0;
        memmove(&nodes[top + 1], &nodes[top], (size_t)(dome->count++ - top) * sizeof *nodes);
    }
    nodes[dome->top = top] = peak;
}

/* The line of dissimilar species may end before its critical point, but must have passed its
 * highest temperature. */
static bool has_top(const Dome *dome)
{
    if (dome->count < MIN_NODES)
        return false;
    double ends = fmax(dome->nodes[0].at[DOME_TEMPERATURE],
                       dome->nodes[dome->count - 1].at[DOME_TEMPERATURE]);
    for (int k = 0; k < dome->count; k++)
        if (dome->nodes[k].at[DOME_TEMPERATURE] > 1.001 * ends)
            return true;
    return false;
}

Status dome_trace(Pool *pool, const EquationOfState *equation, Dome *dome, Error *error)
{
    SCRATCH_POOL(scratch);
    Node *nodes = NEW(scratch, Node, 2 * NODES_PER_SIDE);
    Node guess = guess_dew_point(equation);
    bool is_pure = species_count(equation) == 1;
    int start =
        (int)fmax(1, fmin(NODES_PER_SIDE - 2, NODES_PER_SIDE + asinh(guess.parameter) / SPACING));
    guess.parameter = node_parameter(start);
    if (solve_node(equation, &guess)) {
        nodes[start] = guess;
        continue_line(equation, nodes, start, -1);
        continue_line(equation, nodes, start, is_pure ? NODES_PER_SIDE : 2 * NODES_PER_SIDE);
    }
    /* In a pure fluid, the incipient phase of each dew point is a bubble point. */
    if (is_pure)
        for (int k = 0; k < NODES_PER_SIDE; k++) {
            Node *bubble = &nodes[2 * NODES_PER_SIDE - 1 - k];
            *bubble = nodes[k];
            bubble->u[LOG_DENSITY] -= bubble->parameter;
            bubble->parameter = -bubble->parameter;
        }
    *dome = (Dome){.nodes = NEW(pool, DomePoint, 2 * NODES_PER_SIDE + 1)};
    for (int k = 0; k < 2 * NODES_PER_SIDE; k++)
        if (nodes[k].is_solved)
            dome->nodes[dome->count++] = dome_point(equation, &nodes[k]);
    if (!has_top(dome) || (is_pure && !nodes[NODES_PER_SIDE - (int)(0.35 / SPACING)].is_solved))
        return FAIL(error, "the saturation line of %s cannot be traced over its top; %s",
                    equation->name,
                    is_pure ? "check its coefficients"
                            : "its species are too unlike, so leave out the one that is least like "
                              "the rest");
    mark_top(dome, is_pure);
    dome->min_temperature =
        fmax(equation->min_temperature, fmax(dome->nodes[0].at[DOME_TEMPERATURE],
                                             dome->nodes[dome->count - 1].at[DOME_TEMPERATURE]));
    return STATUS_OK;
}
