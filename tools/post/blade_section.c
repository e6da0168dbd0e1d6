/* Cutting a blade's faces at one fraction of the span, and ordering the segments. */
#include "blade_section.h"

#include "blade_to_blade.h"

static double map_distance(const CutVertex *a, const CutVertex *b)
{
    return hypot(a->of[MAP_X] - b->of[MAP_X], a->of[MAP_Y] - b->of[MAP_Y]);
}

double section_segment_length(const SectionSegment *segment)
{
    return map_distance(&segment->ends[0], &segment->ends[1]);
}

/* Starts at the end that lies furthest downstream, and follows each segment by the nearest one. */
static void chain_segments(int count, SectionSegment segments[])
{
    for (int done = 0; done < count; done++) {
        int best = 2 * done;
        double least = INFINITY;
        for (int k = 2 * done; k < 2 * count; k++) {
            const CutVertex *end = &segments[k / 2].ends[k % 2];
            double distance =
                done ? map_distance(&segments[done - 1].ends[1], end) : -end->of[MAP_X];
            best = distance < least ? k : best;
            least = fmin(least, distance);
        }
        SectionSegment next = segments[best / 2];
        segments[best / 2] = segments[done];
        segments[done] =
            (SectionSegment){next.face, {next.ends[best % 2], next.ends[1 - best % 2]}};
    }
}

Status blade_section_find(const Request *request, const Group *group, int *count,
                          SectionSegment **segments, Error *error)
{
    SCRATCH_POOL(scratch);
    BladeToBlade *blade_to_blade;
    TRY(blade_to_blade_new(scratch, request, &blade_to_blade, error));
    for (const int *f = group->members; f < group->members + group->count; f++) {
        const Face *face = &request->dataset->mesh->faces[*f];
        const CutVertex *lattice = blade_to_blade->cuts[*face->element].vertices;
        CutVertex *ends;
        for (int k = blade_to_blade_side_segments(scratch, blade_to_blade, lattice, *face->element,
                                                  *face->side, &ends);
             k; k -= 2)
            if (map_distance(&ends[k - 2], &ends[k - 1]) > 0)
                *APPEND(request->pool, *segments, *count) =
                    (SectionSegment){*f, {ends[k - 2], ends[k - 1]}};
    }
    chain_segments(*count, *segments);
    return *count ? STATUS_OK
                  : FAIL(error, "'%s' does not reach a span of %g; name a blade, or change --span",
                         group->name, request->span);
}
