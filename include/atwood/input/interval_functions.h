#pragma once

#include <string>
#include <vector>
#include "atwood/base/interval.h"

namespace atwood {

/// Interval arithmetic: encloses the values of a formula's operator or function, such as `<=` or `sin`, for
/// all arguments in some intervals. The ends are not rounded outwards. Arguments for which the function is
/// not defined are left out, and zero times anything is zero. An unknown function may have any value.
using IntervalFunction = Interval (*)(const std::vector<Interval>&);
IntervalFunction interval_function(const std::string& name);

}  // namespace atwood
