#pragma once

#include "atwood/form/terms/local_fields.h"

namespace atwood::terms {
/// What multiplies each test function of one batch. The terms add to it.
template <int dim, typename Geometry>
class TestSums {
 public:
  explicit TestSums(const Tables& tables) : layout_(tables.layout), by_c_(tables), by_v_(tables) {}

  /// Starts the rows of some equations in a local vector from zero.
  void begin(const Batch& batch, const Selection& equations, Simd* rows) {
    rows_ = rows;
    for (const auto [first, size] : layout_.cell_ranges(equations))
      std::fill_n(rows + first, size, Simd(0));
    for (const auto [first, size] : layout_.face_ranges(equations))
      for (int f = 0; f < batch.n_faces(); ++f)
        std::fill_n(rows + layout_.face_start(f) + first, size, Simd(0));
    if (equations.has_flow)
      by_c_.clear();
    if (equations.has_flow && !Geometry::is_affine)
      by_v_.clear();
  }

  /// The carried test velocity, and the true one.
  Expansion<dim>& by_c() { return by_c_; }
  Expansion<dim>& by_v() { return Geometry::is_affine ? by_c_ : by_v_; }

  Vector<dim>& by_v_F(int f, int m) {
    return *reinterpret_cast<Vector<dim>*>(rows_ + layout_.face_start(f) + layout_.face_velocity[m]);
  }
  Simd& by_q_F(int f, int m) { return rows_[layout_.face_start(f) + layout_.face_pressure[m]]; }
  Simd* by_z(int field) { return rows_ + layout_.cell_field(field).first; }
  Simd* by_z_F(int field, int f) { return rows_ + layout_.face_start(f) + layout_.face_field(field).first; }

  /// Makes the rows of the cell's velocity from the sums, given the faces whose traces have any.
  /// Afterwards by_c has the modes for the reference velocities, with or without divergence.
  void finish_momentum(const LocalFields<dim, Geometry>& in, FaceRange faces,
                       [[maybe_unused]] Scratch scratch) {
    if constexpr (!Geometry::is_affine) {
      test_traces_on(faces, in.batch(), in.velocity_space, by_v_.traces.data(), by_v_.modes.data());
      in.geometry().test_bent(by_v_.modes.data(), by_c_.modes.data(), scratch);
    }
    test_traces_on(faces, in.batch(), in.velocity_space, by_c_.traces.data(), by_c_.modes.data());
    in.operators.test_velocity(in.batch(), by_c_.modes.data(), rows_);
  }

 private:
  const Layout& layout_;
  Expansion<dim> by_c_, by_v_;
  Simd* rows_ = nullptr;
};
}  // namespace atwood::terms
