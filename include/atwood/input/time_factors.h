#pragma once

#include <set>
#include <string>

namespace atwood {

/// The parts of a formula that depend on t alone. They tell when something happens, wherever it does.
struct TimeFactors {
  /// `other_variables` are those besides t. The formula must be well formed.
  TimeFactors(const std::string& formula, std::set<std::string> other_variables);

  std::set<std::string> formulas;
  /// Whether t enters only through sums and products with those.
  bool is_separable = true;

 private:
  void collect(const std::string& text, bool is_recorded);
  void collect_condition(const std::string& text, bool is_recorded);
  bool is_free_of_other_variables(const std::string& text) const;

  std::set<std::string> other_variables_;
};

}  // namespace atwood
