#include <algorithm>
#include <numeric>

#include "atwood/base/error.h"
#include "atwood/hho/problem_data.h"
#include "atwood/input/boundary_names.h"
#include "atwood/input/text.h"
#include "atwood/measure/calculus.h"
#include "atwood/measure/measures.h"
#include "atwood/measure/row.h"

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
  BoundaryLoads(const Discretization& discretization, std::vector<int> chosen)
      : discretization_(discretization), chosen_(std::move(chosen)) {
    for (int b = 0; b < discretization.n_batches(); ++b) {
      const CellBatch& batch = discretization.batch(b);
      std::vector<Site> sites;
      for (int f = 0; f < layout_.n_faces; ++f)
        for (int lane = 0; lane < batch.n_cells; ++lane) {
          const int boundary = discretization.mesh().faces()[batch.faces[f].indices[lane]].boundary;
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
    const Solution& solution = snapshot.solution;
    const State& solved = solution.solved_state();
    if (solution.data != nullptr)
      solution.data->update_fluxes(Unknowns::transport, solution.time, solved);
    for (const auto& [b, sites] : sites_) {
      const CellBatch& batch = discretization_.batch(b);
      snapshot.solution.get_modes(b, modes_);
      discretization_.gather(b, Unknowns::flow, solved, solution.rate, local_);
      std::array<Vector3, max_faces_per_cell> viscous;
      discretization_.weak_form().viscous_fluxes(local_, viscous.data());
      for (const auto [f, lane, first_column] : sites) {
        const CellBatch::Face& face = batch.faces[f];
        const Point force = face.area[lane] * mean_push(pressure, face, lane) - get_lane(viscous[f], lane);
        for (int a = 0; a < layout_.dimension; ++a)
          sums[first_column + a] += force[a];
      }
      for (int field = 0; field < layout_.n_transported(); ++field) {
        const auto through_faces = fluxes(solution, solved, b, field);
        for (const auto [f, lane, first_column] : sites)
          sums[first_column + layout_.dimension + field] += through_faces[f][lane];
      }
    }
    discretization_.communicator().sum(sums.data(), sums.size());
    return sums;
  }

 private:
  struct Site {
    int face;
    int lane;
    std::ptrdiff_t first_column;
  };

  /// The mean of p n.
  Point mean_push(const Pressure& pressure, const CellBatch::Face& face, int lane) const {
    const std::vector<Vector3>& normals = face.boundary->normals;
    if (normals.empty())
      return pressure.face_mode(face.indices[lane], 0) * get_lane(face.normal, lane);
    const Element& element = discretization_.element();
    std::vector<Vector3> modes(layout_.face_pressure.size());
    element.polynomials(element.degree + 1).face.project(normals.data(), modes.data());
    Point sum;
    for (int m = 0; m < static_cast<int>(modes.size()); ++m)
      sum = sum + pressure.face_mode(face.indices[lane], m) * get_lane(modes[m], lane);
    return sum;
  }

  /// Those with which the scheme balances each cell.
  std::array<Simd, max_faces_per_cell> fluxes(const Solution& solution, const State& state, int b,
                                              int field) {
    const CellBatch& batch = discretization_.batch(b);
    const int n_modes = layout_.face_density.size;
    std::vector<Vector3> in_cell(layout_.cell_density.size);
    std::vector<Simd> beyond_advection(batch.n_faces() * n_modes, Simd(0));
    discretization_.gather(b, {false, field, field + 1}, state, solution.rate, local_);
    if (field > 0)
      discretization_.weak_form().field_fluxes(local_, field, in_cell.data(), beyond_advection.data());
    else if (solution.data != nullptr && solution.data->diffuses_mass())
      solution.data->diffused_mass(b, solution.time, state, in_cell, beyond_advection);

    std::array<Simd, max_faces_per_cell> result{};
    const Simd* values = &local_.values[layout_.face_start(0) + layout_.face_field(field).first];
    for (int f = 0; f < layout_.n_faces; ++f, values += layout_.face_size) {
      normal_velocity_.compute(batch, modes_, f, normal_modes_.data());
      result[f] = beyond_advection[f * n_modes];
      for (int m = 0; m < n_modes; ++m)
        result[f] += batch.faces[f].area * values[m] * normal_modes_[m];
    }
    return result;
  }

  const Discretization& discretization_;
  std::vector<int> chosen_;
  const Layout& layout_ = discretization_.layout();
  int n_columns_ = layout_.dimension + layout_.n_transported();
  std::vector<std::pair<int, std::vector<Site>>> sites_;  ///< For the batches that have any.
  NormalVelocity normal_velocity_{discretization_.element()};

  CellModes modes_;
  LocalState local_ = discretization_.make_local();
  std::vector<Simd> normal_modes_ = std::vector<Simd>(normal_velocity_.n_modes());
};

}  // namespace

Measure measure_boundaries(const Discretization& discretization, const std::vector<std::string>& names,
                           const Section& section) {
  const Mesh& mesh = discretization.mesh();
  std::vector<int> chosen;
  std::vector<std::string> columns;
  for (const std::string& name : names)
    for (const int boundary : boundaries_named(unquote(name), mesh, section)) {
      if (std::count(chosen.begin(), chosen.end(), boundary) > 0)
        continue;
      chosen.push_back(boundary);
      for (const std::string& axis : axis_names(mesh.dimension()))
        columns.push_back("force_" + axis + "_" + mesh.boundary_names()[boundary]);
      for (const std::string& field : discretization.layout().field_names)
        columns.push_back((field == "density" ? "mass" : field) + "_flux_" + mesh.boundary_names()[boundary]);
    }
  return {columns, BoundaryLoads(discretization, chosen)};
}

}  // namespace atwood
