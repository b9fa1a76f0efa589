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

}  // namespace atwood
