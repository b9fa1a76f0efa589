#pragma once

#include "atwood/form/weak_form.h"

namespace atwood {

/// The derivative of the weak form on a batch, by differences of the weak form itself.
///
/// The forms are piecewise quadratic, so a small step is right to six digits, about all that the single
/// precision factors keep. Viscosity and diffusivities are held fixed. The residual alone decides the
/// solution.
class LocalJacobian {
 public:
  /// A density that is derived is no unknown, and changes with the scalars by the linearization's slopes.
  LocalJacobian(WeakForm& weak_form, const Layout& layout, const Selection& unknowns, const Model& model);

  /// The cell's unknowns come first, then each face's.
  int size(const Batch& batch) const { return n_in_cell_ + batch.n_faces() * n_on_face_; }
  /// The largest of those.
  int size() const { return static_cast<int>(entries_.size()); }

  /// Writes the rows of the batch's size. `rate_shift` is the rates' derivative. Spoils `local`.
  /// See WeakForm::Terms for `buoyancy_time`.
  void compute(LocalState& local, double rate_shift, const Linearization& linearization, Simd* matrix,
               const Simd* buoyancy_time = nullptr);

 private:
  enum class Field { velocity, pressure, transported };
  struct Entry {
    int position;  ///< In a local vector.
    int face;      ///< Or WeakForm::Terms::all for the cell.
    Field field;
    int transported = 0;  ///< Which one, if it is such a field.
    int density = 0;      ///< The position of the density's same mode, if it is such a field.
  };

  /// A step in proportion to it is lost neither in the other terms' round-off nor in the curvature.
  Simd typical_speed(const LocalState& local, double rate_shift) const;

  WeakForm& weak_form_;
  const Model& model_;
  Selection unknowns_;
  bool density_follows_;
  int n_in_cell_ = 0;
  int n_on_face_ = 0;
  std::vector<Entry> entries_;
  std::vector<int> order_;  ///< Columns that need the same terms follow each other.
  std::vector<Simd> reference_;
  std::vector<Simd> perturbed_;
};

}  // namespace atwood
