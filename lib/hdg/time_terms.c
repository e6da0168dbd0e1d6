/* Products with the mass matrices and with a matrix between the instants. */
#include "hdg/time_terms.h"

#include "linear/dense.h"

int problem_time_matrix(const Problem *problem, int element, TimeTerms terms, double matrix[])
{
    const TimeGrid *grid = problem_time_grid(problem, element);
    const double *own = terms.matrices ? terms.matrices[problem->space->cells[element].row] : NULL;
    double shift = terms.shifts ? terms.shifts[element] : 0;
    if (terms.factor == 0 && shift == 0 && !own)
        return 0;
    for (int k = 0; k < grid->count * grid->count; k++)
        matrix[k] = terms.factor * grid->derivative[k] + (own ? own[k] : 0);
    for (int n = 0; n < grid->count; n++)
        matrix[n * grid->count + n] += shift;
    return grid->count;
}

void problem_add_time_terms(const Problem *problem, TimeTerms terms, const double x[], double y[])
{
    const Space *space = problem->space;
    int first = problem->time_grid->fixed_count;
    int max_instants = problem->time_grid->count;
    int m = space->components;
#pragma omp parallel
    {
        SCRATCH_POOL(own);
        double *moments =
            NEW(own, double, (max_instants * pattern_largest_element(&space->pattern)));
        double *matrix = NEW(own, double, (max_instants * max_instants));
#pragma omp for
        for (int e = 0; e < space->cell_count; e++) {
            int instants = problem_time_matrix(problem, e, terms, matrix);
            if (!instants)
                continue;
            int modes = space->cells[e].reference->modes, width = m * modes;
            size_t start = (size_t)space->pattern.interior_start[e], size = (size_t)space->size;
            for (int n = 0; n < instants; n++)
                dense_product(m, modes, modes, by_rows(&x[n * size + start], modes),
                              problem_element_instant(problem, e, n)->geometry->mass, modes,
                              &moments[n * width], modes);

            dense_add_product(instants - first, width, instants,
                              by_rows(&matrix[first * instants], instants), moments, width,
                              &y[first * size + start], space->size);
        }
    }
    absorber_add(problem->absorber, space, first, false, terms.factor, x, y);
}

void problem_add_time_terms_transposed(const Problem *problem, TimeTerms terms, const double x[],
                                       double y[])
{
    const Space *space = problem->space;
    int first = problem->time_grid->fixed_count;
    int max_instants = problem->time_grid->count;
    int m = space->components;
#pragma omp parallel
    {
        SCRATCH_POOL(own);
        double *mixed = NEW(own, double, (max_instants * pattern_largest_element(&space->pattern)));
        double *matrix = NEW(own, double, (max_instants * max_instants));
#pragma omp for
        for (int e = 0; e < space->cell_count; e++) {
            int instants = problem_time_matrix(problem, e, terms, matrix);
            if (!instants)
                continue;
            int modes = space->cells[e].reference->modes, width = m * modes;
            size_t start = (size_t)space->pattern.interior_start[e], size = (size_t)space->size;

            dense_product(instants, width, instants - first,
                          (StridedMatrix){&matrix[first * instants], 1, instants},
                          &x[first * size + start], space->size, mixed, width);
            for (int n = 0; n < instants; n++)
                dense_add_product(m, modes, modes, by_rows(&mixed[n * width], modes),
                                  problem_element_instant(problem, e, n)->geometry->mass, modes,
                                  &y[n * size + start], modes);
        }
    }
    absorber_add(problem->absorber, space, first, true, terms.factor, x, y);
}

/* The difference is taken before the product with M, since it is small. */
void problem_add_stage_terms(const Problem *problem, const double x[], double y[])
{
    SCRATCH_POOL(scratch);
    const Space *space = problem->space;
    double *rate = NEW(scratch, double, space->pattern.block_start[0]);
#pragma omp parallel for
    for (int e = 0; e < space->cell_count; e++) {
        int modes = space->cells[e].reference->modes, first = space->pattern.interior_start[e];
        for (int i = first; i < space->pattern.interior_start[e + 1]; i++)
            rate[i] = problem->time_grid->derivative[0] * x[i] - problem->stage_rhs[i];
        dense_add_product(space->components, modes, modes, by_rows(&rate[first], modes),
                          problem_element_instant(problem, e, 0)->geometry->mass, modes, &y[first],
                          modes);
    }
    absorber_add_stage(problem->absorber, space, x, y);
}
