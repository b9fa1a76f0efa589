#pragma once

#include <vector>

#include "atwood/mesh/mesh_settings.h"

namespace atwood {

constexpr const char* axis_names = "xyz";

/// The coordinates at which the box is cut along an axis, from corner to corner. Throws an InputError.
std::vector<double> box_lines(const MeshSettings& settings, int axis);

}  // namespace atwood
