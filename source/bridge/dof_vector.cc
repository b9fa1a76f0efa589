#include "atwood/bridge/dof_vector.h"

#include <deal.II/dofs/dof_tools.h>

#include "atwood/base/error.h"
#include "atwood/base/format.h"
#include "atwood/bridge/cell_dofs.h"
#include "atwood/space/field_sampler.h"

namespace atwood {
namespace {

using Vector = dealii::TrilinosWrappers::MPI::Vector;

/// Refuses what no run could start from.
void take_ranges(const Space& space, InitialState& initial) {
  const Layout& layout = space.layout();
  if (!std::isfinite(space.field_norms(initial.state).sum()))
    throw InputError("the program's initial fields are not finite");
  FieldSampler sampler(space.element(), true);
  for (int field = 0; field < layout.n_transported(); ++field) {
    Simd lowest = std::numeric_limits<double>::infinity();
    Simd highest = -lowest;
    for (int b = 0; b < space.n_batches(); ++b) {
      const auto range = sampler.range(initial.state.cells(b) + layout.cell_field(field).first);
      lowest = min(lowest, range[0]);
      highest = max(highest, range[1]);
    }
    Interval range{space.communicator().min(hmin(lowest)), space.communicator().max(hmax(highest))};
    if (field == 0 && range[0] <= 0)
      throw InputError(
          concatenate("the program's initial density must be positive, but falls to ", range[0]));
    if (range[1] - range[0] < 10 * round_off_of(range))
      range[0] = range[1] = (range[0] + range[1]) / 2;
    initial.numbers["lowest " + layout.field_names[field]] = range[0];
    initial.numbers["highest " + layout.field_names[field]] = range[1];
  }
  initial.keeps_expressions = false;
}

}  // namespace

template <int dim>
const dealii::DoFHandler<dim>& dof_handler(const Mesh& mesh) {
  return partition_of<dim>(mesh).dof_handler();
}

template <int dim>
Vector to_dof_vector(const Solution& solution) {
  const Space& space = solution.discretization;
  const Mesh& mesh = space.mesh();
  const Layout& layout = space.layout();
  const dealii::DoFHandler<dim>& handler = dof_handler<dim>(mesh);
  const Components components(mesh);
  const Pressure pressure(solution, !space.has_open_boundary());
  Vector owned(handler.locally_owned_dofs(), mesh.communicator().handle());
  CellDofs<dim> dofs(space);
  const auto write = [&](unsigned component, int first, const Matrix& matrix, const auto& mode) {
    for (int i = 0; i < matrix.n_rows(); ++i) {
      double coefficient = 0;
      for (int m = 0; m < matrix.n_columns(); ++m)
        coefficient += matrix(i, m) * mode(m);
      if (const unsigned index = dofs.index(component, first + i);
          handler.locally_owned_dofs().is_element(index))
        owned[index] = coefficient;
    }
  };

  CellModes modes;
  for (int cell = 0; cell < static_cast<int>(mesh.cells().size()); ++cell) {
    const int batch = cell / lanes;
    const int lane = cell % lanes;
    if (lane == 0)
      solution.get_modes(batch, modes);
    dofs.visit(cell);
    for (int a = 0; a < dim; ++a)
      write(components.velocity + a, 0, dofs.in_cell(true),
            [&](int m) { return lanes_of(modes.velocity[m][a])[lane]; });
    for (int field = 0; field < layout.n_transported(); ++field)
      write(components.density + field, 0, dofs.in_cell(false),
            [&](int m) { return solution.field_modes(batch, field)[m][lane]; });
    write(components.pressure, 0, dofs.in_cell(false),
          [&](int m) { return pressure.cell_modes(batch)[m][lane]; });

    for (int f = 0; f < layout.n_faces; ++f) {
      if (mesh.cells()[cell].is_split(dofs.own_face(f)))
        continue;
      const int face = mesh.cells()[cell].faces[dofs.own_face(f)];
      const double* values = solution.state.face(face);
      const Matrix trace = dofs.on_face(f, false);
      for (int a = 0; a < dim; ++a)
        write(components.on_faces + a, f * trace.n_rows(), trace,
              [&](int m) { return values[layout.face_velocity[m] + a]; });
      for (int field = 0; field < layout.n_transported(); ++field)
        write(components.on_faces + components.density + field, f * trace.n_rows(), trace,
              [&](int m) { return values[layout.face_field(field).first + m]; });
      const Matrix richer = dofs.on_face(f, true);
      write(components.on_faces + components.pressure, f * richer.n_rows(), richer,
            [&](int m) { return pressure.face_mode(face, m); });
    }
  }
  owned.compress(dealii::VectorOperation::insert);

  dealii::IndexSet relevant;
  dealii::DoFTools::extract_locally_relevant_dofs(handler, relevant);
  Vector ghosted(handler.locally_owned_dofs(), relevant, mesh.communicator().handle());
  ghosted = owned;
  return ghosted;
}

template <int dim>
StateSource from_dof_vector(const Vector& vector) {
  return [vector](const Space& space, InitialState& initial) {
    const Mesh& mesh = space.mesh();
    const Layout& layout = space.layout();
    if (vector.size() != dof_handler<dim>(mesh).n_dofs())
      throw InputError("the program's initial fields do not belong to this mesh's DoFHandler");
    const Components components(mesh);
    CellDofs<dim> dofs(space);
    const auto read = [&](unsigned component, const Matrix& matrix, int lane, const auto& mode) {
      for (int m = 0; m < matrix.n_columns(); ++m)
        lanes_of(mode(m))[lane] = 0;
      for (int i = 0; i < matrix.n_rows(); ++i) {
        const double coefficient = vector[dofs.index(component, i)];
        for (int m = 0; m < matrix.n_columns(); ++m)
          lanes_of(mode(m))[lane] += matrix(i, m) * coefficient;
      }
    };

    std::vector<Vector3> velocity(n_polynomials(dim, space.element().velocity_degree), Vector3{});
    for (int b = 0; b < space.n_batches(); ++b) {
      Simd* unknowns = initial.state.cells(b);
      for (int lane = 0; lane < lanes; ++lane) {
        dofs.visit(space.batch(b).cell(lane));
        for (int a = 0; a < dim; ++a)
          read(components.velocity + a, dofs.in_cell(true), lane,
               [&](int m) -> Simd& { return velocity[m][a]; });
        for (int field = 0; field < layout.n_transported(); ++field)
          read(components.density + field, dofs.in_cell(false), lane,
               [&](int m) -> Simd& { return unknowns[layout.cell_field(field).first + m]; });
      }
      VelocityExpansion(space.element()).fit(space.batch(b), velocity, unknowns);
    }
    average_traces(space, initial.state);
    take_ranges(space, initial);
  };
}

template const dealii::DoFHandler<2>& dof_handler<2>(const Mesh&);
template const dealii::DoFHandler<3>& dof_handler<3>(const Mesh&);
template Vector to_dof_vector<2>(const Solution&);
template Vector to_dof_vector<3>(const Solution&);
template StateSource from_dof_vector<2>(const Vector&);
template StateSource from_dof_vector<3>(const Vector&);

}  // namespace atwood
