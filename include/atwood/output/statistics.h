#pragma once

#include "atwood/api/solution.h"
#include "atwood/measure/measures.h"
#include "atwood/measure/row.h"
#include "atwood/output/output_settings.h"

namespace atwood {

/// A program's own columns. It is called on every rank, and must give the same columns at every step.
using Postprocessor = std::function<Row(const Solution&)>;

/// The columns that a case asks for, in their order. attach() and evaluate() are collective.
class Statistics {
 public:
  /// From now on measures on this mesh. The postprocessors stay.
  void attach(const OutputSettings& settings, const Space& space, const Problem& problem);

  void add(Postprocessor postprocessor) { postprocessors_.push_back(std::move(postprocessor)); }
  bool has_postprocessors() const { return !postprocessors_.empty(); }

  /// Without those of the postprocessors, which are known only once they have run.
  std::vector<std::string> columns() const;
  Row evaluate(const Snapshot& snapshot) const;

 private:
  std::vector<Measure> measures_;
  std::vector<Postprocessor> postprocessors_;
  mutable std::unique_ptr<Discretization> view_;  ///< Theirs, made when they first ask.
};

}  // namespace atwood
