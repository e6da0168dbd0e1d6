/* The picture of --span: a field and the blades' outlines on the blade-to-blade surface. */
#pragma once

#include "blade_to_blade.h"
#include "field_sampler.h"
#include "passages.h"
#include "picture.h"
#include "raster.h"
#include "rectangle.h"
#include "request.h"

/* A few pitches round the blades. `walls` is [faces]. */
Rectangle blade_to_blade_default_view(const BladeToBlade *blade_to_blade, const Request *request,
                                      const bool walls[]);

/* Paints one copy of an element, and adds its walls to `lines` unless that is null. */
void blade_to_blade_render(Pool *pool, const BladeToBlade *blade_to_blade,
                           FieldSampler *field_sampler, const ElementCopy *copy, double time,
                           const Raster *raster, const bool walls[], LineSet *lines);
