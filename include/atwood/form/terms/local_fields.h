// A term of the weak form is a function that reads LocalFields and adds to TestSums.
//
// The notation is the paper's. u, rho and p are the unknowns, and v, z and q the test functions; a name
// without _F belongs to the cell. The advected velocity a is pi^k u or u, and w = pi^k v tests its
// convection. `by_v` is what multiplies v in the weak form, and so on. c is the carried velocity, which on a
// straight cell is u itself; see Curvature. doc/method/weak_form.md has the formulae.

#pragma once

#include "atwood/form/terms/scratch.h"
#include "atwood/form/terms/tables.h"
#include "atwood/form/weak_form.h"
#include "atwood/space/cell_operators.h"
#include "atwood/space/traces.h"

#include <algorithm>

namespace atwood::terms {
/// All faces of a batch, or one.
struct FaceRange {
  static FaceRange all(const Batch& batch) { return {0, batch.n_faces(), true}; }
  static FaceRange only(int face) { return {face, face + 1, false}; }

  bool has(int face) const { return first <= face && face < end; }

  int first, end;
  bool is_all;
};

/// Adds what multiplies a test function's traces on some faces to what multiplies its modes. Spoils the
/// former.
template <typename Entry>
void test_traces_on(FaceRange faces, const Batch& batch, const Polynomials& space, Entry* by_traces,
                    Entry* by_modes) {
  if (faces.is_all)
    test_traces(batch, space, by_traces, by_modes);
  else
    test_trace(batch, space, faces.first, by_traces + faces.first * space.face.n_modes(), by_modes);
}

/// The unknowns of one batch as polynomials, with its data: all that a term may read.
template <int dim, typename Geometry>
class LocalFields : public Tables {
 public:
  /// Keeps references to its arguments.
  LocalFields(const Element& of_element, const Layout& with_layout, const Model& of_model)
      : Tables(of_element, with_layout), model(of_model), options(of_model.options), operators(of_element) {}

  /// Prepares what some equations read. Only inertia and viscosity need the velocity's gradient.
  void expand(const LocalState& local, const Selection& equations, bool with_gradient, Scratch scratch) {
    local_ = &local;
    batch_ = local.batch;
    values_ = local.values.data();
    operators.velocity(batch(), values_, c_.modes.data());
    take_traces(batch(), velocity_space, c_.modes.data(), c_.traces.data());
    for (int field = equations.first_field; field < layout.end_field(equations); ++field)
      take_traces(batch(), k, rho(field), &rho_traces_[first_trace_mode(field, 0)]);
    if (equations.has_flow)
      expand_flow(with_gradient, scratch);

    const Vector<dim>* velocity = (equations.has_flow ? u() : c()).modes.data();
    Simd square = 0;
    for (int i = 0; i <= dim; ++i)
      square += dot(velocity[i], velocity[i]);
    speed_ = sqrt(square);
  }

  const Batch& batch() const { return *batch_; }
  const Batch::Face& face(int f) const { return batch_->faces[f]; }
  Vector<dim> normal(int f) const { return leading<dim>(face(f).normal); }
  Geometry geometry() const { return {*this, batch()}; }

  const Data& data() const { return *local_->data; }
  /// Of a boundary face.
  const BoundaryValue& given(int f) const { return data().on(*face(f).boundary); }
  const Point& driving_force() const { return local_->driving_force; }

  // Modes. rho stands for any transported field.

  const Expansion<dim>& c() const { return c_; }
  const Expansion<dim>& u() const { return Geometry::is_affine ? c_ : u_; }
  const Tensor<dim>* grad_u() const { return grad_u_.data(); }
  const Vector<dim>* a_trace(int f) const {
    return options.projects_advected_velocity ? &projected_traces_[f * m_k] : u().trace(f);
  }
  const Vector<dim>& u_F(int f, int m) const {
    return *reinterpret_cast<const Vector<dim>*>(values_ + layout.face_start(f) + layout.face_velocity[m]);
  }
  const Simd& p_F(int f, int m) const { return values_[layout.face_start(f) + layout.face_pressure[m]]; }
  const Simd* rho(int field) const { return values_ + layout.cell_field(field).first; }
  const Simd* rho_trace(int field, int f) const { return &rho_traces_[first_trace_mode(field, f)]; }
  const Simd* rho_F(int field, int f) const {
    return values_ + layout.face_start(f) + layout.face_field(field).first;
  }

