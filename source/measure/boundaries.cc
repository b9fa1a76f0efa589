#include <algorithm>
#include <numeric>

#include "atwood/base/error.h"
#include "atwood/form/gather.h"
#include "atwood/input/boundary_names.h"
#include "atwood/input/text.h"
#include "atwood/measure/measures.h"
#include "atwood/measure/row.h"
#include "atwood/space/calculus.h"

namespace atwood {
namespace {

std::vector<int> boundaries_named(const std::string& name, const Mesh& mesh, const Section& section) {
  const BoundaryNames boundaries{mesh.boundary_names(), mesh.boundary_numbers()};
  if (canonical(name) == "all" && boundaries.matches(name).size() != 1) {
    std::vector<int> all(boundaries.names.size());
    std::iota(all.begin(), all.end(), 0);
    return all;
  }
  try {
    return {boundaries.find(unquote(name), {"all"})};
  } catch (const InputError& error) {
    section.refuse("boundaries", error.what());
  }
}

/// For each chosen boundary, the components of the force and then the flux of each transported field.
class BoundaryLoads {
 public:
  BoundaryLoads(const Space& space, std::vector<int> chosen) : space_(space), chosen_(std::move(chosen)) {
    for (int b = 0; b < space.n_batches(); ++b) {
      const Batch& batch = space.batch(b);
      std::vector<Site> sites;
      for (int f = 0; f < layout_.n_faces; ++f)
        for (int lane = 0; lane < batch.n_cells; ++lane) {
          const int boundary = space.mesh().faces()[batch.faces[f].indices[lane]].boundary;
          const auto found = std::find(chosen_.begin(), chosen_.end(), boundary);
          if (found != chosen_.end())
            sites.push_back({f, lane, (found - chosen_.begin()) * n_columns_});
        }
      if (!sites.empty())
        sites_.emplace_back(b, std::move(sites));
    }
  }

  Measure::Values operator()(const Snapshot& snapshot) {
    const Pressure& pressure = snapshot.pressure();
    Measure::Values sums(chosen_.size() * n_columns_);
    const DiscreteSolution& solution = snapshot.solution;
    Gatherer gather(space_, solution.model);
    for (const auto& [b, sites] : sites_) {
      const Batch& batch = space_.batch(b);
      snapshot.solution.get_modes(b, modes_);
      std::array<Vector3, max_faces_per_cell> viscous;
      solution.equations.weak_form().viscous_fluxes(
          gather(b, Unknowns::flow, solution.solved, solution.rate, solution.data), viscous.data());
      for (const auto [f, lane, first_column] : sites) {
        const Batch::Face& face = batch.faces[f];
        const Point force = face.area[lane] * mean_push(pressure, face, lane) - get_lane(viscous[f], lane);
        for (int a = 0; a < layout_.dimension; ++a)
          sums[first_column + a] += force[a];
      }
      for (int field = 0; field < layout_.n_transported(); ++field) {
        const auto through_faces = fluxes(solution, gather, b, field);
        for (const auto [f, lane, first_column] : sites)
          sums[first_column + layout_.dimension + field] += through_faces[f][lane];
      }
    }
    space_.communicator().sum(sums.data(), sums.size());
    return sums;
  }

 private:
  struct Site {
    int face;
    int lane;
    std::ptrdiff_t first_column;
  };

  /// The mean of p n.
  Point mean_push(const Pressure& pressure, const Batch::Face& face, int lane) const {
    const std::vector<Vector3>& normals = face.boundary->normals;
    if (normals.empty())
      return pressure.face_mode(face.indices[lane], 0) * get_lane(face.normal, lane);
    const Element& element = space_.element();
    std::vector<Vector3> modes(layout_.face_pressure.size());
    element.polynomials(element.degree + 1).face.project(normals.data(), modes.data());
    Point sum;
    for (int m = 0; m < static_cast<int>(modes.size()); ++m)
      sum = sum + pressure.face_mode(face.indices[lane], m) * get_lane(modes[m], lane);
    return sum;
  }

  /// Those with which the scheme balances each cell.
  std::array<Simd, max_faces_per_cell> fluxes(const DiscreteSolution& solution, Gatherer& gather, int b,
                                              int field) {
    const Batch& batch = space_.batch(b);
    const int n_modes = layout_.face_density.size;
    std::vector<Vector3> in_cell(layout_.cell_density.size);
    std::vector<Simd> beyond_advection(batch.n_faces() * n_modes, Simd(0));
    const LocalState& local =
        gather(b, {false, field, field + 1}, solution.solved, solution.rate, solution.data);
    if (field > 0)
      solution.equations.weak_form().field_fluxes(local, field, in_cell.data(), beyond_advection.data());
    else if (solution.equations.diffuses_mass())
      beyond_advection = solution.equations.diffused_mass(b, solution.solved, solution.data).on_faces;

    std::array<Simd, max_faces_per_cell> result{};
    const Simd* values = &local.values[layout_.face_start(0) + layout_.face_field(field).first];
    for (int f = 0; f < layout_.n_faces; ++f, values += layout_.face_size) {
      normal_velocity_.compute(batch, modes_, f, normal_modes_.data());
      result[f] = beyond_advection[f * n_modes];
      for (int m = 0; m < n_modes; ++m)
        result[f] += batch.faces[f].area * values[m] * normal_modes_[m];
    }
    return result;
  }

  const Space& space_;
  std::vector<int> chosen_;
  const Layout& layout_ = space_.layout();
  int n_columns_ = layout_.dimension + layout_.n_transported();
  std::vector<std::pair<int, std::vector<Site>>> sites_;  ///< For the batches that have any.
  NormalVelocity normal_velocity_{space_.element()};

  CellModes modes_;

  std::vector<Simd> normal_modes_ = std::vector<Simd>(normal_velocity_.n_modes());
};

}  // namespace

Measure measure_boundaries(const Space& space, const std::vector<std::string>& names,
                           const Section& section) {
  const Mesh& mesh = space.mesh();
  std::vector<int> chosen;
  std::vector<std::string> columns;
  for (const std::string& name : names)
    for (const int boundary : boundaries_named(unquote(name), mesh, section)) {
      if (std::count(chosen.begin(), chosen.end(), boundary) > 0)
        continue;
      chosen.push_back(boundary);
      for (const std::string& axis : axis_names(mesh.dimension()))
        columns.push_back("force_" + axis + "_" + mesh.boundary_names()[boundary]);
      for (const std::string& field : space.layout().field_names)
        columns.push_back((field == "density" ? "mass" : field) + "_flux_" + mesh.boundary_names()[boundary]);
    }
  return {columns, BoundaryLoads(space, chosen)};
}

}  // namespace atwood
