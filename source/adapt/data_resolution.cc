#include "atwood/adapt/data_resolution.h"

#include "atwood/adapt/indicator.h"
#include "atwood/data/checked_values.h"
#include "atwood/element/basis.h"

namespace atwood {
namespace {

/// In all cells together: for data that are new, and before any other step.
constexpr double samples_of_new_data = 4e6;
constexpr double samples_in_step = 1e5;
constexpr double most_samples_in_cell = 7e4;

/// A step may start and end on a switch, where a comparison gives what holds on the other side.
std::vector<double> sample_times(const Expression& datum, const Outlook& outlook) {
  if (!datum.depends_on_time() || outlook.step == 0)
    return {outlook.time};
  return {outlook.time + 0.01 * outlook.step, outlook.time + 0.99 * outlook.step};
}

Point finite_or_zero(const Point& value) {
  return std::isfinite(value[0] + value[1] + value[2]) ? value : Point();
}

}  // namespace

DataResolution::DataResolution(const Element& element)
    : element_(element),
      quadrature_(element.shape, element.degree + 2),
      basis_(Basis(element.shape, element.degree).values(quadrature_.points)) {}

const DataResolution::Lattice& DataResolution::lattice(const Mesh& mesh, int level, const Outlook& outlook) {
  const double n_like_cells =
      std::min(static_cast<double>(mesh.n_global_cells()),
               std::ldexp(static_cast<double>(mesh.n_base_cells()), mesh.dimension() * level));
  const double allowed = std::min(
      most_samples_in_cell, (outlook.has_new_data ? samples_of_new_data : samples_in_step) / n_like_cells);
  int n = 2 << std::max(0, mesh.adaptive_levels() - level);
  while (std::pow(n, mesh.dimension()) > allowed && n > 1)
    n /= 2;
  n = std::max(n, element_.degree + 2) | 1;  // With the centre.
  const auto [entry, is_new] = lattices_.try_emplace(n);
  Lattice& result = entry->second;
  if (!is_new)
    return result;
  for (int k = 0; k < (mesh.dimension() == 3 ? n : 1); ++k)
    for (int j = 0; j < n; ++j)
      for (int i = 0; i < n; ++i)
        result.points.push_back(1. / n * Point(i + 0.5, j + 0.5, mesh.dimension() == 3 ? k + 0.5 : 0));
  result.basis = Basis(element_.shape, element_.degree).values(result.points);
  return result;
}

void DataResolution::fit(const std::function<Point(const Point&)>& function, const Lattice& samples,
                         Misfit& misfit) const {
  std::vector<Point> modes(basis_.n_columns());
  for (int q = 0; q < quadrature_.size(); ++q) {
    const Point weighted = quadrature_.weights[q] * finite_or_zero(function(quadrature_.points[q]));
    for (int i = 0; i < basis_.n_columns(); ++i)
      modes[i] = modes[i] + basis_(q, i) * weighted;
  }
  for (int q = 0; q < samples.basis.n_rows(); ++q) {
    Point rest = finite_or_zero(function(samples.points[q]));
    misfit.values.add(rest);
    for (int i = 0; i < basis_.n_columns(); ++i)
      rest = rest - samples.basis(q, i) * modes[i];
    misfit.largest = std::max(misfit.largest, peak_to_mean(element_.degree) * norm(rest));
  }
}

std::vector<DataResolution::Datum> DataResolution::list_data(const Problem& problem, const Outlook& outlook,
                                                             const PerField& scales) const {
  static const Expression nothing;
  const bool starts_from_expressions = problem.initial.checkpoint.empty() && outlook.end_time > 0;
  const auto before = [&](const Expression& initial) { return starts_from_expressions ? &initial : nullptr; };
  const Expression::Arguments& typical = outlook.typical;

  std::vector<Datum> data;
  const auto add_in_cells = [&](const Expression& expression, double scale, bool counts_from_zero) {
    if (expression.depends_on_position())
      data.push_back({&expression, scale, Mesh::interior, nullptr, 0, counts_from_zero});
  };
  const bool has_initial_data = outlook.occasion == Outlook::Occasion::start && starts_from_expressions;
  if (has_initial_data)
    add_in_cells(problem.initial.velocity, scales[0], false);
  add_in_cells(problem.fluid.body_force, 0, true);
  add_in_cells(problem.fluid.viscosity, 0, true);
  const double viscosity =
      problem.fluid.viscosity.survey(typical)[0] / problem.fluid.reference_density.value_or(typical.density);
  for (int b = 0; b < static_cast<int>(problem.boundaries.size()); ++b) {
    const BoundaryCondition& condition = problem.boundaries[b];
    if (condition.type == BoundaryCondition::Type::velocity && !condition.data.is_zero())
      data.push_back({&condition.data, scales[0], b, before(problem.initial.velocity), viscosity, false});
    if (!condition.wind.is_zero())
      data.push_back({&condition.wind, 0, b, before(nothing), viscosity});
  }

  for (int index = 0; index < static_cast<int>(fields_.size()); ++index) {
    const TransportedField& field = fields_[index];
    if (field.is_derived)
      continue;
    if (has_initial_data)
      add_in_cells(field.initial, scales[1 + index], false);
    add_in_cells(field.source, 0, true);
    add_in_cells(field.diffusivity, 0, true);
    const double diffusivity = field.diffusivity.survey(typical)[0];
    for (int b = 0; b < static_cast<int>(field.boundaries.size()); ++b) {
      const auto& [value, is_fixed, flux, has_flux] = field.boundaries[b];
      const BoundaryCondition& condition = problem.boundaries[b];
      const bool is_wall = condition.type != BoundaryCondition::Type::traction && condition.data.is_zero();
      if (value && (!is_wall || (is_fixed && diffusivity > 0)))
        data.push_back({&*value, scales[1 + index], b, before(field.initial), diffusivity, false});
      if (!flux.is_zero())
        data.push_back({&flux, 0, b, before(nothing), diffusivity});
    }
  }
  return data;
}

DataResolution::Misfit DataResolution::examine(const Mesh& mesh, const Mesh::Cell& cell, bool of_parent,
                                               const Datum& datum, const Outlook& outlook, double speed) {
  const AffineMap reference = AffineMap::identity(mesh.shape());
  const AffineMap part = of_parent ? reference.parent(child_index(cell.position)) : reference;
  const Lattice& samples = lattice(mesh, cell.level - (of_parent ? 1 : 0), outlook);
  Expression::Arguments arguments = outlook.typical;
  Misfit misfit;
  for (const double now : sample_times(*datum.expression, outlook)) {
    arguments.time = now;
    if (datum.boundary == Mesh::interior)
      fit(
          [&](const Point& xi) {
            arguments.position = cell.position_of(part(xi));
            return datum.expression->survey(arguments);
          },
          samples, misfit);

    // What a boundary gives in the time that it takes to cross the cell will soon stand side by side in it.
    for (int side = 0; datum.boundary != Mesh::interior && side < mesh.shape().n_faces(); ++side) {
      if (mesh.faces()[cell.faces[side]].boundary != datum.boundary)
        continue;
      const AffineMap face = part.face(side);
      const double depth = part.axes[0][0] * cell.map.measure() / cell.map.face(side).measure();
      const double span = std::min(depth / (speed + datum.diffusivity / depth), outlook.end_time);
      double first = std::min(now - span / 2, outlook.end_time - span);
      first = datum.before != nullptr ? first : std::max(first, 0.);

      fit(
          [&](const Point& xi) {
            const double time = first + span * xi[face.shape.dimension];
            arguments.position = cell.position_of(face(xi));
            arguments.normal = cell.tangent(face(xi)).outward_normal(side);
            arguments.time = std::max(time, 0.);
            return (time < 0 ? datum.before : datum.expression)->survey(arguments);
          },
          samples, misfit);
    }
  }
  return misfit;
}

std::vector<int> DataResolution::levels(const Space& space, const Problem& problem, const Outlook& outlook,
                                        const PerField& scales, double tolerance) {
  const Mesh& mesh = space.mesh();
  if (fields_.empty())
    fields_ = problem.transported();
  std::vector<int> result(mesh.cells().size());
  for (const Datum& datum : list_data(problem, outlook, scales)) {
    std::vector<double> misfits;
    Bounds values;
    for (const Mesh::Cell& cell : mesh.cells()) {
      const Misfit misfit = examine(mesh, cell, false, datum, outlook, scales[0]);
      misfits.push_back(misfit.largest);
      if (misfit.values.lower[0] <= misfit.values.upper[0]) {
        values.add(misfit.values.lower);
        values.add(misfit.values.upper);
      }
    }
    mesh.communicator().min(values.lower.data(), values.lower.size());
    mesh.communicator().max(values.upper.data(), values.upper.size());
    const double size = std::max(norm(values.lower), norm(values.upper));
    const double allowed =
        tolerance * std::max(datum.least_scale, datum.counts_from_zero ? size : norm(values.extent())) +
        1e-12 * size;

    for (std::size_t c = 0; c < result.size(); ++c) {
      const Mesh::Cell& cell = mesh.cells()[c];
      // One child speaks for all, except on a boundary.
      const bool asks_parent = outlook.occasion == Outlook::Occasion::step && result[c] < cell.level &&
                               (datum.boundary != Mesh::interior || child_index(cell.position) == 0);
      if (misfits[c] > allowed)
        result[c] = cell.level + 1;
      else if (asks_parent && examine(mesh, cell, true, datum, outlook, scales[0]).largest > allowed)
        result[c] = cell.level;
    }
  }
  return result;
}

std::vector<int> DataResolution::region_levels(const Mesh& mesh, const Expression& region,
                                               const Outlook& outlook) {
  std::vector<int> result(mesh.cells().size());
  mesh.communicator().collectively([&] {
    for (std::size_t c = 0; !region.is_zero() && c < result.size(); ++c) {
      const Mesh::Cell& cell = mesh.cells()[c];
      double highest = 0;
      for (const double time : sample_times(region, outlook))
        for (const Point& xi : lattice(mesh, cell.level, outlook).points)
          highest =
              std::max(highest, finite_value(region, {cell.position_of(xi), time}, mesh.dimension())[0]);
      result[c] = static_cast<int>(std::min(std::ceil(highest - 1e-9), cell.level + 1.));
    }
  });
  return result;
}

}  // namespace atwood
