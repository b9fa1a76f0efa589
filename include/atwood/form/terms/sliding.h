// The stress along symmetry faces.

#pragma once

#include "atwood/form/terms/test_sums.h"

namespace atwood::terms {
/// -traction . v_F.
template <int dim, typename Geometry>
void add_wind(const LocalFields<dim, Geometry>& in, int f, TestSums<dim, Geometry>& out) {
  const std::vector<Vector3>& wind = in.given(f).wind;
  for (int m = 0; !wind.empty() && m < in.m_k; ++m)
    out.by_v_F(f, m) -= in.face(f).area * leading<dim>(wind[m]);
}

/// Navier's condition: mu / slip length times the tangential u_F . v_F.
template <int dim, typename Geometry>
[[gnu::noinline, gnu::flatten]] void add_friction(const LocalFields<dim, Geometry>& in, int f,
                                                  TestSums<dim, Geometry>& out, Scratch scratch) {
  const Coefficient& viscosity = in.data().viscosity(in.batch());
  auto* mu = scratch.take<Simd>(in.n_face_points);
  std::fill_n(mu, in.n_face_points, viscosity.largest);
  if (!viscosity.at_points.empty()) {
    // Its logarithm is extrapolated to the face, so that it stays positive however steep it is.
    auto* logarithm = scratch.take<Simd>(in.n_points);
    auto* in_cell = scratch.take<Simd>(in.n_k);
    auto* trace = scratch.take<Simd>(in.m_k);
    for (int q = 0; q < in.n_points; ++q)
      logarithm[q] = log(viscosity.at_points[q]);
    in.k.cell.project(logarithm, in_cell);
    in.k.traces[f].forward.apply(in_cell, trace);
    in.k.face.evaluate(trace, mu);
    for (int q = 0; q < in.n_face_points; ++q)
      mu[q] = exp(mu[q]);
  }

  auto* modes = scratch.take<Vector<dim>>(in.m_k);
  auto* normal_part = scratch.take<Vector<dim>>(in.m_k);
  auto* values = scratch.take<Vector<dim>>(in.n_face_points);
  for (int m = 0; m < in.m_k; ++m)
    modes[m] = in.u_F(f, m);
  in.geometry().normal_part(f, modes, normal_part, scratch);
  for (int m = 0; m < in.m_k; ++m)
    modes[m] -= normal_part[m];
  in.k.face.evaluate(modes, values);
  for (int q = 0; q < in.n_face_points; ++q)
    values[q] = in.face(f).area * mu[q] * in.given(f).inverse_slip[q] * values[q];
  in.k.face.project(values, modes);
  for (int m = 0; m < in.m_k; ++m)
    out.by_v_F(f, m) += modes[m];
}
}  // namespace atwood::terms
