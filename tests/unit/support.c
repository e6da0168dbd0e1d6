/* Meshes and problems for the unit tests. */
#include "support.h"
#include "io/dataset/dataset.h"

#include "hdg/subdomain.h"
#include "linear/vector.h"

#include "../../tools/mesh2hdg/raw_mesh.h"
#include "base/machine.h"
#include "base/vec3.h"
#include "hdg/jacobian_transposed.h"
#include "hdg/norm.h"
#include "hdg/projection.h"
#include "hdg/residual.h"
#include "interface/coupled_problem.h"
#include "io/case/read.h"
#include "precond/linear_solver.h"

#include <string.h>

Error test_error;
const Substance *test_substance;

__attribute__((constructor)) static void use_threads(void)
{
    machine_use_threads(0);
}

double random_number(void)
{
    static uint64_t state = 1;
    state = state * 6364136223846793005U + 1442695040888963407U;
    return (double)(state >> 11) * 0x1p-52 - 1;
}

double *random_vector(Pool *pool, size_t size, double amplitude)
{
    double *vector = NEW(pool, double, size);
    for (size_t i = 0; i < size; i++)
        vector[i] = amplitude * random_number();
    return vector;
}

double largest_difference(size_t size, const double a[], const double b[])
{
    double largest = 0;
    for (size_t i = 0; i < size; i++)
        largest = worse(largest, fabs(a[i] - b[i]));
    return largest;
}

typedef struct {
    Pool *pool;
    RawMesh draft;
    int order, width; /* nodes along a side */
} Box;

/* The element at `origin` whose reference axes end at `ends`, all in cells. */
static void add_element(Box *box, Shape shape, int group, const int origin[3], int ends[3][3])
{
    Lattice lattice = lattice_new(box->pool, shape, box->order);
    int *nodes = NEW(box->pool, int, lattice.count);
    for (int k = 0; k < lattice.count; k++)
        for (int d = 2; d >= 0; d--) {
            int at = box->order * origin[d];
            for (int a = 0; a < 3; a++)
                at += lattice.index[k][a] * (ends[a][d] - origin[d]);
            nodes[k] = nodes[k] * box->width + at;
        }
    int64_t tag = box->draft.element_count + 1;
    *APPEND(box->pool, box->draft.elements, box->draft.element_count) =
        (RawElement){shape, box->order, group, tag, nodes};
}

static void add_facets(Box *box, Shape shape, int corners[][3], int cells)
{
    for (int s = 0; s < shapes[shape].side_count; s++) {
        const ShapeSide *side = &shapes[shape].sides[s];
        int count = shapes[side->shape].vertex_count, ends[3][3] = {{0}};
        memcpy(ends[0], corners[side->vertices[1]], sizeof ends[0]);
        memcpy(ends[1], corners[side->vertices[count - 1]], sizeof ends[1]);
        for (int wall = 0; wall < 2 * shapes[shape].dim; wall++) {
            bool on_wall = true;
            for (int v = 0; v < count; v++)
                on_wall &= corners[side->vertices[v]][wall / 2] == wall % 2 * cells;
            if (on_wall)
                add_element(box, side->shape, 1 + wall, corners[side->vertices[0]], ends);
        }
    }
}

static int random_below(int limit)
{
    return (int)((random_number() + 1) / 2 * limit) % limit;
}

/* A simplex walks from a cell's lowest corner to its highest along the axes in some order. It then
 * starts from a random corner, and each of its other directions may be reversed. */
static void add_cell_part(Box *box, Shape shape, const int cell[3], const int axes[3], int cells)
{
    const ShapeInfo *info = &shapes[shape];
    int walk[4][3], origin[3], ends[3][3] = {{0}}, corners[MAX_VERTICES][3],
                               simplex = info->simplex_dim;
    for (int k = 0; k <= simplex; k++)
        for (int a = 0; a < 3; a++) {
            bool reversed = a >= simplex && a < info->dim &&
                            (k ? walk[0][axes[a]] > cell[axes[a]] : random_below(2));
            walk[k][axes[a]] = cell[axes[a]] + (a < k || reversed);
        }
    int start = random_below(simplex + 1);
    memcpy(origin, walk[start], sizeof origin);
    for (int a = 0; a < 3 && a < info->dim; a++) {
        memcpy(ends[a], a < simplex ? walk[(start + 1 + a) % (simplex + 1)] : origin,
               sizeof origin);
        if (a >= simplex)
            ends[a][axes[a]] = 2 * cell[axes[a]] + 1 - origin[axes[a]];
    }
    for (int v = 0; v < info->vertex_count; v++)
        for (int d = 0; d < 3; d++) {
            corners[v][d] = origin[d];
            for (int a = 0; a < info->dim; a++)
                corners[v][d] += info->vertices[v][a] * (ends[a][d] - origin[d]);
        }
    add_element(box, shape, 1, origin, ends);
    add_facets(box, shape, corners, cells);
}

