#pragma once

#include <vector>

namespace atwood {

/// Takes the rounding out of a dense record: moves each value, by less than its last digit, onto a smooth
/// curve through its neighbours. Where no such curve fits many rows, as at a spike, at a bend or in a sparse
/// record, the values stay.
std::vector<double> without_rounding(const std::vector<double>& times, const std::vector<double>& values);

}  // namespace atwood
