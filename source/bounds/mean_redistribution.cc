#include "atwood/bounds/mean_redistribution.h"

#include <algorithm>

namespace atwood {

MeanRedistribution::MeanRedistribution(const Mesh& mesh, std::vector<double> volumes)
    : mesh_(mesh),
      volumes_(std::move(volumes)),
      distances_(mesh.cells().size()),
      distance_sums_(mesh.faces().size()),
      fluxes_(mesh.faces().size()) {
  for (const Mesh::Cell& cell : mesh.cells()) {
    if (volumes_.size() == interior_faces_.size())
      volumes_.push_back(cell.map.measure());
    std::vector<int>& faces = interior_faces_.emplace_back();
    for (int f = 0; f < cell.n_faces(); ++f)
      if (mesh.faces()[cell.face(f)].boundary == Mesh::interior)
        faces.push_back(cell.face(f));
  }
}

void MeanRedistribution::apply(const Interval& bounds, std::vector<double>& means) {
  const double negligible = round_off_of(bounds);
  enforce(bounds[1], 1, negligible, means);
  enforce(bounds[0], -1, negligible, means);
  for (double& mean : means)
    mean = std::clamp(mean, bounds[0], bounds[1]);
}

void MeanRedistribution::enforce(double bound, double sign, double negligible, std::vector<double>& means) {
  const auto excess = [&](std::size_t c) { return sign * (means[c] - bound); };
  std::fill(distances_.begin(), distances_.end(), 0.);
  std::vector<double> next_distances(means.size());
  double needed_room = 0;

  // A pass concerns only neighbours, and one too many does nothing. So all ranks confer ever more seldom.
  std::int64_t next_survey = 0;
  for (std::int64_t pass = 0; pass < 100 + 4 * mesh_.n_global_cells(); ++pass) {
    if (pass == next_survey) {
      std::array<double, 2> largest{};
      for (std::size_t c = 0; c < means.size(); ++c)
        largest = {std::max(largest[0], excess(c)), std::max(largest[1], -excess(c))};
      mesh_.communicator().max(largest.data(), largest.size());
      const auto [largest_excess, largest_room] = largest;
      if (!(largest_excess > negligible && largest_room > negligible))
        return;
      // Cells with a little room take what passes through them, but do not attract it.
      needed_room = std::min(pass == 0 ? largest_excess : needed_room, largest_room / 2);
      next_survey += std::max<std::int64_t>(4, pass / 2);
    }

    for (std::size_t c = 0; c < means.size(); ++c)
      distances_[c] = -excess(c) >= needed_room ? 0 : std::max(distances_[c], 1.);
    sum_on_faces(distances_);
    const auto across = [&](std::size_t c, int face) { return distance_sums_[face] - distances_[c]; };

    std::fill(fluxes_.begin(), fluxes_.end(), 0.);
    for (std::size_t c = 0; c < means.size(); ++c) {
      double nearest = distances_[c];
      for (const int face : interior_faces_[c])
        nearest = std::min(nearest, across(c, face));
      next_distances[c] = nearest + 1;
      if (excess(c) <= negligible || nearest == distances_[c])
        continue;
      const auto leads_there = [&](int face) { return across(c, face) == nearest; };
      const auto n_ways = std::count_if(interior_faces_[c].begin(), interior_faces_[c].end(), leads_there);
      for (const int face : interior_faces_[c])
        if (leads_there(face))
          fluxes_[face] = (means[c] - bound) * volumes_[c] / static_cast<double>(n_ways);
      means[c] = bound;
    }
    mesh_.sum_shared(fluxes_.data(), 1, 1);

    for (std::size_t c = 0; c < means.size(); ++c)
      for (const int face : interior_faces_[c])
        if (fluxes_[face] != 0 && across(c, face) > distances_[c])
          means[c] += fluxes_[face] / volumes_[c];
    distances_.swap(next_distances);
  }
}

void MeanRedistribution::sum_on_faces(const std::vector<double>& cell_values) {
  std::fill(distance_sums_.begin(), distance_sums_.end(), 0.);
  for (std::size_t c = 0; c < cell_values.size(); ++c)
    for (const int face : interior_faces_[c])
      distance_sums_[face] += cell_values[c];
  mesh_.sum_shared(distance_sums_.data(), 1, 1);
}

}  // namespace atwood
