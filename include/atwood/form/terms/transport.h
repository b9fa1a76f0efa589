// Advection. Here rho stands for any transported field.

#pragma once

#include "atwood/form/terms/test_sums.h"

namespace atwood::terms {
/// The modes of u . grad rho.
template <int dim, typename Geometry>
void project_advection(const LocalFields<dim, Geometry>& in, int field, Simd* modes, Scratch scratch) {
  auto* c = scratch.take<Vector<dim>>(in.n_points);
  auto* grad_rho = scratch.take<Vector<dim>>(in.n_points);
  auto* advection = scratch.take<Simd>(in.n_points);
  auto* gradient_modes = scratch.take<Vector<dim>>(in.n_k);
  in.velocity_space.cell.evaluate(in.c().modes.data(), c);
  in.operators.gradient(in.batch(), in.k, in.rho(field), gradient_modes);
  in.k_minus_1.cell.evaluate(gradient_modes, grad_rho);
  for (int q = 0; q < in.n_points; ++q)
    advection[q] = dot(c[q], grad_rho[q]);
  in.k.cell.project(advection, modes);
}

/// (rho_t + u . grad rho) z.
template <int dim, typename Geometry>
void add_cell_transport(const LocalFields<dim, Geometry>& in, int field, TestSums<dim, Geometry>& out,
                        Scratch scratch) {
  auto* advection = scratch.take<Simd>(in.n_k);
  auto* room = scratch.take<Simd>(in.n_k);
  project_advection(in, field, advection, scratch);
  const Simd* rate = in.geometry().weigh(in.rho_t(field), room, scratch);
  Simd* by_z = out.by_z(field);
  for (int i = 0; i < in.n_k; ++i)
    by_z[i] += in.batch().volume * (advection[i] + rate[i]);
}

/// The modes of rho_F as the cell sees them: the boundary's own where it fixes a diffusing field, so that the
/// system stays symmetric. The result may be in `room`.
template <int dim, typename Geometry>
const Simd* seen_on_face(const LocalFields<dim, Geometry>& in, int field, int f, Simd* room) {
  const Simd* unknowns = in.rho_F(field, f);
  if (!in.face(f).boundary || !in.model.traits(field).diffuses)
    return unknowns;
  const BoundaryValue::Diffusion& given = in.given(f).diffusion[field];
  for (int m = 0; m < in.m_k; ++m) {
    room[m] = unknowns[m];
    where(given.has_value > 0, room[m]) = given.modes[m];
  }
  return room;
}

/// The terms of one face, at its points.
struct FaceTransport {
  FaceTransport(int n_points, Scratch& scratch)
      : un(scratch.take<Simd>(n_points)),
        by_z(scratch.take<Simd>(n_points)),
        by_z_F(scratch.take<Simd>(n_points)),
        slope(scratch.take<Simd>(n_points)) {}

