// The weak form on one cell. It is written once, for any kind of number. With doubles it gives the residual,
// and with Sacado's numbers the Jacobian too, as in deal.II's step-33.

#include <deal.II/differentiation/ad/sacado_product_types.h>

#include "atwood/assembly/local_form.h"

#include "atwood/assembly/buoyancy_response.h"
#include "atwood/assembly/cell_equations.h"
#include "atwood/assembly/integrand.h"
#include "atwood/assembly/point_values.h"

namespace atwood::assembly {
namespace {

using WithDerivatives = Sacado::Fad::DFad<double>;

/// Calls `add(at, by)` for each point of the cell and of its faces.
template <int dim, typename Number, typename Add>
void for_each_point(const PointValues<dim, Number>& points, Integrand<dim, Number>& integrand,
                    const Add& add) {
  for (unsigned q = 0; q < points.in_cell.size(); ++q)
    add(points.in_cell[q], integrand.in_cell[q]);
  for (unsigned f = 0; f < 2 * dim; ++f)
    for (unsigned q = 0; q < points.on_faces[f].size(); ++q)
      add(points.on_faces[f][q], integrand.on_faces[f][q]);
}

/// The residual for each test function.
template <int dim, typename Number>
std::vector<Number> integrate(const LocalProblem<dim>& local, const LocalFields<dim, Number>& solution,
                              const LocalFields<dim, Number>& rate, const LocalBasis& test,
                              double buoyancy_time = 0) {
  const bool has_flow = (test.fields & flow_fields) != 0;
  const PointValues<dim, Number> points(local, solution, rate, has_flow);
  Integrand<dim, Number> integrand(local);
  LocalFields<dim, Number> rows(local.values);
  if ((test.fields & density_fields) != 0) {
    for_each_point(points, integrand, [](const auto& at, auto& by) { add_mass_equation(at, by); });
    integrand.integrate_mass(rows);
  }
  if (buoyancy_time > 0)
    for_each_point(points, integrand,
                   [&](const auto& at, auto& by) { add_buoyancy_response(at, buoyancy_time, by); });
  if (has_flow) {
    for_each_point(points, integrand, [](const auto& at, auto& by) { add_flow_equations(at, by); });
    integrand.integrate_flow(rows);
  }

  const std::vector<Number*> row_of = rows.by_dof(local.numbering);
  std::vector<Number> residual(test.size);
  for (const auto& [function, dof, weight] : test.entries)
    residual[function] += weight * *row_of[dof];
  return residual;
}

template <typename Number, int dim>
LocalFields<dim, Number> sort_by_field(const LocalProblem<dim>& local, const dealii::Vector<double>& dofs) {
  LocalFields<dim, Number> fields(local.values);
  const std::vector<Number*> entries = fields.by_dof(local.numbering);
  for (unsigned dof = 0; dof < dofs.size(); ++dof)
    *entries[dof] = dofs[dof];
  return fields;
}

/// Fields that change by `factor` times each trial function.
template <int dim>
LocalFields<dim, WithDerivatives> vary(const LocalProblem<dim>& local, const dealii::Vector<double>& dofs,
                                       const LocalBasis& trial, double factor) {
  auto fields = sort_by_field<WithDerivatives>(local, dofs);
  const std::vector<WithDerivatives*> entries = fields.by_dof(local.numbering);
  for (const auto& [function, dof, weight] : trial.entries) {
    if (entries[dof]->size() == 0)
      *entries[dof] = WithDerivatives(static_cast<int>(trial.size), dofs[dof]);
    entries[dof]->fastAccessDx(static_cast<int>(function)) += factor * weight;
  }
  return fields;
}

template <int dim>
LinearizedResidual differentiate(const LocalProblem<dim>& local, const LocalBasis& test,
                                 const LocalBasis& trial, Variation variation, double buoyancy_time) {
  const std::vector<WithDerivatives> rows =
      integrate(local, vary(local, local.solution, trial, variation.solution),
                vary(local, local.rate, trial, variation.rate), test, buoyancy_time);
  LinearizedResidual result{dealii::Vector<double>(test.size),
                            dealii::FullMatrix<double>(test.size, trial.size)};
  for (unsigned i = 0; i < test.size; ++i) {
    result.residual[i] = rows[i].val();
    for (unsigned j = 0; j < trial.size; ++j)
      result.jacobian(i, j) = rows[i].dx(static_cast<int>(j));
  }
  return result;
}

/// The share of the cell's volume that crosses its faces in unit time.
template <int dim>
double renewal_rate(const LocalProblem<dim>& local) {
  const auto solution = sort_by_field<double>(local, local.solution);
  double flux = 0;
  for (unsigned f = 0; f < 2 * dim; ++f) {
    const FaceValues<dim>& values = local.values.faces[f];
    for (const unsigned q : values.geometry().quadrature_point_indices())
      flux += std::abs(values.trace.value(solution.faces[f].u, q) * values.geometry().normal_vector(q)) *
              values.geometry().JxW(q);
  }
  return flux / local.values.scalar.measure();
}

}  // namespace

template <int dim>
dealii::Vector<double> local_residual(const LocalProblem<dim>& local, const LocalBasis& test) {
  const std::vector<double> rows = integrate(local, sort_by_field<double>(local, local.solution),
                                             sort_by_field<double>(local, local.rate), test);
  dealii::Vector<double> residual(rows.begin(), rows.end());
  return residual;
}

template <int dim>
LinearizedResidual linearize(const LocalProblem<dim>& local, const LocalBasis& test, const LocalBasis& trial,
                             Variation variation) {
  return differentiate(local, test, trial, variation, 0);
}

template <int dim>
dealii::FullMatrix<double> steering_jacobian(const LocalProblem<dim>& local, const LocalBasis& basis,
                                             Variation variation) {
  const double time =
      basis.fields == flow_fields ? response_time(1 / variation.rate, renewal_rate(local)) : 0;
  return differentiate(local, basis, basis, variation, time).jacobian;
}

template dealii::Vector<double> local_residual(const LocalProblem<2>&, const LocalBasis&);
template dealii::Vector<double> local_residual(const LocalProblem<3>&, const LocalBasis&);
template LinearizedResidual linearize(const LocalProblem<2>&, const LocalBasis&, const LocalBasis&,
                                      Variation);
template LinearizedResidual linearize(const LocalProblem<3>&, const LocalBasis&, const LocalBasis&,
                                      Variation);
template dealii::FullMatrix<double> steering_jacobian(const LocalProblem<2>&, const LocalBasis&, Variation);
template dealii::FullMatrix<double> steering_jacobian(const LocalProblem<3>&, const LocalBasis&, Variation);

}  // namespace atwood::assembly
