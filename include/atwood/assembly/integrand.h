#pragma once

#include "atwood/assembly/local_fields.h"

namespace atwood::assembly {

/// What multiplies the test functions, at all quadrature points of a cell and of its faces.
template <int dim, typename Number>
class Integrand {
  using Rows = LocalFields<dim, Number>;

 public:
  explicit Integrand(const LocalProblem<dim>& local)
      : in_cell(local.values.geometry().n_quadrature_points), local_(local), values_(local.values) {
    for (unsigned f = 0; f < 2 * dim; ++f)
      on_faces[f].resize(values_.faces[f].geometry().n_quadrature_points);
  }

  /// Adds the integral for each shape function of z and z_F.
  void integrate_mass(Rows& rows) const {
    for (unsigned q = 0; q < in_cell.size(); ++q) {
      values_.scalar.test(in_cell[q].z, q, rows.cell.rho);
      values_.scalar.test_gradient(in_cell[q].grad_z, q, rows.cell.rho);
    }
    for (unsigned f = 0; f < 2 * dim; ++f)
      for (unsigned q = 0; q < on_faces[f].size(); ++q) {
        values_.faces[f].scalar.test(on_faces[f][q].z, q, rows.cell.rho);
        values_.faces[f].trace.test(on_faces[f][q].z_F, q, rows.faces[f].rho);
      }
  }

  /// The same for v, v_F, q and q_F. Afterwards the factors of G v are among those of v and v_F.
  void integrate_flow(Rows& rows) {
    expand_reconstructed_gradient();
    std::vector<Vector<dim, Number>> rows_of_w(values_.scalar.size());
    for (unsigned q = 0; q < in_cell.size(); ++q) {
      const CellFactors<dim, Number>& by = in_cell[q];
      values_.velocity.test(by.v, q, rows.cell.u);
      values_.velocity.test_gradient(by.grad_v, q, rows.cell.u);
      values_.scalar.test(by.w, q, rows_of_w);
      values_.scalar.test_gradient(by.grad_w, q, rows_of_w);
      values_.scalar.test(by.q, q, rows.cell.p);
    }
    for (unsigned f = 0; f < 2 * dim; ++f)
      for (unsigned q = 0; q < on_faces[f].size(); ++q) {
        const FaceFactors<dim, Number>& by = on_faces[f][q];
        values_.faces[f].velocity.test(by.v, q, rows.cell.u);
        values_.faces[f].scalar.test(by.w, q, rows_of_w);
        values_.faces[f].trace.test(by.v_F, q, rows.faces[f].u);
        values_.faces[f].pressure.test(by.q_F, q, rows.faces[f].p);
      }
    // For a shape function of degree k at most, w is v. For the others it is zero.
    for (unsigned i = 0; i < rows_of_w.size(); ++i)
      rows.cell.u[local_.space.shapes_to_degree_k[i]] += rows_of_w[i];
  }

  std::vector<CellFactors<dim, Number>> in_cell;
  std::array<std::vector<FaceFactors<dim, Number>>, 2 * dim> on_faces;

 private:
  /// G v has degree k, so one tensor sigma of that degree stands for all that multiplies it. By the
  /// definition of G,  int_T sigma : G v = int_T sigma : grad v + int_dT sigma n . (v_F - v).
  void expand_reconstructed_gradient() {
    std::vector<Tensor<dim, Number>> moments(values_.scalar.size());
    for (unsigned q = 0; q < in_cell.size(); ++q)
      values_.scalar.test(in_cell[q].reconstructed_grad_v, q, moments);
    for (unsigned f = 0; f < 2 * dim; ++f)
      for (unsigned q = 0; q < on_faces[f].size(); ++q)
        values_.faces[f].scalar.test(on_faces[f][q].reconstructed_grad_v, q, moments);
    const auto sigma = values_.scalar.with_moments(moments);

    for (unsigned q = 0; q < in_cell.size(); ++q)
      in_cell[q].grad_v += values_.scalar.value(sigma, q);
    for (unsigned f = 0; f < 2 * dim; ++f)
      for (unsigned q = 0; q < on_faces[f].size(); ++q) {
        const FaceValues<dim>& values = values_.faces[f];
        const Vector<dim, Number> flux = values.scalar.value(sigma, q) * values.geometry().normal_vector(q);
        on_faces[f][q].v_F += flux;
        on_faces[f][q].v -= flux;
      }
  }

  const LocalProblem<dim>& local_;
  const CellValues<dim>& values_;
};

}  // namespace atwood::assembly
