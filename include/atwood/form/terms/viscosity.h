// The viscous stress, and its boundary conditions.

#pragma once

#include "atwood/form/terms/test_sums.h"

namespace atwood::terms {
/// eta mu / h_F times the area.
template <int dim, typename Geometry>
Simd viscous_penalty(const LocalFields<dim, Geometry>& in, int f) {
  return in.layout.n_faces * in.data().viscosity(in.batch()).largest * in.face(f).area /
         in.face(f).penalty_length;
}

/// Adds the tensor of degree k that stands in the cell for n (x) jump on the face.
template <int dim, typename Geometry>
void add_lifting(const LocalFields<dim, Geometry>& in, int f, const Vector<dim>* jump, Tensor<dim>* gradient,
                 Scratch scratch) {
  auto* lifted = scratch.take<Vector<dim>>(in.n_k);
  if (in.face(f).part) {
    std::fill_n(lifted, in.n_k, Vector<dim>{});
    test_trace(in.batch(), in.k, f, jump, lifted);
  } else {
    in.k.traces[f].adjoint.apply(jump, lifted);
  }
  const Vector<dim> direction = in.face(f).area / in.batch().volume * in.normal(f);
  for (int i = 0; i < in.n_k; ++i)
    gradient[i] += outer(direction, lifted[i]);
}

/// pi^k of mu G, or of mu (G + G^T).
template <int dim, typename Geometry>
void compute_stress(const LocalFields<dim, Geometry>& in, const Tensor<dim>* gradient, Tensor<dim>* stress,
                    Scratch scratch) {
  const bool is_symmetric = in.options.has_symmetric_stress;
  const auto law = [&](const Simd& mu, const Tensor<dim>& g) {
    return mu * (is_symmetric ? g + transpose(g) : g);
  };
  in.geometry().apply_law(in.data().viscosity(in.batch()), law, gradient, stress, scratch);
}

/// The modes of n . stress on a whole side.
template <int dim, typename Geometry>
void normal_stress(const LocalFields<dim, Geometry>& in, int f, const Tensor<dim>* stress, Vector<dim>* modes,
                   Scratch scratch) {
  auto* in_cell = scratch.take<Vector<dim>>(in.n_k);
  const Vector<dim> n = in.normal(f);
  for (int i = 0; i < in.n_k; ++i)
    in_cell[i] = dot(n, stress[i]);
  in.k.traces[f].forward.apply(in_cell, modes);
}

/// Leaves what a boundary prescribes of a vector's modes: all, its normal part, or nothing.
template <int dim, typename Geometry>
void constrain(const LocalFields<dim, Geometry>& in, int f, Vector<dim>* modes, Scratch scratch) {
  const BoundaryFace& boundary = *in.face(f).boundary;
  const bool has_symmetry = any_of(boundary.is_symmetry > 0);
  auto* normal_part = scratch.take<Vector<dim>>(in.m_k);
  if (has_symmetry)
    in.geometry().normal_part(f, modes, normal_part, scratch);
  for (int m = 0; m < in.m_k; ++m)
    modes[m] = has_symmetry ? boundary.is_velocity * modes[m] + boundary.is_symmetry * normal_part[m]
                            : boundary.is_velocity * modes[m];
}

/// The non-symmetric Nitsche terms for u_F = g on velocity faces and u_F . n = 0 on symmetry faces.
/// Lifts the defects on `faces` into the gradient, and returns whether there were any.
template <int dim, typename Geometry>
bool add_nitsche_terms(const LocalFields<dim, Geometry>& in, FaceRange faces, const Tensor<dim>* stress,
                       Tensor<dim>* gradient, TestSums<dim, Geometry>& out, Scratch scratch) {
  auto* held_stress = scratch.take<Vector<dim>>(in.m_k);
  auto* defect = scratch.take<Vector<dim>>(in.m_k);
  bool has_lifted = false;
  for (int f = 0; f < in.layout.n_faces; ++f) {
    if (!in.face(f).boundary)
      continue;
    normal_stress(in, f, stress, held_stress, scratch);
    constrain(in, f, held_stress, scratch);
    const Vector3* g = in.given(f).modes.data();
    for (int m = 0; m < in.m_k; ++m)
      defect[m] = in.u_F(f, m) - leading<dim>(g[m]);
    constrain(in, f, defect, scratch);
    const Simd penalty = viscous_penalty(in, f);
    for (int m = 0; m < in.m_k; ++m)
      out.by_v_F(f, m) += penalty * defect[m] - in.face(f).area * held_stress[m];
    if (faces.has(f)) {
      add_lifting(in, f, defect, gradient, scratch);
      has_lifted = true;
    }
  }
  return has_lifted;
}

/// mu G u : G v + eta mu / h_F pi^k (u - u_F) . (v - v_F), with the reconstructed gradient G, and the
/// boundary conditions. The terms are linear, so those of one face's unknowns need no other face's jump.
/// Unless it is null, `fluxes` gets the integral of the viscous flux through each face.
template <int dim, typename Geometry>
void add_viscosity(const LocalFields<dim, Geometry>& in, FaceRange faces, TestSums<dim, Geometry>& out,
                   Vector<dim>* fluxes, Scratch scratch) {
  const Batch& batch = in.batch();
  const int n_gradient_modes = in.gradient_space.cell.n_modes();
  auto* gradient = scratch.take<Tensor<dim>>(in.n_k);
  auto* stress = scratch.take<Tensor<dim>>(n_gradient_modes);
  auto* jump = scratch.take<Vector<dim>>(in.m_k);

  std::copy_n(in.grad_u(), in.n_k, gradient);
  for (int f = faces.first; f < faces.end; ++f) {
    const Simd penalty = viscous_penalty(in, f);
    const Vector<dim>* trace = in.u().trace(f);
    Vector<dim>* by_trace = out.by_v().trace(f);
    for (int m = 0; m < in.m_k; ++m) {
      jump[m] = in.u_F(f, m) - trace[m];
      by_trace[m] -= penalty * jump[m];
      out.by_v_F(f, m) += penalty * jump[m];
    }
    if (fluxes != nullptr)
      fluxes[f] = penalty * jump[0];
    add_lifting(in, f, jump, gradient, scratch);
  }
  compute_stress(in, gradient, stress, scratch);
  if (add_nitsche_terms(in, faces, stress, gradient, out, scratch))
    compute_stress(in, gradient, stress, scratch);

  auto* on_faces = scratch.take<Vector<dim>>(batch.n_faces() * in.m_k);
  for (int f = 0; f < in.layout.n_faces; ++f)
    normal_stress(in, f, stress, on_faces + f * in.m_k, scratch);
  if (batch.has_split_sides())
    SplitSides<Vector<dim>>::spread(batch, in.k, on_faces);
  for (int f = 0; f < batch.n_faces(); ++f) {
    const Simd area = in.face(f).area;
    Vector<dim>* by_trace = out.by_v().trace(f);
    for (int m = 0; m < in.m_k; ++m) {
      const Vector<dim> force = area * on_faces[f * in.m_k + m];
      by_trace[m] -= force;
      out.by_v_F(f, m) += force;
    }
    if (fluxes != nullptr)
      fluxes[f] += area * on_faces[f * in.m_k];
  }

  // G misses the highest modes of a hypercube's velocity gradient, so they are held on their own.
  const Simd mu = in.data().viscosity(batch).largest;
  for (int i = 0; i < n_gradient_modes; ++i)
    stress[i] = i < in.n_k ? batch.volume * stress[i] : batch.volume * mu * in.grad_u()[i];
  in.operators.add_test_gradient(batch, in.velocity_space, stress, out.by_v().modes.data());
}
}  // namespace atwood::terms
