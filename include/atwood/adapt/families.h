#pragma once

#include <vector>

#include "atwood/base/dense.h"
#include "atwood/element/element.h"

namespace atwood {

/// Takes polynomials between a hypercube and its children. Each has `n_modes` modes of the Basis, `stride`
/// apart, and at most the velocity's degree.
class Families {
 public:
  explicit Families(const Element& element);

  int n_children() const { return static_cast<int>(restrictions_.size()); }
  /// Exact. It may be done in place.
  void to_child(int child, int n_modes, int stride, const double* parent, double* result) const;
  /// The child's share of the L2 projection. It may be done in place.
  void to_parent(int child, int n_modes, int stride, const double* modes, double* result) const;

 private:
  std::vector<Matrix> restrictions_;
};

}  // namespace atwood
