// The momentum that passes through faces.

#pragma once

#include "atwood/form/terms/inertia.h"
#include "atwood/form/terms/viscosity.h"

namespace atwood::terms {
/// Where the flow runs along a face, only the viscous penalty ties u_F to the cell. If that is too weak for
/// the equation to be solved, the upwinding makes up the rest.
template <int dim, typename Geometry>
Simd least_upwinding(const LocalFields<dim, Geometry>& in, int f) {
  constexpr double least_tie = 0.05;
  const Simd flux = min(in.face(f).area * in.speed(), in.largest_flux());
  return least_tie * inertial_density(in.model, in.rho(0)[0]) * flux - 2 * viscous_penalty(in, f);
}

/// What the convection through one face is made of, at its points.
template <int dim>
struct FaceMotion {
  template <typename Geometry>
  FaceMotion(const LocalFields<dim, Geometry>& in, int f, Scratch& scratch)
      : un(scratch.take<Simd>(in.n_face_points)),
        rho_F(scratch.take<Simd>(in.n_face_points)),
        a(scratch.take<Vector<dim>>(in.n_face_points)),
        a_F(scratch.take<Vector<dim>>(in.n_face_points)),
        diffused(in.data().diffused_mass(in.batch()).on_faces.empty()
                     ? nullptr
                     : scratch.take<Simd>(in.n_face_points)) {
    evaluate(in, f, scratch);
  }

  Simd* un;
  Simd* rho_F;  ///< As the inertia sees it.
  Vector<dim>* a;
  Vector<dim>* a_F;
  Simd* diffused;  ///< J . n times the area, or null.

