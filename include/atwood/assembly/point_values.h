#pragma once

#include "atwood/assembly/local_fields.h"

namespace atwood::assembly {

/// The fields of a solution at all quadrature points of a cell and of its faces.
template <int dim, typename Number>
class PointValues {
  using Solution = LocalFields<dim, Number>;

 public:
  /// The mass equation needs only the density and u, so without `has_flow` the rest stays zero.
  PointValues(const LocalProblem<dim>& local, const Solution& solution, const Solution& rate, bool has_flow)
      : local_(local), values_(local.values) {
    measure(solution);
    evaluate_in_cell(solution, rate);
    for (unsigned f = 0; f < 2 * dim; ++f)
      evaluate_on_face(f, solution, rate);
    if (!has_flow)
      return;
    for (const unsigned shape : local.space.shapes_to_degree_k)
      pi_u_.push_back(solution.cell.u[shape]);
    evaluate_flow_in_cell(solution, rate);
    for (unsigned f = 0; f < 2 * dim; ++f)
      evaluate_flow_on_face(f, solution);
    reconstruct_gradient();
  }
  PointValues(const PointValues&) = delete;
  PointValues& operator=(const PointValues&) = delete;

  std::vector<CellPoint<dim, Number>> in_cell;
  std::array<std::vector<FacePoint<dim, Number>>, 2 * dim> on_faces;

 private:
  void measure(const Solution& solution) {
    const auto& cell = values_.geometry().get_cell();
    const Tensor<dim> to_unit_cell = invert(axes_of<dim>(cell));
    Number square = 0, unit_square = 0;
    for (const unsigned shape : local_.space.shapes_to_degree_1) {
      const Vector<dim, Number>& u = solution.cell.u[shape];
      const Vector<dim, Number> unit_u = to_unit_cell * u;
      square += u * u;
      unit_square += unit_u * unit_u;
    }
    // The root has no derivative at zero.
    const auto root = [](const Number& x) { return x > 0 ? Number(std::sqrt(x)) : Number(0); };
    cell_ = {values_.scalar.measure(), cell->diameter(), solution.cell.rho[0], root(square),
             root(unit_square)};
    for (unsigned f = 0; f < 2 * dim; ++f)
      faces_[f] = {local_.given.faces[f].type, values_.faces[f].trace.measure(), cell->face(f)->diameter(),
                   local_.given.faces[f].drag};
  }

  void evaluate_in_cell(const Solution& solution, const Solution& rate) {
    in_cell.reserve(values_.geometry().n_quadrature_points);
    for (const unsigned q : values_.geometry().quadrature_point_indices()) {
      auto& at = in_cell.emplace_back(CellPoint<dim, Number>{local_.coefficients, cell_});
      at.x = values_.geometry().quadrature_point(q);
      at.u = values_.velocity.value(solution.cell.u, q);
      at.rho = values_.scalar.value(solution.cell.rho, q);
      at.rho_t = values_.scalar.value(rate.cell.rho, q);
      at.grad_rho = values_.scalar.gradient(solution.cell.rho, q);
    }
  }

  void evaluate_on_face(unsigned f, const Solution& solution, const Solution& rate) {
    const FaceValues<dim>& values = values_.faces[f];
    const GivenOnFace<dim>& given = local_.given.faces[f];
    on_faces[f].reserve(values.geometry().n_quadrature_points);
    for (const unsigned q : values.geometry().quadrature_point_indices()) {
      auto& at = on_faces[f].emplace_back(FacePoint<dim, Number>{local_.coefficients, cell_, faces_[f]});
      at.x = values.geometry().quadrature_point(q);
      at.n = values.geometry().normal_vector(q);
      if (given.type != FaceType::interior) {
        at.g = given.g[q];
        at.rho_in = given.rho_in[q];
      }
      at.u = values.velocity.value(solution.cell.u, q);
      at.rho = values.scalar.value(solution.cell.rho, q);
      at.rho_t = values.scalar.value(rate.cell.rho, q);
      at.rho_F = values.trace.value(solution.faces[f].rho, q);
      at.rho_t_F = values.trace.value(rate.faces[f].rho, q);
    }
  }

