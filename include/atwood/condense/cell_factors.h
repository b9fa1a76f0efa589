#pragma once

#include <vector>

#include "atwood/base/simd.h"
#include "atwood/linear/precision.h"

namespace atwood {

/// Static condensation of the local systems [A B; C D] [cell; faces] = [r; s], a batch at a time.
/// It keeps A^-1, C and A^-1 B. Some of the faces' unknowns may be left out of C and B, for the caller to
/// add.
class CellFactors {
 public:
  /// `n_faces` has a cell's number of faces, for each batch, and `left_out` are unknowns of one face.
  CellFactors(int n_cell, const std::vector<int>& n_faces, int face_size, const std::vector<int>& left_out,
              Precision precision);

  /// Takes the matrix by rows, and leaves the Schur complement D - C A^-1 B in the place of D.
  void factorize(int batch, Simd* matrix);
  /// cell -= A^-1 r, and s -= C A^-1 r. Returns A^-1 r, which lasts until the next call.
  const Simd* eliminate(int batch, const Simd* r, Simd* s, Simd* cell);
  /// cell += A^-1 B faces.
  void substitute(int batch, const Simd* faces, Simd* cell);
  /// cell += A^-1 r.
  void add_solution(int batch, const Simd* r, Simd* cell) const;

  /// The bytes that substitute() reads for all batches.
  std::size_t substitution_traffic() const { return coupling_.bytes(); }
  /// The arithmetic of factorize() for one cell of the first batch.
  double factorization_operations() const;

 private:
  /// Of the unknowns on a cell's faces: all, and those that are kept.
  std::ptrdiff_t n_face(int batch) const {
    return (face_starts_[batch + 1] - face_starts_[batch]) * face_size_;
  }
  std::ptrdiff_t n_kept(int batch) const {
    return (face_starts_[batch + 1] - face_starts_[batch]) * n_kept_on_face_;
  }
  std::ptrdiff_t coupling_start(std::ptrdiff_t batch) const {
    return face_starts_[batch] * n_kept_on_face_ * n_cell_ * lanes;
  }
  std::ptrdiff_t elimination_start(std::ptrdiff_t batch) const {
    return coupling_start(batch) + batch * n_cell_ * n_cell_ * lanes;
  }

  std::ptrdiff_t n_cell_;
  std::ptrdiff_t face_size_;
  std::ptrdiff_t n_kept_on_face_;
  std::vector<int> kept_;  ///< Positions among the unknowns of the faces, for as many as any cell has.
  std::vector<std::ptrdiff_t> face_starts_;  ///< The sums of n_faces before each batch.
  StoredNumbers elimination_;                ///< For each batch A^-1, then C.
  StoredNumbers coupling_;                   ///< For each batch A^-1 B.
  std::vector<Simd> scratch_;
};

}  // namespace atwood
