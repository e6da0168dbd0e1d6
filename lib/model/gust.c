/* Adding a gust to a case's prescribed data. */
#include "model/gust.h"

void gust_prescribe(Case *setup)
{
    PrescribedData gust = case_prescribed(setup, &setup->description->gust);
    prescribed_merge(&setup->volume_data, &gust);
    setup->physics.has_gust = gust.has;
    setup->physics.has_source |= setup->physics.has_gust;
}

Status gust_check(const Case *setup, Error *error)
{
    if (!setup->physics.has_gust)
        return STATUS_OK;
    const char *location = formula_location(setup->volume_data.formulas[PRESCRIBED_GUST]);
    if (setup->row_count > 1 || setup->physics.has_moving_row || setup->periodicity.is_rotational)
        return FAIL(error,
                    "%s: a gust needs a uniform free stream, and so cannot go with several rows, a "
                    "row that moves, or an axis; let the inlet's values vary instead",
                    location);
    for (const Boundary *b = setup->boundaries; b < setup->boundaries + setup->boundary_count; b++)
        if (b->plane)
            return FAIL(error,
                        "%s: a gust cannot go with an inlet or outlet that lets waves out, as '%s' "
                        "does; let the inlet's values vary instead, or set reflecting = on",
                        location, b->group->name);
    return STATUS_OK;
}
