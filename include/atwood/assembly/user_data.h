#pragma once

#include <deal.II/dofs/dof_handler.h>

#include <cmath>

#include "atwood/assembly/local_problem.h"
#include "atwood/base/communicator.h"
#include "atwood/bridge/cell_dofs.h"
#include "atwood/model/model.h"
#include "atwood/model/problem.h"

namespace atwood::assembly {

template <int dim>
Vector<dim> to_tensor(const Point& point) {
  Vector<dim> result;
  for (int a = 0; a < dim; ++a)
    result[a] = point[a];
  return result;
}

/// The force and the boundary conditions, as the user wrote them.
template <int dim>
class UserData {
 public:
  /// `density` says what enters through each boundary.
  UserData(const Problem& problem, TransportedField density, const AmbientPressure& ambient)
      : problem_(problem), density_(std::move(density)), ambient_(ambient) {}

  /// At the points of the weak form, for each active cell. The force and the boundaries' velocities and
  /// tractions are first projected onto the polynomials that test them, with a finer rule. Collective.
  std::vector<GivenOnCell<dim>> evaluate(const dealii::DoFHandler<dim>& dof_handler,
                                         const std::vector<LinkedFaces<dim>>& links, double time) const {
    const BaseElements<dim> elements(dof_handler.get_fe());
    const int degree = static_cast<int>(elements.scalar.degree);
    CellValues<dim> fine(elements, n_data_points(degree)), values(elements, n_form_points(degree));
    std::vector<GivenOnCell<dim>> cells(links.size());
    std::vector<Opening> openings;
    for (const auto& cell : dof_handler.active_cell_iterators()) {
      if (!cell->is_locally_owned() || (problem_.fluid.body_force.is_zero() && !cell->at_boundary()))
        continue;
      fine.reinit(cell);
      values.reinit(cell);
      GivenOnCell<dim>& given = cells[cell->active_cell_index()];
      given.force = force(fine, values, time);
      for (unsigned f = 0; f < 2 * dim; ++f) {
        const int boundary = links[cell->active_cell_index()][f].boundary;
        if (boundary < 0)
          continue;
        given.faces[f] = on_face(boundary, fine.faces[f], values.faces[f], time);
        openings.emplace_back(given.faces[f], values.faces[f]);
      }
    }
    if (problem_.is_closed())
      balance(openings, Communicator(dof_handler.get_communicator()));
    return cells;
  }

 private:
  /// A boundary face, and the volume that its velocity lets out.
  struct Opening {
    Opening(GivenOnFace<dim>& given, const FaceValues<dim>& values)
        : g(&given.g), n(values.geometry().normal_vector(0)), area(values.trace.measure()) {
      for (const unsigned q : values.geometry().quadrature_point_indices())
        flux += given.g[q] * n * values.geometry().JxW(q);
    }

    std::vector<Vector<dim>>* g;
    Vector<dim> n;
    double area, flux = 0;
  };

  std::vector<Vector<dim>> force(const CellValues<dim>& fine, const CellValues<dim>& values,
                                 double time) const {
    const auto field = fine.velocity.project([&](unsigned q) {
      return to_tensor<dim>(
          problem_.fluid.body_force.vector({from_dealii(fine.geometry().quadrature_point(q)), time}));
    });
    std::vector<Vector<dim>> result;
    for (const unsigned q : values.geometry().quadrature_point_indices())
      result.push_back(values.velocity.value(field, q));
    return result;
  }

  GivenOnFace<dim> on_face(int boundary, const FaceValues<dim>& fine, const FaceValues<dim>& values,
                           double time) const {
    const BoundaryCondition& condition = problem_.boundaries[boundary];
    GivenOnFace<dim> given;
    given.type = condition.type == BoundaryCondition::Type::traction   ? FaceType::traction
                 : condition.type == BoundaryCondition::Type::symmetry ? FaceType::symmetry
                                                                       : FaceType::velocity;
    const auto g = fine.pressure.project([&](unsigned q) {
      const Expression::Arguments at = arguments(fine, q, time);
      // The pressure leaves out the ambient one, so the traction must too.
      const double ambient = given.type == FaceType::traction ? ambient_(at.position) : 0;
      return to_tensor<dim>(condition.data.vector(at) + ambient * at.normal);
    });
    for (const unsigned q : values.geometry().quadrature_point_indices()) {
      given.g.push_back(values.pressure.value(g, q));
      given.rho_in.push_back(entering_density(boundary, arguments(values, q, time)));
    }
    return given;
  }

  static Expression::Arguments arguments(const FaceValues<dim>& values, unsigned q, double time) {
    return {from_dealii(values.geometry().quadrature_point(q)), time,
            from_dealii(dealii::Point<dim>(values.geometry().normal_vector(q)))};
  }

  double entering_density(int boundary, const Expression::Arguments& at) const {
    if (const std::optional<Expression>& given = density_.boundaries[boundary].value)
      return given->scalar(at);
    if (density_.uniform_value)
      return *density_.uniform_value;
    // Nothing enters here but by round-off, or the case would have been refused.
    const double initial = density_.initial.survey({at.position})[0];
    return std::isfinite(initial) ? initial : 0;
  }

  /// A closed domain has a solution only if as much leaves as enters, and quadrature misses that a little.
  /// The faces share the difference in proportion to their fluxes, so that walls stay shut.
  static void balance(const std::vector<Opening>& openings, const Communicator& communicator) {
    double net = 0, gross = 0;
    for (const Opening& opening : openings) {
      net += opening.flux;
      gross += std::abs(opening.flux);
    }
    net = communicator.sum(net);
    gross = communicator.sum(gross);
    if (net == 0)
      return;
    for (const Opening& opening : openings)
      for (Vector<dim>& g : *opening.g)
        g -= net / gross * std::abs(opening.flux) / opening.area * opening.n;
  }

  const Problem& problem_;
  TransportedField density_;
  AmbientPressure ambient_;
};

}  // namespace atwood::assembly
