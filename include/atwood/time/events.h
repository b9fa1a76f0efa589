#pragma once

#include <functional>
#include <vector>
#include "atwood/base/interval.h"

namespace atwood {

// Times at which the steps must end, although samples of the data need not show them. Nothing here
// communicates.

/// When a function of time passes one of some rising values. It must be monotone within each of `n_slots`
/// equal parts of the run.
std::vector<double> find_crossings(const std::function<double(double)>& function,
                                   const std::vector<double>& values, double end_time, int n_slots);

/// If a function leaves the range of its values at the ends of `times` by more than `significant`, cuts these
/// times into pieces on which it varies by much less. `enclose` gives an interval that holds its values over
/// any times.
std::vector<double> cut_hidden_pulse(const std::function<double(double)>& function,
                                     const std::function<Interval(const Interval&)>& enclose,
                                     const Interval& times, double significant, double shortest);

}  // namespace atwood