  Simd* un;
  Simd* by_z;
  Simd* by_z_F;
  Simd* slope;  ///< The derivative of by_z_F with respect to rho_F.
};

/// Upwinding ties rho to rho_F where fluid enters the cell, and rho_F to rho where it leaves. Written with
/// jumps, it keeps a constant density however roughly the velocity has been solved for. `rate_shift` is as in
/// Rate.
template <int dim, typename Geometry>
void upwind(const LocalFields<dim, Geometry>& in, int field, int f, double rate_shift,
            const FaceTransport& terms, Scratch scratch) {
  const Simd area = in.face(f).area;
  auto* jump = scratch.take<Simd>(in.n_face_points);
  auto* modes = scratch.take<Simd>(in.m_k);
  in.normal_velocity(f, terms.un, scratch);
  in.jump(in.rho_trace(field, f), seen_on_face(in, field, f, modes), jump, scratch);

  const Simd floor = speed_floor * (in.speed() + 1e-6 * in.model.scales.velocity);
  for (int q = 0; q < in.n_face_points; ++q) {
    const Simd un = terms.un[q];
    const Simd outflow = 0.5 * area * (abs(un) + un + floor);
    terms.by_z[q] = 0.5 * area * (abs(un) - un + floor) * jump[q];
    terms.by_z_F[q] = -outflow * jump[q];
    terms.slope[q] = outflow;
  }
  if (in.options.density_stabilization == 0)
    return;

  take_trace(in.batch(), in.k, f, in.rho_t(field), modes);
  in.jump(modes, in.rho_t_F(field, f), jump, scratch);
  const Simd weight =
      in.options.density_stabilization / ((in.k.degree + 1) * (in.k.degree + 1)) * in.batch().diameter * area;
  for (int q = 0; q < in.n_face_points; ++q) {
    terms.by_z[q] += weight * jump[q];
    terms.by_z_F[q] -= weight * jump[q];
    terms.slope[q] += weight * rate_shift;
  }
}

/// The same with the tie of rho_F to the given value where fluid enters the domain.
template <int dim, typename Geometry>
void upwind_with_inflow(const LocalFields<dim, Geometry>& in, int field, int f, double rate_shift,
                        const FaceTransport& terms, Scratch scratch) {
  upwind(in, field, f, rate_shift, terms, scratch);
  if (!in.face(f).boundary)
    return;
  auto* gn = scratch.take<Simd>(in.n_face_points);
  auto* rho_F = scratch.take<Simd>(in.n_face_points);
  in.boundary_normal_velocity(f, terms.un, gn, scratch);
  in.k.face.evaluate(in.rho_F(field, f), rho_F);
  const Simd* entering = &in.given(f).inflow_density[field * in.n_face_points];
  for (int q = 0; q < in.n_face_points; ++q) {
    const Simd inflow = in.face(f).area * larger(-gn[q], 0);
    terms.by_z_F[q] += inflow * (rho_F[q] - entering[q]);
    terms.slope[q] += inflow;
  }
}

/// The upwind terms of the cell's equation and, if asked for, of the faces' equations.
template <int dim, typename Geometry>
void add_face_transport(const LocalFields<dim, Geometry>& in, int field, FaceRange faces,
                        bool with_face_equations, TestSums<dim, Geometry>& out, Scratch scratch) {
  auto* by_traces = scratch.take<Simd>(in.layout.most_faces * in.m_k);
  const FaceTransport terms(in.n_face_points, scratch);
  for (int f = faces.first; f < faces.end; ++f) {
    if (with_face_equations) {
      upwind_with_inflow(in, field, f, 0, terms, scratch);
      in.k.face.add_projection(terms.by_z_F, out.by_z_F(field, f));
    } else {
      upwind(in, field, f, 0, terms, scratch);
    }
    in.k.face.project(terms.by_z, by_traces + f * in.m_k);
  }
  test_traces_on(faces, in.batch(), in.k, by_traces, out.by_z(field));
}

/// The modes of -div(rho u) for the density, with rho_F u . n through the faces. They are per straight
/// volume.
template <int dim, typename Geometry>
[[gnu::noinline, gnu::flatten]] void project_mass_gain(const LocalFields<dim, Geometry>& in, Simd* modes,
                                                       Scratch scratch) {
  project_advection(in, 0, modes, scratch);
  auto* un = scratch.take<Simd>(in.n_face_points);
  auto* flux = scratch.take<Simd>(in.n_face_points);
  auto* on_face = scratch.take<Simd>(in.m_k);
  for (int f = 0; f < in.batch().n_faces(); ++f) {
    in.normal_velocity(f, un, scratch);
    take_trace(in.batch(), in.k, f, in.rho(0), on_face);
    in.jump(on_face, in.rho_F(0, f), flux, scratch);
    for (int q = 0; q < in.n_face_points; ++q)
      flux[q] *= -in.face(f).area / in.batch().volume * un[q];
    in.k.face.project(flux, on_face);
    test_trace(in.batch(), in.k, f, on_face, modes);
  }
  for (int i = 0; i < in.n_k; ++i)
    modes[i] = -modes[i];
}
}  // namespace atwood::terms
