#pragma once

#include <vector>

#include "atwood/element/basis.h"
#include "atwood/element/table.h"

namespace atwood {

/// Takes a polynomial from its modes to its values at quadrature points, and back, one axis at a time.
class Transform {
 public:
  Transform(const Quadrature& quadrature, int degree);

  int n_modes() const { return n_modes_; }

  template <typename Entry>
  void evaluate(const Entry* modes, Entry* values) const {
    evaluation_.back().apply(all_but_last(evaluation_, modes), values);
  }

  /// The modes of the L2 projection.
  template <typename Entry>
  void project(const Entry* values, Entry* modes) const {
    projection_.back().apply(all_but_last(projection_, values), modes);
  }

  template <typename Entry>
  void add_projection(const Entry* values, Entry* modes) const {
    projection_.back().add(all_but_last(projection_, values), modes);
  }

 private:
  template <typename Entry>
  const Entry* all_but_last(const std::vector<Table>& factors, const Entry* input) const {
    auto* output = reinterpret_cast<Entry*>(scratch_->data());
    for (std::size_t i = 0; i + 1 < factors.size(); ++i) {
      factors[i].apply(input, output);
      input = output;
      output += factors[i].n_rows();
    }
    return input;
  }

  int n_modes_;
  std::vector<Table> evaluation_;
  std::vector<Table> projection_;
  std::vector<Simd>* scratch_;  ///< Shared by all transforms, so that it stays in the cache.
};

}  // namespace atwood
