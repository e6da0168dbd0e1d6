/* How far a deformed mesh is from folding, and how far its bodies are from having no thickness. */
#pragma once

#include "design/body.h"

/* Returns a smooth minimum of the ratios of each Jacobian and each thickness to its baseline
 * value. The quality is 1 on the baseline and near 0 at a fold. Unless `nodes_adjoint` is null,
 * `factor` times the quality's gradient is added to it. `thicknesses` come from
 * body_thicknesses. */
double mesh_quality(const Mesh *mesh, const Body *body, int thickness_count,
                    const Thickness thicknesses[], double factor, double nodes_adjoint[][3]);
