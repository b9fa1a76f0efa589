#pragma once

#include "atwood/data/data.h"
#include "atwood/form/terms/scratch.h"
#include "atwood/form/terms/tables.h"
#include "atwood/space/curvature.h"

namespace atwood::terms {
/// The geometry of curved cells, by the metric at each quadrature point. StraightGeometry says what each
/// member does.
template <int dim>
class CurvedGeometry {
 public:
  static constexpr bool is_affine = false;

  CurvedGeometry(const Tables& tables, const Batch& batch)
      : tables_(tables), batch_(batch), metric_(batch.curvature->points.data()) {}

  /// Inertia and viscosity see the true velocity's projection onto the polynomials, which costs no order.
  void bend(Vector<dim>* modes, Scratch scratch) const {
    bend_velocity<dim>(*batch_.curvature, tables_.velocity_space.cell, modes,
                       scratch.take<Vector<dim>>(tables_.n_points), modes);
  }

  /// The adjoint: adds what multiplies the true velocity to what multiplies the carried one.
  void test_bent(const Vector<dim>* by_v, Vector<dim>* by_c, Scratch scratch) const {
    auto* values = scratch.take<Vector<dim>>(tables_.n_points);
    test_bent_velocity<dim>(*batch_.curvature, tables_.velocity_space.cell, by_v, values);
    tables_.velocity_space.cell.add_projection(values, by_c);
  }

  template <typename Entry>
  Entry weigh(int q, const Entry& value) const {
    return metric_[q].volume * value;
  }
  Simd unweigh(int q, const Simd& value) const { return value / metric_[q].volume; }

  const Simd* weigh(const Simd* modes, Simd* room, Scratch scratch) const {
    auto* values = scratch.take<Simd>(tables_.n_points);
    tables_.k.cell.evaluate(modes, values);
    for (int q = 0; q < tables_.n_points; ++q)
      values[q] = weigh(q, values[q]);
    tables_.k.cell.project(values, room);
    return room;
  }

  /// Since it acts on the carried velocity, a gradient does no work.
  Vector<dim> carried_force(int q, const Vector<dim>& force) const {
    return atwood::carried_force<dim>(metric_[q], force);
  }

  void add_work(const Simd& factor, const Vector<dim>* force, Vector<dim>* by_c, Scratch scratch) const {
    auto* values = scratch.take<Vector<dim>>(tables_.n_points);
    tables_.k.cell.evaluate(force, values);
    for (int q = 0; q < tables_.n_points; ++q)
      values[q] = factor * carried_force(q, values[q]);
    tables_.velocity_space.cell.add_projection(values, by_c);
  }

  template <typename Entry, typename Law>
  void apply_law(const Coefficient& coefficient, const Law& law, const Entry* gradient, Entry* flux,
                 Scratch scratch) const {
    auto* values = scratch.take<Entry>(tables_.n_points);
    tables_.k.cell.evaluate(gradient, values);
    for (int q = 0; q < tables_.n_points; ++q) {
      const Tensor<dim> inverse = leading<dim>(metric_[q].inverse);
      const Simd& value = coefficient.at_points.empty() ? coefficient.largest : coefficient.at_points[q];
      values[q] = weigh(q, multiply(transpose(inverse), law(value, multiply(inverse, values[q]))));
    }
    tables_.k.cell.project(values, flux);
  }

  void normal_part(int f, const Vector<dim>* v, Vector<dim>* result, Scratch scratch) const {
    on_face(f, tables_.k, v, result, scratch,
            [](const Vector<dim>& value, const Vector<dim>& n) { return dot(value, n) / dot(n, n) * n; });
  }

  void normal_component(int f, const Vector<dim>* v, Simd* result, Scratch scratch) const {
    on_face(f, tables_.k, v, result, scratch,
            [](const Vector<dim>& value, const Vector<dim>& n) { return dot(value, n); });
  }

  void times_normal(int f, const Simd* p, Vector<dim>* result, Scratch scratch) const {
    on_face(f, tables_.k_plus_1, p, result, scratch,
            [](const Simd& value, const Vector<dim>& n) { return value * n; });
  }

 private:
  /// Projects a function of a polynomial's value and of the true normal times the stretch of the area.
  template <typename Input, typename Output, typename Function>
  void on_face(int f, const Polynomials& space, const Input* modes, Output* result, Scratch scratch,
               const Function& function) const {
    auto* inputs = scratch.take<Input>(tables_.n_face_points);
    auto* outputs = scratch.take<Output>(tables_.n_face_points);
    space.face.evaluate(modes, inputs);
    for (int q = 0; q < tables_.n_face_points; ++q)
      outputs[q] = function(inputs[q], leading<dim>(batch_.faces[f].boundary->normals[q]));
    tables_.k.face.project(outputs, result);
  }

  const Tables& tables_;
  const Batch& batch_;
  const Curvature::Metric* metric_;
};
}  // namespace atwood::terms
