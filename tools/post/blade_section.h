/* The section of a 3D blade at one fraction of the span, as a chain of short straight segments. */
#pragma once

#include "element_cut.h"
#include "request.h"

typedef struct {
    int face;
    CutVertex ends[2]; /* as blade_to_blade_side_segments gives them */
} SectionSegment;

/* In the blade-to-blade plane. */
double section_segment_length(const SectionSegment *segment);

/* Appends the segments of a boundary at the request's span, in their order along the section from
 * its downstream end. */
Status blade_section_find(const Request *request, const Group *group, int *count,
                          SectionSegment **segments, Error *error);