 private:
  template <typename Geometry>
  void evaluate(const LocalFields<dim, Geometry>& in, int f, Scratch scratch) {
    in.normal_velocity(f, un, scratch);
    in.k.face.evaluate(in.rho_F(0, f), rho_F);
    for (int q = 0; q < in.n_face_points; ++q)
      rho_F[q] = inertial_density(in.model, rho_F[q]);
    if (diffused != nullptr)
      in.k.face.evaluate(&in.data().diffused_mass(in.batch()).on_faces[f * in.m_k], diffused);

    const Polynomials& advected = in.options.projects_advected_velocity ? in.k : in.velocity_space;
    const Vector<dim>* trace = in.a_trace(f);
    advected.face.evaluate(trace, a);

    // A traction face has no neighbour to agree with, and takes its modes above degree k from the cell.
    const BoundaryFace* boundary = in.face(f).boundary.get();
    const Transform& on_face = (boundary != nullptr ? advected : in.k).face;
    auto* modes = scratch.take<Vector<dim>>(on_face.n_modes());
    for (int m = 0; m < in.m_k; ++m)
      modes[m] = in.u_F(f, m);
    for (int m = in.m_k; boundary != nullptr && m < on_face.n_modes(); ++m)
      modes[m] = boundary->is_traction * trace[m];
    on_face.evaluate(modes, a_F);
  }
};

/// The drag on the mass that enters a traction face, at the rate `inflow` per area; see
/// doc/method/backflow.md.
template <int dim, typename Geometry>
[[gnu::noinline, gnu::flatten]] void add_backflow_drag(const LocalFields<dim, Geometry>& in, int f,
                                                       const FaceMotion<dim>& motion, const Simd* inflow,
                                                       Vector<dim>* by_w, Vector<dim>* by_v_F) {
  const Batch::Face& face = in.face(f);
  const Drag& drag = in.data().drag(*face.boundary);
  const Simd absorbed = drag.free_wavenumber * in.data().viscosity(in.batch()).largest;
  const Simd free_inflow = sqrt(absorbed * absorbed + drag.free_flux * drag.free_flux);
  constexpr double most_upwinding = 4;
  const Simd upwinding = min(drag.stiffness, Simd(most_upwinding));
  for (int q = 0; q < in.n_face_points; ++q) {
    const Vector<dim> n = leading<dim>(face.true_normal(q));
    const auto slip = [&](const Vector<dim>& velocity) {
      const Vector<dim> relative = velocity - leading<dim>(drag.drift);
      return relative - dot(relative, n) * n;
    };
    const Simd excess = face.area * larger(inflow[q] - free_inflow, 0);
    by_v_F[q] +=
        excess * (0.5 * drag.normal * dot(motion.a_F[q], n) * n + drag.tangential * slip(motion.a_F[q]));
    by_w[q] += excess * drag.tangential * drag.stiffness * slip(motion.a[q]);

    // In a needle, viscosity hardly sees the velocity's highest modes, and an inflow would feed them.
    const Vector<dim> tie = upwinding * face.area * larger(inflow[q], 0) * (motion.a[q] - motion.a_F[q]);
    by_w[q] += tie;
    by_v_F[q] -= tie;
  }
}

/// The flux of momentum through the boundary, at the points. g is the given velocity.
template <int dim, typename Geometry>
void add_boundary_convection(const LocalFields<dim, Geometry>& in, int f, const FaceMotion<dim>& motion,
                             Vector<dim>* by_w, Vector<dim>* by_v_F, Scratch scratch) {
  const BoundaryFace& boundary = *in.face(f).boundary;
  const BoundaryValue& given = in.given(f);
  auto* g = scratch.take<Vector<dim>>(in.n_face_points);
  auto* gn = scratch.take<Simd>(in.n_face_points);
  auto* inflow = scratch.take<Simd>(in.n_face_points);
  auto* modes = scratch.take<Vector<dim>>(in.m_k_plus_1);
  for (int m = 0; m < in.m_k_plus_1; ++m)
    modes[m] = boundary.is_velocity * leading<dim>(given.modes[m]);
  in.k_plus_1.face.evaluate(modes, g);
  in.boundary_normal_velocity(f, motion.un, gn, scratch);

  const Simd area = in.face(f).area;
  const Simd penalty = viscous_penalty(in, f);
  for (int q = 0; q < in.n_face_points; ++q) {
    const Vector<dim>& a_F = motion.a_F[q];
    inflow[q] =
        -gn[q] * (in.options.reference_density ? *in.options.reference_density : given.inflow_density[q]);
    Simd mass_flux = larger(gn[q], 0) * motion.rho_F[q] - larger(inflow[q], 0);
    if (motion.diffused != nullptr) {
      const Simd is_sliding = boundary.is_traction + boundary.is_symmetry;
      mass_flux = gn[q] * motion.rho_F[q];
      by_v_F[q] += motion.diffused[q] * (g[q] + 0.5 * (is_sliding - boundary.is_velocity) * a_F);
    }
    by_v_F[q] +=
        area * (mass_flux * (g[q] + boundary.is_traction * a_F) - 0.5 * motion.rho_F[q] * gn[q] * a_F);

    // Carrying out g in place of the fluid's own velocity creates energy, unless viscosity ties the two.
    by_v_F[q] += (1 - boundary.is_traction) * larger(area * mass_flux - penalty, 0) * (a_F - g[q]);
  }
  if (any_of(boundary.is_traction > 0))
    add_backflow_drag(in, f, motion, inflow, by_w, by_v_F);
}

/// rho_F / 2 (u . n (a_F . w - v_F . a) + |u . n| (a - a_F) . (w - v_F)), and the boundary's flux.
template <int dim, typename Geometry>
void add_face_convection(const LocalFields<dim, Geometry>& in, FaceRange faces, TestSums<dim, Geometry>& out,
                         Scratch scratch) {
  auto* by_w_traces = scratch.take<Vector<dim>>(in.layout.most_faces * in.m_k);
  auto* by_w = scratch.take<Vector<dim>>(in.n_face_points);
  auto* by_v_F = scratch.take<Vector<dim>>(in.n_face_points);
  auto* modes = scratch.take<Vector<dim>>(in.m_k);
  const Simd inflow_by_parts = in.options.is_skew_symmetric ? 0 : 1;
  const Vector<dim> frame = frame_velocity(in);
  for (int f = faces.first; f < faces.end; ++f) {
    Scratch of_face = scratch;
    const FaceMotion<dim> motion(in, f, of_face);
    const Simd area = in.face(f).area;
    const Simd least_flux = least_upwinding(in, f);
    for (int q = 0; q < in.n_face_points; ++q) {
      const Vector<dim> a = motion.a[q], a_F = motion.a_F[q];
      Simd half_flux = 0.5 * area * motion.rho_F[q] * motion.un[q];
      if (motion.diffused != nullptr)
        half_flux += 0.5 * motion.diffused[q];
      const Vector<dim> upwinding = larger(abs(half_flux), 0.5 * least_flux) * (a - a_F);
      by_w[q] = half_flux * (a_F - frame - inflow_by_parts * a) + upwinding;
      by_v_F[q] = -half_flux * a - upwinding;
      if (in.model.ranges.is_tempered)
        out.by_v().modes[0] += in.element.face_quadrature.weights[q] * half_flux * (a - frame);
    }
    if (in.face(f).boundary)
      add_boundary_convection(in, f, motion, by_w, by_v_F, of_face);

    in.k.face.project(by_w, by_w_traces + f * in.m_k);
    in.k.face.project(by_v_F, modes);
    for (int m = 0; m < in.m_k; ++m)
      out.by_v_F(f, m) += modes[m];
  }
  test_traces_on(faces, in.batch(), in.k, by_w_traces, out.by_v().modes.data());
}

/// At each point of a face, about the cell's share of the momentum equation's slope in u_F.
template <int dim, typename Geometry>
void estimate_face_ties(const LocalFields<dim, Geometry>& in, int f, Simd* ties, Scratch scratch) {
  auto* un = scratch.take<Simd>(in.n_face_points);
  auto* rho_F = scratch.take<Simd>(in.n_face_points);
  in.normal_velocity(f, un, scratch);
  in.k.face.evaluate(in.rho_F(0, f), rho_F);
  const Simd least = least_upwinding(in, f);
  const Simd viscous = 2 * viscous_penalty(in, f);
  for (int q = 0; q < in.n_face_points; ++q)
    ties[q] =
        0.5 * larger(in.face(f).area * inertial_density(in.model, rho_F[q]) * abs(un[q]), least) + viscous;
}
}  // namespace atwood::terms