Mesh *box_mesh(Pool *pool, Shape left, Shape right, int cells, int order, double bend)
{
    static const int orders[6][3] = {{0, 1, 2}, {1, 0, 2}, {0, 2, 1},
                                     {1, 2, 0}, {2, 0, 1}, {2, 1, 0}};
    static RawGroupName names[6];
    static const char *const walls[] = {"x0", "x1", "y0", "y1", "z0", "z1"};
    int dim = shapes[left].dim, width = cells * order + 1;
    for (int k = 0; k < 6; k++)
        names[k] = (RawGroupName){dim - 1, k + 1, walls[k]};
    Box box = {
        pool,
        {.node_count = width * width * (dim == 3 ? width : 1), .name_count = 6, .names = names},
        order,
        width};
    box.draft.nodes = pool_allocate(pool, box.draft.node_count, sizeof(double[3]));
    for (int n = 0; n < box.draft.node_count; n++) {
        int at[3] = {n % width, n / width % width, n / width / width};
        for (int d = 0; d < dim; d++)
            box.draft.nodes[n][d] =
                at[d] / (width - 1.0) +
                bend * sin(2 * M_PI * at[(d + 1) % dim] / (width - 1.0) + d + 1);
    }
    for (int k = 0; k < cells * cells * (dim == 3 ? cells : 1); k++) {
        int cell[3] = {k % cells, k / cells % cells, k / cells / cells};
        Shape shape = 2 * cell[0] < cells ? left : right;
        int parts = shapes[shape].simplex_dim == 3 ? 6 : shapes[shape].simplex_dim;
        for (int part = 0; part < parts; part++)
            add_cell_part(&box, shape, cell,
                          orders[parts > 1 ? part : random_below(dim == 3 ? 6 : 2)], cells);
    }
    Mesh *mesh = NULL;
    assert_ok(raw_mesh_assemble(pool, &box.draft, &mesh, &test_error));
    return mesh;
}

double passage_radius(double axial, double span)
{
    return 1 + span + (0.3 - 0.5 * span) * axial * axial;
}

Mesh *passage_mesh(Pool *pool, Shape shape, int cells, const Periodicity *periodicity)
{
    Mesh *mesh = box_mesh(pool, shape, shape, cells, 2, 0);
    double radial[3];
    periodicity_radial(periodicity, radial);
    for (int n = 0, dim = mesh->dim; n < mesh->node_count; n++) {
        double *x = mesh->nodes[n], on_meridian[3] = {0}, axial = dim == 3 ? x[0] : 0;
        vec3_add(on_meridian, 1, periodicity->center);
        vec3_add(on_meridian, passage_radius(axial, x[dim - 2]), radial);
        vec3_add(on_meridian, axial, periodicity->direction);
        transform_point(
            (PeriodicTransform){*periodicity, 0.4 * x[dim - 1] + 0.1 * x[0] * (1 + x[dim - 2])},
            on_meridian, x);
    }
    return mesh;
}

const Periodicity passage_axes[] = {
    [2] = {true, {0, 0, 1}, {0.2, -0.1}}, [3] = {true, {0.8, 0.36, 0.48}, {0, 0.4, -0.3}}};

double (*random_nodes(Pool *pool, const Mesh *mesh))[3]
{
    double(*nodes)[3] = (double(*)[3])random_vector(pool, 3 * (size_t)mesh->node_count, 1);
    for (int n = 0; n < mesh->node_count && mesh->dim == 2; n++)
        nodes[n][2] = 0;
    return nodes;
}

