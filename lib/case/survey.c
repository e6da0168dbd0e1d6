/* The typical size of prescribed values, and the scales of the scalar equation that follow. */
#include "case/parts.h"

#include "base/vector.h"

Status survey_givens(const Case *setup, const Givens *givens, const Group *boundary, Survey *survey,
                     Error *error)
{
    SCRATCH_POOL(scratch);
    const Timeline *timeline = setup->timeline;
    bool uniform = true, steady = true;
    for (int slot = 0; slot < GIVEN_COUNT; slot++) {
        uniform &= formula_is_constant(givens->formulas[slot]);
        steady &= !formula_uses_time(givens->formulas[slot]);
    }
    Places places =
        uniform ? (Places){1, 1, setup->mesh->nodes} : mesh_places(scratch, setup->mesh, boundary);
    *survey = (Survey){.mean.has = givens->has};
    double count = 0;
    for (int p = 0; p < places.count; p++)
        for (int n = 0; n < (steady ? 1 : timeline->count); n++) {
            RealPoint point = {.position = {places.at[p][0], places.at[p][1], places.at[p][2]}};
            /* A formula may be singular at a node, where no quadrature point lies. */
            if (givens_evaluate(givens, setup->mesh->dim, timeline->times[n], &point, error) !=
                STATUS_OK)
                continue;
            count += p < places.node_count;
            for (int slot = 0; slot < GIVEN_COUNT; slot++) {
                if (p < places.node_count)
                    survey->mean.given[slot] +=
                        (point.given[slot] - survey->mean.given[slot]) / count;
                survey->largest[slot] = fmax(survey->largest[slot], fabs(point.given[slot]));
            }
        }
    return count > 0 ? STATUS_OK : STATUS_FAILED;
}

Status scalar_read(const Document *document, Case *setup, Error *error)
{
    Physics *physics = &setup->physics;
    Survey field, data;
    TRY(survey_givens(setup, &setup->everywhere, NULL, &field, error));
    double length = mesh_extent(setup->mesh, NULL);
    physics->speed =
        vector_length(&field.largest[GIVEN_VELOCITY]) + field.largest[GIVEN_DIFFUSIVITY] / length;
    if (physics->speed == 0)
        return FAIL(error,
                    "%s: nothing carries the scalar; give [flow] a velocity or a diffusivity",
                    document->name);

    TRY(survey_givens(setup, &setup->initial, NULL, &data, error));
    double scale =
        fmax(data.largest[GIVEN_VALUE], field.largest[GIVEN_SOURCE] * length / physics->speed);
    for (int b = 0; b < setup->boundary_count; b++) {
        const Boundary *boundary = &setup->boundaries[b];
        TRY(survey_givens(setup, &boundary->givens, boundary->group, &data, error));
        scale = fmax(scale, data.largest[GIVEN_VALUE] * (boundary->type->anchors ? 1 : length));
    }
    physics->scale[0] = scale > 0 ? scale : 1;
    return STATUS_OK;
}
