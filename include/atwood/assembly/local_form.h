#pragma once

#include <deal.II/lac/full_matrix.h>

#include "atwood/assembly/local_problem.h"

namespace atwood::assembly {

/// How the solution and its rate change with the unknown of a linear system.
struct Variation {
  /// In an implicit stage, the rate is (solution - base) / step.
  static Variation in_stage(double step) { return {1, 1 / step}; }
  static Variation of_solution() { return {1, 0}; }
  static Variation of_rate() { return {0, 1}; }

  double solution, rate;
};

struct LinearizedResidual {
  dealii::Vector<double> residual;
  dealii::FullMatrix<double> jacobian;
};

/// One cell's share of the equations, with a row for each test function.
template <int dim>
dealii::Vector<double> local_residual(const LocalProblem<dim>& local, const LocalBasis& test);

/// The same, with its derivative along each trial function.
template <int dim>
LinearizedResidual linearize(const LocalProblem<dim>& local, const LocalBasis& test, const LocalBasis& trial,
                             Variation variation);

/// The Jacobian with which the iteration is steered. For the flow alone it has the buoyancy's response.
template <int dim>
dealii::FullMatrix<double> steering_jacobian(const LocalProblem<dim>& local, const LocalBasis& basis,
                                             Variation variation);

}  // namespace atwood::assembly