const char *on_all_sides(Pool *pool, int dim, const char *keys)
{
    const char *text = "";
    for (int wall = 0; wall < 2 * dim; wall++)
        text = pool_format(pool, "%s[boundary %c%d]\n%s\n", text, 'x' + wall / 2, wall % 2, keys);
    return text;
}

Problem *problem_of(Pool *pool, const Mesh *mesh, const char *case_text)
{
    Document document;
    Case *setup = NULL;
    Space *space = NULL;
    Problem *problem = NULL;
    assert_ok(document_parse(pool, "case", case_text, &document, &test_error));
    assert_ok(
        case_read(pool, &document, mesh,
                  (RestartContext){.substance = test_substance, .read_table = dataset_read_table},
                  &setup, &test_error));
    assert_ok(space_new(pool, setup, setup->order, &space, &test_error));
    pattern_order(pool, &space->pattern);
    assert_ok(coupled_problem_new(pool, space, setup->time_grid, &problem, &test_error));
    return problem;
}

double *initial_state(Pool *pool, const Problem *problem)
{
    double *state = NEW(pool, double, problem->size);
    for (int n = 0; n < problem->time_grid->count; n++)
        assert_ok(project_prescribed_state(problem, &problem->space->setup->initial, n, state,
                                           &test_error));
    return state;
}

void solve_in_place(const Problem *problem, double state[], LinearMethod linear)
{
    SCRATCH_POOL(pool);
    Newton *newton = newton_new(pool, problem, state, linear, 1e5);
    for (int step = 0; step < 20 && newton->norm > 1e-13; step++)
        assert_ok(newton_step(newton, 1e-13, (double[STEP_COLUMNS]){0}, &test_error));
    assert_below(newton->norm, 1e-13);
}

Jacobian *linearized(Pool *pool, const Problem *problem, const double state[])
{
    Jacobian *jacobian = jacobian_new(pool, problem);
    jacobian_linearize(jacobian, state);
    return jacobian;
}

double *disturbed_state(Pool *pool, const Problem *problem)
{
    double *state = initial_state(pool, problem);
    vector_combine(problem->size, state, 1, random_vector(pool, problem->size, 5e-4), state);
    return state;
}

double relative_difference(const Problem *problem, double a[], const double b[])
{
    vector_combine(problem->size, a, -1, b, a);
    return problem_norm(problem, a) / problem_norm(problem, b);
}

void check_jacobian(const Mesh *mesh, const char *case_text)
{
    SCRATCH_POOL(pool);
    const Problem *problem = problem_of(pool, mesh, case_text);
    size_t size = problem->size;
    double *state = disturbed_state(pool, problem), *direction = random_vector(pool, size, 1);
    double *product = NEW(pool, double, size), *x = NEW(pool, double, size),
           *r = NEW(pool, double, size), least = INFINITY;
    jacobian_multiply(linearized(pool, problem, state), direction, product);
    /* Round-off and truncation balance at a step that depends on the equations. */
    static const double steps[] = {1e-6, 1e-5, 3e-6, 3e-7};
    for (int n = 0; n < LENGTH(steps) && !(least < 1e-9); n++) {
        double *slope = NEW(pool, double, size);
        for (int k = 0; k < 4; k++) {
            vector_combine(size, state, steps[n] * (double[]){-2, -1, 1, 2}[k], direction, x);
            problem_residual(problem, x, r);
            vector_combine(size, slope, (double[]){1, -8, 8, -1}[k] / (12 * steps[n]), r, slope);
        }
        least = fmin(least, relative_difference(problem, slope, product));
    }
    assert_below(least, 1e-9);
}

void check_jacobians_of_fluid(const char *fluid_keys)
{
    SCRATCH_POOL(pool);
    for (int dim = 2; dim <= 3; dim++) {
        Shape shape = dim == 2 ? SHAPE_TRIANGLE : SHAPE_HEXAHEDRON;
        const Mesh *mesh = box_mesh(pool, shape, shape, 1, 2, 0.03);
        for (const BoundaryType *type = equation_sets[1].boundaries; type->name; type++)
            check_jacobian(
                mesh, pool_format(
                          pool,
                          "[flow]\nequations = navier-stokes\n%s\n[fluid]\n%s\n[space]\norder = 1\n"
                          "[initial]\ndensity = 40 + 10*x\ntemperature = 520 - 8*y\nvelocity = 40, "
                          "9%s\n%s",
                          dim == 2 ? "reynolds = 50" : "", fluid_keys, dim == 3 ? ", 5" : "",
                          on_all_sides(pool, dim, pool_format(pool, "type = %s", type->name))));
    }
}

