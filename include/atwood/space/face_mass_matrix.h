#pragma once

#include "atwood/element/element.h"

namespace atwood {

/// The products of a face's modes with a weight that is given at its quadrature points, for a face in each
/// lane.
class FaceMassMatrix {
 public:
  explicit FaceMassMatrix(const Element& element);

  void assemble(const Simd* weight) { products_.apply(weight, entries_.data()); }
  const Simd& mean_weight() const { return entries_[0]; }
  void multiply(const Simd* x, Simd* product) const;
  /// For a positive weight. After this, only solve() may be called.
  void factorize();
  void solve(Simd* x) const;

 private:
  int n_modes_;
  Table products_;
  std::vector<Simd> entries_;  ///< The lower triangle, by rows.
};

}  // namespace atwood