  /// The velocity's are its unknowns, not its modes.
  const Simd* velocity_rate() const { return local_->rates.data(); }
  const Simd* rho_t(int field) const { return local_->rates.data() + layout.cell_field(field).first; }
  const Simd* rho_t_F(int field, int f) const {
    return local_->rates.data() + layout.face_start(f) + layout.face_field(field).first;
  }

  /// The root mean square of the linear part of the velocity.
  const Simd& speed() const { return speed_; }

  /// More than can cross any face. Along a thin cell this is far less than the speed times the area.
  const Simd& largest_flux() const { return largest_flux_; }

  // Values at the points of a face.

  /// u . n.
  void normal_velocity(int f, Simd* values, Scratch scratch) const {
    auto* modes = scratch.take<Simd>(m_k_plus_1);
    const Vector<dim> n = normal(f);
    for (int m = 0; m < m_k_plus_1; ++m)
      modes[m] = dot(c_.trace(f)[m], n);
    k_plus_1.face.evaluate(modes, values);
  }

  /// The u . n that a boundary lets pass: the given one, or on a traction face the fluid's own.
  void boundary_normal_velocity(int f, const Simd* un, Simd* values, Scratch scratch) const {
    const BoundaryFace& boundary = *face(f).boundary;
    const Simd* given_modes = given(f).normal_modes.data();
    auto* modes = scratch.take<Simd>(m_k_plus_1);
    for (int m = 0; m < m_k_plus_1; ++m)
      modes[m] = boundary.is_velocity * given_modes[m];
    k_plus_1.face.evaluate(modes, values);
    for (int q = 0; q < n_face_points; ++q)
      values[q] += boundary.is_traction * un[q];
  }

  /// The difference of two polynomials of degree k.
  void jump(const Simd* trace, const Simd* on_face, Simd* values, Scratch scratch) const {
    auto* modes = scratch.take<Simd>(m_k);
    for (int m = 0; m < m_k; ++m)
      modes[m] = trace[m] - on_face[m];
    k.face.evaluate(modes, values);
  }

  const Model& model;
  const Options& options;
  const CellOperators<dim> operators;

 private:
  void expand_flow(bool with_gradient, Scratch scratch) {
    if constexpr (!Geometry::is_affine) {
      u_.modes = c_.modes;
      geometry().bend(u_.modes.data(), scratch);
      take_traces(batch(), velocity_space, u_.modes.data(), u_.traces.data());
    }
    if (options.projects_advected_velocity)
      take_traces(batch(), k, u().modes.data(), projected_traces_.data());
    if (with_gradient)
      operators.gradient(batch(), velocity_space, u().modes.data(), grad_u_.data());

    constexpr double margin = 8;  // So that the bound does not act on a mesher's simplices.
    Simd square = 0;
    for (int i = 0; i <= dim; ++i) {
      const Vector<dim> reference = dot(c_.modes[i], leading<dim>(batch().inverse));
      square += dot(reference, reference);
    }
    largest_flux_ = margin * batch().volume * sqrt(square);
  }

  int first_trace_mode(int field, int f) const { return (field * layout.most_faces + f) * m_k; }

  const LocalState* local_ = nullptr;
  const Batch* batch_ = nullptr;
  const Simd* values_ = nullptr;
  Simd speed_ = 0;
  Simd largest_flux_ = 0;
  Expansion<dim> c_{*this}, u_{*this};
  std::vector<Tensor<dim>> grad_u_ = std::vector<Tensor<dim>>(n_velocity_modes);
  std::vector<Vector<dim>> projected_traces_ = std::vector<Vector<dim>>(layout.most_faces * m_k);
  std::vector<Simd> rho_traces_ = std::vector<Simd>(layout.n_transported() * layout.most_faces * m_k);
};
}  // namespace atwood::terms
