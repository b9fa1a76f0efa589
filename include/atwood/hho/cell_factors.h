#pragma once

#include <vector>

#include "atwood/base/simd.h"
#include "atwood/linear/precision.h"

namespace atwood {

/// Static condensation of the local systems [A B; C D] [cell; faces] = [r; s], a batch at a time.
/// It keeps A^-1, C and A^-1 B.
class CellFactors {
 public:
  /// `n_face` has the number of unknowns on the faces of a cell, for each batch.
  CellFactors(int n_cell, const std::vector<int>& n_face, Precision precision);

  /// Takes the matrix by rows, and leaves the Schur complement D - C A^-1 B in the place of D.
  void factorize(int batch, Simd* matrix);
  /// cell -= A^-1 r, and s -= C A^-1 r.
  void eliminate(int batch, const Simd* r, Simd* s, Simd* cell);
  /// cell += A^-1 B faces.
  void substitute(int batch, const Simd* faces, Simd* cell) const;

  /// The bytes that substitute() reads for all batches.
  std::size_t substitution_traffic() const { return coupling_.bytes(); }
  /// The arithmetic of factorize() for one cell of the first batch.
  double factorization_operations() const;

 private:
  std::ptrdiff_t n_face(int batch) const { return face_starts_[batch + 1] - face_starts_[batch]; }
  std::ptrdiff_t coupling_start(std::ptrdiff_t batch) const { return face_starts_[batch] * n_cell_ * lanes; }
  std::ptrdiff_t elimination_start(std::ptrdiff_t batch) const {
    return coupling_start(batch) + batch * n_cell_ * n_cell_ * lanes;
  }

  std::ptrdiff_t n_cell_;
  std::vector<std::ptrdiff_t> face_starts_;  ///< The sums of n_face before each batch.
  StoredNumbers elimination_;                ///< For each batch A^-1, then C.
  StoredNumbers coupling_;                   ///< For each batch A^-1 B.
  std::vector<Simd> scratch_;
};

}  // namespace atwood
