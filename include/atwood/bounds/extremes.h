#pragma once

#include <algorithm>
#include <array>
#include <functional>
#include <vector>

#include "atwood/base/affine_map.h"
#include "atwood/base/interval.h"

namespace atwood {

/// Searches cells or faces, over a span of time, for the extremes of `function(piece, position, time)`.
/// Samples alone would clip a smooth peak, so it climbs from the best of them. With no pieces the interval
/// is empty: from infinity down to minus infinity.
Interval find_extremes(const std::vector<AffineMap>& pieces, int samples_per_axis, Interval times,
                       const std::function<double(int, const Point&, double)>& function);

}  // namespace atwood
