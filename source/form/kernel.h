#pragma once

#include "atwood/form/terms/convection.h"
#include "atwood/form/terms/diffusion.h"
#include "atwood/form/terms/forces.h"
#include "atwood/form/terms/pressure.h"
#include "atwood/form/terms/sliding.h"

namespace atwood::terms {
/// The weak form as the sum of its terms, for one dimension and one geometry.
/// Its members are flattened, because GCC otherwise leaves the smallest SIMD functions as calls.
/// What few cases need is kept out of line.
template <int dim, typename Geometry>
class Kernel final : public WeakForm {
 public:
  Kernel(const Element& element, const Layout& layout, const Model& model)
      : in_(element, layout, model), out_(in_), room_(in_.scratch_size()) {}

  [[gnu::flatten]] void residual(const Selection& equations, const LocalState& local, Terms terms,
                                 Simd* result) override {
    if (!terms.same_cell_unknowns)
      in_.expand(local, equations, !terms.only_pressure, scratch());
    out_.begin(*local.batch, equations, result);
    const FaceRange faces =
        terms.of_face == Terms::all ? FaceRange::all(*local.batch) : FaceRange::only(terms.of_face);
    for (int field = equations.first_field; field < in_.layout.end_field(equations); ++field)
      add_transport(field, terms, faces);
    if (equations.has_flow)
      add_flow(terms, faces);
  }

  [[gnu::flatten]] void face_mass_terms(const Selection& fields, const LocalState& local, double rate_shift,
                                        Simd* result) override {
    in_.expand(local, fields, false, scratch());
    Scratch free = scratch();
    FaceTransport terms(in_.n_face_points, free);
    const Diffusion<dim> diffusion(in_, free);
    const int n_fields = in_.layout.end_field(fields) - fields.first_field;
    for (int i = 0; i < n_fields; ++i) {
      const int field = fields.first_field + i;
      const bool diffuses = in_.model.traits(field).diffuses;
      if (diffuses)
        diffuse(in_, field, diffusion, free);
      for (int f = 0; f < local.batch->n_faces(); ++f) {
        terms.by_z_F = result + 2 * (f * n_fields + i) * in_.n_face_points;
        terms.slope = terms.by_z_F + in_.n_face_points;
        upwind_with_inflow(in_, field, f, rate_shift, terms, free);
        if (diffuses)
          add_face_diffusion(in_, field, f, diffusion, terms, free);
      }
    }
  }

  [[gnu::flatten]] void face_ties(const LocalState& local, Simd* ties) override {
    in_.expand(local, Unknowns::flow, false, scratch());
    for (int f = 0; f < local.batch->n_faces(); ++f)
      estimate_face_ties(in_, f, ties + f * in_.n_face_points, scratch());
  }

  void field_fluxes(const LocalState& local, int field, Vector3* in_cell, Simd* on_faces) override {
    in_.expand(local, {false, field, field + 1}, false, scratch());
    Scratch free = scratch();
    const FaceTransport terms(in_.n_face_points, free);
    const Diffusion<dim> diffusion(in_, free);
    const bool diffuses = in_.model.traits(field).diffuses;
    if (diffuses)
      diffuse(in_, field, diffusion, free);
    for (int i = 0; i < in_.n_k; ++i)
      in_cell[i] = Vector3::generate([&](int a) { return diffuses && a < dim ? -diffusion.flux[i][a] : 0; });
    for (int f = 0; f < local.batch->n_faces(); ++f) {
      upwind(in_, field, f, 0, terms, free);
      in_.k.face.project(terms.by_z_F, on_faces + f * in_.m_k);
    }
    for (int m = 0; m < local.batch->n_faces() * in_.m_k; ++m)
      on_faces[m] = -on_faces[m] - (diffuses ? diffusion.by_jumps[m] : 0);
  }

  void cell_pressure(const LocalState& local, Simd* modes) override {
    std::vector<Simd> rows(in_.layout.local_size());
    residual(Unknowns::flow, local, {}, rows.data());
    in_.element.pressure_recovery.apply(out_.by_c().modes.data(), modes);
    for (int i = 0; i < in_.n_k; ++i)
      modes[i] *= local.batch->size / local.batch->volume;
  }

