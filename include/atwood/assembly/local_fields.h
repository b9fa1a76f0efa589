#pragma once

#include "atwood/assembly/local_problem.h"

namespace atwood::assembly {

/// A number for each of a cell's degrees of freedom, sorted by field: the coefficients of a solution, or the
/// rows of a residual.
template <int dim, typename Number>
struct LocalFields {
  struct Part {
    std::vector<Vector<dim, Number>> u;
    std::vector<Number> rho, p;
  };

  /// Zeros.
  explicit LocalFields(const CellValues<dim>& values) {
    const auto zeros = [](unsigned n_u, unsigned n_rho, unsigned n_p) {
      return Part{std::vector<Vector<dim, Number>>(n_u), std::vector<Number>(n_rho),
                  std::vector<Number>(n_p)};
    };
    cell = zeros(values.velocity.size(), values.scalar.size(), values.scalar.size());
    faces.fill(
        zeros(values.faces[0].trace.size(), values.faces[0].trace.size(), values.faces[0].pressure.size()));
  }

  /// The entries in the order of the degrees of freedom.
  std::vector<Number*> by_dof(const LocalNumbering<dim>& numbering) {
    std::vector<Number*> entries(numbering.size());
    const auto list = [&](Part& part, const auto& dof) {
      for (unsigned i = 0; i < part.u.size(); ++i)
        for (unsigned c = 0; c < dim; ++c)
          entries[dof(c, i)] = &part.u[i][c];
      for (unsigned i = 0; i < part.rho.size(); ++i)
        entries[dof(numbering.density, i)] = &part.rho[i];
      for (unsigned i = 0; i < part.p.size(); ++i)
        entries[dof(numbering.pressure, i)] = &part.p[i];
    };
    list(cell, [&](unsigned component, unsigned i) { return numbering.in_cell(component, i); });
    for (unsigned f = 0; f < faces.size(); ++f)
      list(faces[f], [&](unsigned component, unsigned i) { return numbering.on_face(f, component, i); });
    return entries;
  }

  Part cell;
  std::array<Part, 2 * dim> faces;
};

}  // namespace atwood::assembly
