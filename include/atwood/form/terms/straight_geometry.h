#pragma once

#include "atwood/data/data.h"
#include "atwood/form/terms/scratch.h"
#include "atwood/form/terms/tables.h"

#include <algorithm>

namespace atwood::terms {
/// The geometry of affine cells.
///
/// The terms are written for a straight cell, and ask a geometry for all that may differ in the true one.
/// Here nothing differs, and most of it compiles to nothing. CurvedGeometry has the same members.
template <int dim>
class StraightGeometry {
 public:
  /// Whether the carried velocity is the true one; see Curvature.
  static constexpr bool is_affine = true;

  StraightGeometry(const Tables& tables, const Batch& batch) : tables_(tables), batch_(batch) {}

  /// From the modes of a carried velocity to those of the true one, in place.
  void bend(Vector<dim>* /*modes*/, Scratch /*scratch*/) const {}

  /// From a value per true volume to one per straight volume, at a point, and back.
  template <typename Entry>
  const Entry& weigh(int /*q*/, const Entry& value) const {
    return value;
  }
  const Simd& unweigh(int /*q*/, const Simd& value) const { return value; }

  /// The same for the modes of a field of degree k. The result may be in `room`.
  const Simd* weigh(const Simd* modes, Simd* /*room*/, Scratch /*scratch*/) const { return modes; }

  /// The force per straight volume that does the same work on the carried velocity, at a point.
  const Vector<dim>& carried_force(int /*q*/, const Vector<dim>& force) const { return force; }

  /// Adds the work of a force of degree k, times a factor, to what multiplies the carried velocity.
  void add_work(const Simd& factor, const Vector<dim>* force, Vector<dim>* by_c, Scratch /*scratch*/) const {
    for (int i = 0; i < tables_.n_k; ++i)
      by_c[i] += factor * force[i];
  }

  /// The modes of the flux `law(coefficient, gradient)`, to degree k. The law is linear in the gradient.
  template <typename Entry, typename Law>
  void apply_law(const Coefficient& coefficient, const Law& law, const Entry* gradient, Entry* flux,
                 Scratch scratch) const {
    if (coefficient.at_points.empty()) {
      for (int i = 0; i < tables_.n_k; ++i)
        flux[i] = law(coefficient.largest, gradient[i]);
      return;
    }
    auto* values = scratch.take<Entry>(tables_.n_points);
    tables_.k.cell.evaluate(gradient, values);
    for (int q = 0; q < tables_.n_points; ++q)
      values[q] = law(coefficient.at_points[q], values[q]);
    tables_.k.cell.project(values, flux);
  }

  // On a boundary face. All results are modes to degree k, and the last two are per area of the straight
  // face.

  /// (v . n) n.
  void normal_part(int f, const Vector<dim>* v, Vector<dim>* result, Scratch /*scratch*/) const {
    for (int m = 0; m < tables_.m_k; ++m)
      result[m] = dot(v[m], normal(f)) * normal(f);
  }

  /// v . n.
  void normal_component(int f, const Vector<dim>* v, Simd* result, Scratch /*scratch*/) const {
    for (int m = 0; m < tables_.m_k; ++m)
      result[m] = dot(v[m], normal(f));
  }

  /// p n, for p of degree k + 1.
  void times_normal(int f, const Simd* p, Vector<dim>* result, Scratch /*scratch*/) const {
    for (int m = 0; m < tables_.m_k; ++m)
      result[m] = p[m] * normal(f);
  }

 private:
  Vector<dim> normal(int f) const { return leading<dim>(batch_.faces[f].normal); }

  const Tables& tables_;
  const Batch& batch_;
};
}  // namespace atwood::terms
