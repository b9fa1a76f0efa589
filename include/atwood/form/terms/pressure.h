// The faces' pressure, and the conservation of volume that it enforces.

#pragma once

#include "atwood/form/terms/test_sums.h"

namespace atwood::terms {
/// On a traction face, the modes of p_F that no u_F matches have an equation of their own, with this factor.
template <int dim, typename Geometry>
Simd opening_weight(const LocalFields<dim, Geometry>& in, int f) {
  return in.face(f).boundary->is_traction * in.face(f).area /
         (in.model.scales.density * in.model.scales.velocity);
}

/// -q_F u_F . n - p_F n . v_F on traction faces.
template <int dim, typename Geometry>
void add_opening(const LocalFields<dim, Geometry>& in, int f, TestSums<dim, Geometry>& out, Scratch scratch) {
  auto* p_F = scratch.take<Simd>(in.m_k_plus_1);
  auto* u_F = scratch.take<Vector<dim>>(in.m_k);
  auto* outflow = scratch.take<Simd>(in.m_k);
  auto* push = scratch.take<Vector<dim>>(in.m_k);
  for (int m = 0; m < in.m_k_plus_1; ++m)
    p_F[m] = in.p_F(f, m);
  for (int m = 0; m < in.m_k; ++m)
    u_F[m] = in.u_F(f, m);
  in.geometry().normal_component(f, u_F, outflow, scratch);
  in.geometry().times_normal(f, p_F, push, scratch);

  const Simd area = in.face(f).boundary->is_traction * in.face(f).area;
  for (int m = 0; m < in.m_k; ++m) {
    out.by_q_F(f, m) -= area * outflow[m];
    out.by_v_F(f, m) -= area * push[m];
  }
  const Simd weight = opening_weight(in, f);
  for (int m = in.m_k; m < in.m_k_plus_1; ++m)
    where(area > 0, out.by_q_F(f, m)) = -weight * p_F[m];
}

/// p_F v . n + q_F u . n. It needs no data.
template <int dim, typename Geometry>
void add_pressure_and_volume(const LocalFields<dim, Geometry>& in, int f, TestSums<dim, Geometry>& out,
                             Scratch scratch) {
  const Batch::Face& face = in.face(f);
  const Vector<dim> n = in.normal(f);
  const Vector<dim>* c = in.c().trace(f);
  Vector<dim>* by_c = out.by_c().trace(f);
  for (int m = 0; m < in.m_k_plus_1; ++m) {
    by_c[m] += face.area * in.p_F(f, m) * n;
    out.by_q_F(f, m) = face.area * dot(c[m], n);
  }
  if (face.boundary && any_of(face.boundary->is_traction > 0))
    add_opening(in, f, out, scratch);
}

/// -q_F g . n on velocity faces, and -traction . v_F on traction faces.
template <int dim, typename Geometry>
void add_boundary_loads(const LocalFields<dim, Geometry>& in, int f, TestSums<dim, Geometry>& out) {
  const BoundaryFace& boundary = *in.face(f).boundary;
  const BoundaryValue& given = in.given(f);
  const Simd area = in.face(f).area;
  const Simd weight = opening_weight(in, f);
  for (int m = 0; m < in.m_k_plus_1; ++m)
    out.by_q_F(f, m) -= (area * boundary.is_velocity + (m < in.m_k ? 0 : weight)) * given.normal_modes[m];
  for (int m = 0; m < in.m_k; ++m)
    out.by_v_F(f, m) -= area * boundary.is_traction * leading<dim>(given.modes[m]);
}
}  // namespace atwood::terms
