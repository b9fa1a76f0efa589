#pragma once

#include <functional>
#include <map>
#include <memory>
#include <string>
#include <vector>
#include "atwood/base/interval.h"

namespace atwood {

class LookupTable;

/// An interval for each variable of a formula.
struct ArgumentRanges {
  std::array<Interval, 3> position{all_numbers, all_numbers, all_numbers};
  Interval time = all_numbers;
  Interval density = all_numbers;
  Interval velocity = all_numbers;  ///< Of each component.
  std::vector<Interval> scalars = {};
};

/// Returns an interval that holds all values of a formula for the arguments in some ranges. It may be too
/// wide where a variable occurs twice, by less the narrower that variable's range is.
using Enclosure = std::function<Interval(const ArgumentRanges&)>;

/// What the words in a formula stand for, beside the built-in variables and functions.
struct Meanings {
  std::map<std::string, double> constants;
  std::map<std::string, int> scalars;
  std::map<std::string, std::shared_ptr<const LookupTable>> tables;
};

/// For a well-formed formula without spaces.
Enclosure make_enclosure(const std::string& text, const Meanings& meanings);

}  // namespace atwood
