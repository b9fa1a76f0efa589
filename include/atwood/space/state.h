#pragma once

#include <cassert>
#include <utility>
#include <vector>

#include "atwood/base/large_vector.h"
#include "atwood/base/point.h"
#include "atwood/base/simd.h"
#include "atwood/space/layout.h"

namespace atwood {

/// A value for every unknown of this rank: the cells' in batches, one cell to a lane, then the faces'.
/// Ranks that share a face hold the same values for it.
class State {
 public:
  struct Term {
    double factor;
    const State* state;
  };

  State() = default;
  State(const Layout& layout, int n_batches, int n_faces)
      : cell_size_(layout.cell_size),
        face_size_(layout.face_size),
        first_face_(n_batches * cell_size_),
        values_(first_face_ + (n_faces * face_size_ + lanes - 1) / lanes, Simd(0)) {}

  Simd* cells(int batch) { return const_cast<Simd*>(std::as_const(*this).cells(batch)); }
  const Simd* cells(int batch) const {
    assert(0 <= batch && batch * cell_size_ < first_face_);
    return values_.data() + batch * cell_size_;
  }
  double* face(int index) { return const_cast<double*>(std::as_const(*this).face(index)); }
  /// One past the last is allowed.
  const double* face(int index) const {
    assert(0 <= index &&
           first_face_ * lanes + index * face_size_ <= static_cast<std::ptrdiff_t>(values_.size()) * lanes);
    return reinterpret_cast<const double*>(values_.data() + first_face_) + index * face_size_;
  }

  /// Sets this to a linear combination, in one pass. It may be among the terms.
  void assign(const std::vector<Term>& terms);
  void assign_cells(const std::vector<Term>& terms) { combine(terms, first_face_); }

  /// The uniform force that holds a mean velocity. Like the pressure, it has no equation of its own in time.
  Point driving_force;

 private:
  void combine(const std::vector<Term>& terms, std::size_t size);

  std::ptrdiff_t cell_size_ = 0;
  std::ptrdiff_t face_size_ = 0;
  std::ptrdiff_t first_face_ = 0;
  LargeVector<Simd> values_;
};

/// The time derivative of a state W: given outright, or (W - base) / step as in an implicit stage.
struct Rate {
  static Rate given(const State& rate) { return {&rate, 0}; }
  static Rate implicit(const State& base, double step) { return {&base, 1 / step}; }

  template <typename Number>
  Number of(const Number& value, const Number& stored) const {
    return shift == 0 ? stored : shift * (value - stored);
  }

  const State* stored;
  double shift;  ///< The derivative of the rate with respect to W.
};

}  // namespace atwood