double worst_dot_product;

double *random_change(Pool *pool, const Problem *problem)
{
    double *x = random_vector(pool, problem->size, 1);
    linear_solver_project(problem, x);
    return x;
}

void assert_transposed(size_t rows, const double y[], const double ax[], size_t columns,
                       const double aty[], const double x[], double limit)
{
    double error = fabs(vector_dot(rows, y, ax) - vector_dot(columns, aty, x)) /
                   sqrt(vector_dot(rows, y, y) * vector_dot(rows, ax, ax));
    worst_dot_product = worse(worst_dot_product, error);
    assert_below(error, limit);
}

void check_operators(const Mesh *mesh, const char *case_text, double of_inverses)
{
    SCRATCH_POOL(pool);
    const Problem *problem = problem_of(pool, mesh, case_text);
    size_t size = problem->size;
    const Jacobian *jacobian = linearized(pool, problem, disturbed_state(pool, problem));
    double *x = random_change(pool, problem), *y = random_change(pool, problem),
           *ax = NEW(pool, double, size), *aty = NEW(pool, double, size);
    jacobian_multiply(jacobian, x, ax);
    jacobian_multiply_transposed(jacobian, y, aty);
    assert_transposed(size, y, ax, size, aty, x, ROUND_OFF);
    Preconditioner preconditioners[] = {
        direct_preconditioner_new(pool, jacobian, (PreconditionerOptions){.is_direct = true}),
        time_spectral_preconditioner_new(
            pool, jacobian,
            (PreconditionerOptions){.has_second_stage = true, .precision = PRECISION_DOUBLE})};
    for (Preconditioner *p = preconditioners; p < preconditioners + LENGTH(preconditioners); p++) {
        assert_ok(p->factor(p->self, true, &test_error));
        assert_ok(p->apply(p->self, memcpy(ax, x, size * sizeof *x), &test_error));
        assert_ok(p->apply_transposed(p->self, memcpy(aty, y, size * sizeof *y), &test_error));
        assert_transposed(size, y, ax, size, aty, x, of_inverses);
    }
}

static void check_subdomain(const Subdomain *subdomain, const double state[],
                            const double residual[])
{
    SCRATCH_POOL(pool);
    const Problem *own = &subdomain->problem;
    const Space *space = own->space;
    double *expected = subdomain_restrict(pool, subdomain, residual),
           *found = NEW(pool, double, own->size);
    problem_residual(own, subdomain_restrict(pool, subdomain, state), found);
    int fixed = 0;
    for (const Cell *cell = space->cells; cell < space->cells + space->cell_count; cell++)
        for (const Side *side = cell->sides; side < cell->sides + cell->reference->side_count;
             side++) {
            if (!side->boundary ||
                side->boundary->type != &space->physics->equations->subdomain_cut)
                continue;
            fixed++;
            const int *range = &space->pattern.block_start[side->trace];
            for (size_t first = 0; first < own->size; first += space->size)
                memset(&expected[first + range[0]], 0, (range[1] - range[0]) * sizeof *expected);
        }
    assert_true(fixed > 0);
    assert_below(relative_difference(own, found, expected), ROUND_OFF);
}

void check_excerpts(const Mesh *mesh, const char *case_text)
{
    SCRATCH_POOL(pool);
    const Problem *problem = problem_of(pool, mesh, case_text);
    const Space *space = problem->space;
    double *state = disturbed_state(pool, problem), *residual = NEW(pool, double, problem->size);
    problem_residual(problem, state, residual);
    for (int row = 0; row < space->setup->row_count; row++) {
        Group patch = {0};
        for (int e = 0; e < space->cell_count; e++)
            if (space->cells[e].row == row && e % 5 != 3 && subdomain_admits(space, e))
                *APPEND(pool, patch.members, patch.count) = e;
        check_subdomain(subdomain_new(pool, problem, row, patch), state, residual);
    }
}
