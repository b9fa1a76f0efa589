// Weight, body forces and sources, and their linear parts for a Jacobian.

#pragma once

#include "atwood/form/terms/transport.h"

namespace atwood::terms {
/// -(rho g - grad p_ambient + uniform) . v.
template <int dim, typename Geometry>
void add_weight(const LocalFields<dim, Geometry>& in, const Point& uniform, TestSums<dim, Geometry>& out,
                Scratch scratch) {
  auto* weight = scratch.take<Vector<dim>>(in.n_k);
  const Point offset = in.model.ambient.gradient - uniform;
  for (int i = 0; i < in.n_k; ++i)
    weight[i] = Vector<dim>::generate(
        [&](int a) { return in.rho(0)[i] * in.options.gravity[a] - (i == 0 ? offset[a] : 0); });
  in.geometry().add_work(-in.batch().volume, weight, out.by_c().modes.data(), scratch);
}

/// -f . v.
template <int dim, typename Geometry>
void add_body_force(const LocalFields<dim, Geometry>& in, TestSums<dim, Geometry>& out) {
  const std::vector<Simd>& force = in.data().force(in.batch());
  for (int i = 0; !force.empty() && i < in.n_velocity_modes; ++i)
    out.by_c().modes[i] -= in.batch().volume * reinterpret_cast<const Vector<dim>*>(force.data())[i];
}

/// -source z.
template <int dim, typename Geometry>
void add_source(const LocalFields<dim, Geometry>& in, int field, TestSums<dim, Geometry>& out) {
  const std::vector<Simd>& source = in.data().source(field, in.batch());
  for (int i = 0; i < in.n_k; ++i)
    out.by_z(field)[i] -= in.batch().volume * source[i];
}

/// The linear part of a force or a source, at the points.
template <int dim, typename Geometry>
void respond(const LocalFields<dim, Geometry>& in, const std::vector<Slope>& slopes, Vector<dim>* values,
             Scratch scratch) {
  auto* u = scratch.take<Vector<dim>>(in.n_points);
  auto* field = scratch.take<Simd>(in.n_points);
  if (slopes[0].argument < Slope::first_field)
    in.velocity_space.cell.evaluate(in.u().modes.data(), u);
  std::fill_n(values, in.n_points, Vector<dim>{});
  for (const auto& [argument, slope] : slopes) {
    if (argument >= Slope::first_field)
      in.k.cell.evaluate(in.rho(argument - Slope::first_field), field);
    for (int q = 0; q < in.n_points; ++q)
      values[q] += (argument < dim ? u[q][argument] : field[q]) * leading<dim>(slope[q]);
  }
}

template <int dim, typename Geometry>
[[gnu::noinline, gnu::flatten]] void add_linear_force(const LocalFields<dim, Geometry>& in,
                                                      const std::vector<Slope>& slopes,
                                                      TestSums<dim, Geometry>& out, Scratch scratch) {
  auto* force = scratch.take<Vector<dim>>(in.n_points);
  respond(in, slopes, force, scratch);
  const Geometry geometry = in.geometry();
  for (int q = 0; q < in.n_points; ++q)
    force[q] = -in.batch().volume * geometry.carried_force(q, force[q]);
  in.velocity_space.cell.add_projection(force, out.by_c().modes.data());
}

template <int dim, typename Geometry>
[[gnu::noinline, gnu::flatten]] void add_linear_source(const LocalFields<dim, Geometry>& in, int field,
                                                       const std::vector<Slope>& slopes,
                                                       TestSums<dim, Geometry>& out, Scratch scratch) {
  auto* response = scratch.take<Vector<dim>>(in.n_points);
  auto* source = scratch.take<Simd>(in.n_points);
  respond(in, slopes, response, scratch);
  const Geometry geometry = in.geometry();
  for (int q = 0; q < in.n_points; ++q)
    source[q] = -in.batch().volume * geometry.weigh(q, response[q][0]);
  in.k.cell.add_projection(source, out.by_z(field));
}

/// For the flow's Jacobian: the weight of -time (u . grad rho), with the jumps of rho at the faces.
template <int dim, typename Geometry>
void add_buoyancy_response(const LocalFields<dim, Geometry>& in, const Simd& time,
                           TestSums<dim, Geometry>& out, Scratch scratch) {
  auto* gain = scratch.take<Simd>(in.n_k);
  project_mass_gain(in, gain, scratch);
  for (int i = 0; i < in.n_k; ++i)
    for (int a = 0; a < dim; ++a)
      out.by_v().modes[i][a] -= time * in.batch().volume * in.options.gravity[a] * gain[i];
}
}  // namespace atwood::terms