  void viscous_fluxes(const LocalState& local, Vector3* fluxes) override {
    std::vector<Simd> rows(in_.layout.local_size());
    std::vector<Vector<dim>> through_faces(in_.layout.most_faces);
    in_.expand(local, Unknowns::flow, true, scratch());
    out_.begin(*local.batch, Unknowns::flow, rows.data());
    add_viscosity(in_, FaceRange::all(*local.batch), out_, through_faces.data(), scratch());
    for (int f = 0; f < in_.layout.n_faces; ++f)
      fluxes[f] = Vector3::generate([&](int a) { return a < dim ? through_faces[f][a] : 0; });
  }

 private:
  Scratch scratch() { return Scratch(room_); }

  void add_transport(int field, const Terms& terms, FaceRange faces) {
    const FieldTraits& traits = in_.model.traits(field);
    if (faces.is_all)
      add_cell_transport(in_, field, out_, scratch());
    if (faces.is_all && traits.has_source) {
      if (terms.body_force)
        add_source(in_, field, out_);
      else if (terms.linearization != nullptr && !slopes(terms.linearization->sources[field]).empty())
        add_linear_source(in_, field, slopes(terms.linearization->sources[field]), out_, scratch());
    }
    add_face_transport(in_, field, faces, terms.face_mass_equation || traits.diffuses, out_, scratch());
    if (traits.diffuses)
      add_diffusion(in_, field, terms.body_force, out_, scratch());
  }

  void add_flow(const Terms& terms, FaceRange faces) {
    for (int f = faces.first; f < faces.end; ++f) {
      add_pressure_and_volume(in_, f, out_, scratch());
      if (in_.face(f).boundary && terms.body_force)
        add_boundary_loads(in_, f, out_);
    }
    if (terms.only_pressure)
      return out_.finish_momentum(in_, faces, scratch());

    if (faces.is_all)
      add_inertia_and_forces(terms);
    add_face_convection(in_, faces, out_, scratch());
    add_viscosity<dim>(in_, faces, out_, nullptr, scratch());
    for (int f = faces.first; f < faces.end; ++f) {
      if (in_.face(f).boundary && terms.body_force)
        add_wind(in_, f, out_);
      if (in_.face(f).boundary && !in_.given(f).inverse_slip.empty())
        add_friction(in_, f, out_, scratch());
    }
    out_.finish_momentum(in_, FaceRange::all(in_.batch()), scratch());
  }

  void add_inertia_and_forces(const Terms& terms) {
    if (in_.options.is_skew_symmetric)
      add_skew_symmetric_inertia(in_, terms.weight ? in_.options.gravity : Point(), out_, scratch());
    else
      add_advective_inertia(in_, out_, scratch());

    if (terms.weight)
      add_weight(in_, terms.body_force ? in_.driving_force() : Point(), out_, scratch());
    if (terms.body_force)
      add_body_force(in_, out_);
    else if (terms.linearization != nullptr && !slopes(terms.linearization->force).empty())
      add_linear_force(in_, slopes(terms.linearization->force), out_, scratch());
    if (terms.buoyancy_time != nullptr)
      add_buoyancy_response(in_, *terms.buoyancy_time, out_, scratch());
  }

  const std::vector<Slope>& slopes(const LawSlopes& law) const { return law.slopes[in_.batch().index()]; }

  LocalFields<dim, Geometry> in_;
  TestSums<dim, Geometry> out_;
  std::vector<Simd> room_;
};

/// Kernel<2> or Kernel<3>, as the element asks.
template <template <int> typename Geometry>
std::unique_ptr<WeakForm> make_kernel(const Element& element, const Layout& layout, const Model& model) {
  if (element.shape.dimension == 2)
    return std::make_unique<Kernel<2, Geometry<2>>>(element, layout, model);
  return std::make_unique<Kernel<3, Geometry<3>>>(element, layout, model);
}

std::unique_ptr<WeakForm> make_curved_kernel(const Element& element, const Layout& layout,
                                             const Model& model);
}  // namespace atwood::terms
