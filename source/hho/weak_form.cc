#include "atwood/hho/weak_form.h"

#include "terms/curved.h"
#include "terms/diffusion.h"
#include "terms/forces.h"
#include "terms/inertia.h"
#include "terms/stress.h"
#include "terms/transport.h"

namespace atwood {

template <int dim>
void Kernel<dim>::residual(const Selection& equations, const LocalState& local, Terms terms, Simd* result) {
  begin(local, terms, equations, result);
  for (int field = equations.first_field; field < layout_.end_field(equations); ++field)
    add_transport(field);
  if (equations.has_flow)
    momentum_and_volume();
}

template <int dim>
void Kernel<dim>::face_mass_terms(const Selection& fields, const LocalState& local, double rate_shift,
                                  Simd* result) {
  expand(local, fields);
  terms_ = {};
  const int n_fields = layout_.end_field(fields) - fields.first_field;
  for (int i = 0; i < n_fields; ++i)
    write_face_terms(fields.first_field + i, rate_shift, result + 2 * n_face_points_ * i,
                     2 * n_face_points_ * n_fields);
}

template <int dim>
void Kernel<dim>::face_ties(const LocalState& local, Simd* ties) {
  expand(local, Unknowns::flow);
  for (int f = 0; f < n_faces_; ++f) {
    const Simd* un = normal_velocity(f, scalars(0));
    Simd* rho_F = scalars(1);
    k_.face.evaluate(face_field(values_, 0, f), rho_F);
    const Simd least = least_upwinding(f);
    const Simd viscous = 2 * penalty(f);
    for (int q = 0; q < n_face_points_; ++q)
      *ties++ = 0.5 * larger(batch_->faces[f].area * seen(rho_F[q]) * abs(un[q]), least) + viscous;
  }
}

template <int dim>
void Kernel<dim>::field_fluxes(const LocalState& local, int field, Vector3* in_cell, Simd* on_faces) {
  expand(local, {false, field, field + 1});
  const Simd* by_jumps = form_.fields[field].diffuses ? diffuse(field) + n_k_ : nullptr;
  for (int i = 0; i < n_k_; ++i)
    in_cell[i] =
        Vector3::generate([&](int a) { return by_jumps != nullptr && a < dim ? -vector_modes_[i][a] : 0; });
  for (int f = 0; f < n_faces_; ++f) {
    upwind(field, f, 0, scalars(4), scalars(5));
    k_.face.project(scalars(4), on_faces + f * m_k_);
  }
  for (int m = 0; m < n_faces_ * m_k_; ++m)
    on_faces[m] = -on_faces[m] - (by_jumps != nullptr ? by_jumps[m] : 0);
}

template <int dim>
void Kernel<dim>::cell_pressure(const LocalState& local, Simd* modes) {
  std::vector<Simd> unused(layout_.local_size());
  residual(Unknowns::flow, local, {}, unused.data());
  element_.pressure_recovery.apply(by_c_.data(), modes);
  for (int i = 0; i < n_k_; ++i)
    modes[i] *= batch_->size / batch_->volume;
}

template <int dim>
void Kernel<dim>::viscous_fluxes(const LocalState& local, Vector3* fluxes) {
  std::vector<Simd> unused(layout_.local_size());
  residual(Unknowns::flow, local, {}, unused.data());
  for (int f = 0; f < layout_.n_faces; ++f)
    fluxes[f] = Vector3::generate([&](int a) { return a < dim ? viscous_fluxes_[f][a] : 0; });
}

template <int dim>
void Kernel<dim>::momentum_and_volume() {
  std::fill(by_c_.begin(), by_c_.end(), Vector{});
  std::fill(by_c_traces_.begin(), by_c_traces_.end(), Vector{});
  if (curvature_ != nullptr && !terms_.only_pressure)
    std::fill_n(by_v_, c_.size() + c_traces_.size(), Vector{});
  if (!terms_.same_cell_unknowns && !terms_.only_pressure)
    Operators::gradient(*batch_, velocity_space_, u_, grad_u_.data());

  if (terms_.of_face == Terms::all && !terms_.only_pressure) {
    add_cell_inertia();
    add_forces();
    if (terms_.buoyancy_time != nullptr)
      add_buoyancy_response();
  }
  for_chosen_faces([&](int f) { add_pressure_and_volume(f); });
  if (!terms_.only_pressure) {
    for_chosen_faces([&](int f) { add_face_convection(f); });
    test_chosen_traces(k_, terms_.of_face, by_w_traces_.data(), by_v_);
    add_viscosity();
    for_chosen_faces([&](int f) {
      if (batch_->faces[f].boundary)
        add_sliding_stress(f);
    });
    if (curvature_ != nullptr)
      test_curved();
  }

  test_chosen_traces(velocity_space_, terms_.only_pressure ? terms_.of_face : Terms::all, by_c_traces_.data(),
                     by_c_.data());
  operators_.test_velocity(*batch_, by_c_.data(), result_);
}

std::unique_ptr<WeakForm> WeakForm::make(const Element& element, const Layout& layout,
                                         const Formulation& formulation) {
  if (element.shape.dimension == 2)
    return std::make_unique<Kernel<2>>(element, layout, formulation);
  return std::make_unique<Kernel<3>>(element, layout, formulation);
}

}  // namespace atwood
