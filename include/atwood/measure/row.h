#pragma once

#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

namespace atwood {

/// One row of the statistics: the name and the value of each column.
using Row = std::vector<std::pair<std::string, double>>;

/// Null if there is no such column.
inline const double* find_column(const Row& row, const std::string& name) {
  for (const auto& entry : row)
    if (entry.first == name)
      return &entry.second;
  return nullptr;
}

inline double column(const Row& row, const std::string& name) {
  if (const double* value = find_column(row, name))
    return *value;
  throw std::out_of_range("the statistics have no column " + name);
}

/// One name for each axis, for the columns of a vector.
inline std::vector<std::string> axis_names(int dimension, std::vector<std::string> names = {"x", "y", "z"}) {
  names.resize(dimension);
  return names;
}

}  // namespace atwood
