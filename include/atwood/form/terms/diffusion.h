// Diffusion and its boundary conditions. Here rho stands for any transported field.

#pragma once

#include "atwood/form/terms/transport.h"

namespace atwood::terms {
/// In conductances. At degree 0 it gives the two-point flux of finite volumes.
inline double jump_penalty(const Element& element) {
  return 2 * (element.degree + 1);
}

/// D G rho . G z, with the reconstructed gradient G, and a penalty on the jumps that G does not explain.
template <int dim>
struct Diffusion {
  Diffusion(const Tables& tables, Scratch& scratch)
      : flux(scratch.take<Vector<dim>>(tables.n_k)),
        by_z(scratch.take<Simd>(tables.n_k + tables.layout.most_faces * tables.m_k)),
        by_jumps(by_z + tables.n_k) {}

  Vector<dim>* flux;  ///< The modes of D G rho.
  Simd* by_z;
  Simd* by_jumps;  ///< What multiplies the modes of z_F - z, face after face.
};

inline void weigh_by_shares(const Batch& batch, int n_modes, Simd* on_faces) {
  for (int f = 0; f < batch.n_faces(); ++f)
    for (int m = 0; batch.faces[f].part && m < n_modes; ++m)
      on_faces[f * n_modes + m] *= batch.faces[f].part->share;
}

template <int dim, typename Geometry>
[[gnu::noinline, gnu::flatten]] void diffuse(const LocalFields<dim, Geometry>& in, int field,
                                             const Diffusion<dim>& result, Scratch scratch) {
  const Batch& batch = in.batch();
  const Coefficient& diffusivity = in.data().diffusivity(field, batch);

  auto* modes = scratch.take<Simd>(in.n_k + batch.n_faces() * in.m_k);
  Simd* jumps = modes + in.n_k;
  std::copy_n(in.rho(field), in.n_k, modes);
  for (int f = 0; f < batch.n_faces(); ++f) {
    Simd* jump = jumps + f * in.m_k;
    const Simd* rho_F = seen_on_face(in, field, f, jump);
    for (int m = 0; m < in.m_k; ++m)
      jump[m] = rho_F[m] - in.rho_trace(field, f)[m];
  }
  // Of a split side it sees only the projection. The finer cells hold the rest.
  if (batch.has_split_sides()) {
    weigh_by_shares(batch, in.m_k, jumps);
    SplitSides<Simd>::collect(batch, in.k, jumps);
  }

  auto* parts = scratch.take<Simd>(in.n_k * dim + in.layout.n_faces * in.m_k);
  auto* gradient = reinterpret_cast<Vector<dim>*>(parts);
  Simd* unexplained = parts + in.n_k * dim;
  in.diffusion().forward.apply(modes, parts);

  const Tensor<dim> inverse = leading<dim>(batch.inverse);
  for (int i = 0; i < in.n_k; ++i)
    gradient[i] = multiply(inverse, gradient[i]);
  in.geometry().apply_law(
      diffusivity, [](const Simd& d, const Vector<dim>& g) { return d * g; }, gradient, result.flux, scratch);
  for (int i = 0; i < in.n_k; ++i)
    gradient[i] = batch.volume * dot(result.flux[i], inverse);
  for (int f = 0; f < in.layout.n_faces; ++f) {
    const Simd& side_per_volume = in.face(f).side_per_volume;
    const Simd weight =
        jump_penalty(in.element) * diffusivity.largest * batch.volume * side_per_volume * side_per_volume;
    for (int m = 0; m < in.m_k; ++m)
      unexplained[f * in.m_k + m] *= weight;
  }

  in.diffusion().adjoint.apply(parts, result.by_z);
  // A diffusivity that vanishes with its field would otherwise shut every face of an empty cell.
  for (int f = 0; !diffusivity.at_points.empty() && f < in.layout.n_faces; ++f) {
    const Simd& side_per_volume = in.face(f).side_per_volume;
    const Simd weight = jump_penalty(in.element) * diffusivity.excess_on_faces * batch.volume *
                        side_per_volume * side_per_volume;
    for (int m = 0; m < in.m_k; ++m)
      result.by_jumps[f * in.m_k + m] += weight * jumps[f * in.m_k + m];
  }
  if (batch.has_split_sides()) {
    SplitSides<Simd>::spread(batch, in.k, result.by_jumps);
    weigh_by_shares(batch, in.m_k, result.by_jumps);
  }
}

/// Bounds a face's own entries of the diffusion. On a simplex, the penalty of every face sees its jump.
template <int dim, typename Geometry>
Simd diffusive_stiffness(const LocalFields<dim, Geometry>& in, int field, int f) {
  const Coefficient& coefficient = in.data().diffusivity(field, in.batch());
  const Simd diffusivity = coefficient.largest + coefficient.excess_on_faces;
  const auto conductance = [&](int of) {
    return diffusivity * in.face(of).area * in.face(of).side_per_volume;
  };
  Simd largest = conductance(f);
  for (int other = 0; in.element.shape.is_simplex && other < in.layout.n_faces; ++other)
    largest = larger(largest, conductance(other));
  return (in.element.degree + 1) * (in.element.degree + 1) * conductance(f) +
         jump_penalty(in.element) * largest;
}

/// Makes the equation for a given value as large as its neighbours'.
template <int dim, typename Geometry>
Simd given_value_weight(const LocalFields<dim, Geometry>& in, int field, int f) {
  return diffusive_stiffness(in, field, f) +
         in.face(f).area * (in.speed() + speed_floor * 1e-6 * in.model.scales.velocity);
}

/// Adds a given flux, which is a load, to the modes of a boundary face's equation, or replaces it by that for
/// a given value.
template <int dim, typename Geometry>
void impose_condition(const LocalFields<dim, Geometry>& in, int field, int f, bool with_loads, Simd* by_z_F) {
  const BoundaryValue::Diffusion& given = in.given(f).diffusion[field];
  const Simd weight = given_value_weight(in, field, f);
  for (int m = 0; m < in.m_k; ++m) {
    if (with_loads)
      by_z_F[m] += in.face(f).area * given.modes[m];
    where(given.has_value > 0, by_z_F[m]) = weight * (in.rho_F(field, f)[m] - given.modes[m]);
  }
}

/// A given value replaces the equation of its face, so this is the last of a field's terms.
template <int dim, typename Geometry>
[[gnu::noinline, gnu::flatten]] void add_diffusion(const LocalFields<dim, Geometry>& in, int field,
                                                   bool with_loads, TestSums<dim, Geometry>& out,
                                                   Scratch scratch) {
  const Diffusion<dim> terms(in, scratch);
  diffuse(in, field, terms, scratch);
  for (int f = 0; f < in.batch().n_faces(); ++f) {
    Simd* by_z_F = out.by_z_F(field, f);
    for (int m = 0; m < in.m_k; ++m) {
      by_z_F[m] += terms.by_jumps[f * in.m_k + m];
      terms.by_jumps[f * in.m_k + m] *= -1;
    }
    if (in.face(f).boundary)
      impose_condition(in, field, f, with_loads, by_z_F);
  }
  Simd* by_z = out.by_z(field);
  for (int i = 0; i < in.n_k; ++i)
    by_z[i] += terms.by_z[i];
  test_traces(in.batch(), in.k, terms.by_jumps, by_z);
}

/// The same for the equation of one face at its points, with a bound on the slope.
template <int dim, typename Geometry>
[[gnu::noinline, gnu::flatten]] void add_face_diffusion(const LocalFields<dim, Geometry>& in, int field,
                                                        int f, const Diffusion<dim>& diffusion,
                                                        const FaceTransport& terms, Scratch scratch) {
  auto* modes = scratch.take<Simd>(in.m_k);
  auto* values = scratch.take<Simd>(in.n_face_points);
  std::copy_n(diffusion.by_jumps + f * in.m_k, in.m_k, modes);
  if (in.face(f).boundary)
    impose_condition(in, field, f, true, modes);
  in.k.face.evaluate(modes, values);

  const Simd has_value = in.face(f).boundary ? in.given(f).diffusion[field].has_value : 0;
  const Simd weight =
      has_value * given_value_weight(in, field, f) + (1 - has_value) * diffusive_stiffness(in, field, f);
  for (int q = 0; q < in.n_face_points; ++q) {
    terms.by_z_F[q] = (1 - has_value) * terms.by_z_F[q] + values[q];
    terms.slope[q] = (1 - has_value) * terms.slope[q] + weight;
  }
}
}  // namespace atwood::terms