  void evaluate_flow_in_cell(const Solution& solution, const Solution& rate) {
    const bool projects = local_.coefficients.projects_advected_velocity;
    for (unsigned q = 0; q < in_cell.size(); ++q) {
      CellPoint<dim, Number>& at = in_cell[q];
      if (!local_.given.force.empty())
        at.f = local_.given.force[q];
      at.u_t = values_.velocity.value(rate.cell.u, q);
      at.grad_u = values_.velocity.gradient(solution.cell.u, q);
      at.a = projects ? values_.scalar.value(pi_u_, q) : at.u;
      at.grad_a = projects ? values_.scalar.gradient(pi_u_, q) : at.grad_u;
      at.p = values_.scalar.value(solution.cell.p, q);
    }
  }

  void evaluate_flow_on_face(unsigned f, const Solution& solution) {
    const FaceValues<dim>& values = values_.faces[f];
    std::vector<FacePoint<dim, Number>>& points = on_faces[f];
    const bool projects = local_.coefficients.projects_advected_velocity;
    const auto pi_u = values.trace.project([&](unsigned q) { return points[q].u; });
    for (unsigned q = 0; q < points.size(); ++q) {
      FacePoint<dim, Number>& at = points[q];
      at.pi_u = values.trace.value(pi_u, q);
      at.u_F = values.trace.value(solution.faces[f].u, q);
      at.p_F = values.pressure.value(solution.faces[f].p, q);
      at.a = projects ? values.scalar.value(pi_u_, q) : at.u;
      at.a_F = at.u_F;
      // A traction face has no neighbour to agree with, and takes what is above degree k from the cell.
      if (!projects && at.face.type == FaceType::traction)
        at.a_F += at.u - at.pi_u;
    }
    if (faces_[f].type != FaceType::traction)
      return;
    const auto pi_p_F = values.trace.project([&](unsigned q) { return points[q].p_F; });
    const auto pi_g = values.trace.project([&](unsigned q) { return points[q].g; });
    for (unsigned q = 0; q < points.size(); ++q) {
      points[q].pi_p_F = values.trace.value(pi_p_F, q);
      points[q].pi_g = values.trace.value(pi_g, q);
    }
  }

  /// G u is the tensor of degree k for which, with any other such tau,
  ///     int_T G u : tau = int_T grad u : tau + int_dT (u_F - u) . tau n.
  void reconstruct_gradient() {
    std::vector<Tensor<dim, Number>> moments(values_.scalar.size());
    for (unsigned q = 0; q < in_cell.size(); ++q)
      values_.scalar.test(in_cell[q].grad_u, q, moments);
    const auto projected = values_.scalar.with_moments(moments);
    for (unsigned f = 0; f < 2 * dim; ++f)
      for (unsigned q = 0; q < on_faces[f].size(); ++q) {
        const FacePoint<dim, Number>& at = on_faces[f][q];
        values_.faces[f].scalar.test(outer_product(at.u_F - at.u, at.n), q, moments);
      }
    const auto reconstructed = values_.scalar.with_moments(moments);

    for (unsigned q = 0; q < in_cell.size(); ++q) {
      in_cell[q].pi_grad_u = values_.scalar.value(projected, q);
      in_cell[q].reconstructed_grad_u = values_.scalar.value(reconstructed, q);
    }
    for (unsigned f = 0; f < 2 * dim; ++f)
      for (unsigned q = 0; q < on_faces[f].size(); ++q)
        on_faces[f][q].reconstructed_grad_u = values_.faces[f].scalar.value(reconstructed, q);
  }

  const LocalProblem<dim>& local_;
  const CellValues<dim>& values_;
  CellProperties<dim, Number> cell_;
  std::array<FaceProperties<dim>, 2 * dim> faces_;
  std::vector<Vector<dim, Number>> pi_u_;
};

}  // namespace atwood::assembly
