#include <algorithm>
#include <optional>

#include "atwood/base/collective.h"
#include "atwood/measure/locate.h"

namespace atwood {
namespace {

/// The sine of the angle below which a segment runs along a face.
constexpr double parallel = 10 * Grid::tolerance;

/// What one cell covers of a segment. Along a face, several cells cover the same.
struct Cover {
  double begin, end;
  double tolerance;  ///< The fraction of the segment that is negligible beside this cell.
  std::int64_t global_index;
  int rank;
  int cell;
};

std::optional<Cover> find_cover(const Segment& segment, const Mesh& mesh, int cell) {
  const AffineMap& map = mesh.cells()[cell].map;
  const Point direction = segment.to - segment.from;
  const double length = norm(direction);
  const double slack = Grid::tolerance * map.diameter();
  double begin = 0, end = 1;
  for (int f = 0; f < map.shape.n_faces() && begin < end; ++f) {
    const Point normal = map.outward_normal(f);
    const double slope = dot(normal, direction);
    // Only a parallel face is given slack, so that the others cut the segment to round-off.
    const double room =
        dot(normal, map.face(f).origin - segment.from) + (std::abs(slope) < parallel * length ? slack : 0);
    if (slope > 0)
      end = std::min(end, room / slope);
    else if (slope < 0)
      begin = std::max(begin, room / slope);
    else if (room < 0)
      return {};
  }
  if (end - begin <= slack / length)
    return {};
  return Cover{begin, end, slack / length, mesh.cells()[cell].global_index, mesh.communicator().rank(), cell};
}

std::vector<Cover> find_covers(const Segment& segment, const Mesh& mesh) {
  std::vector<Cover> own;
  for (int cell = 0; cell < static_cast<int>(mesh.cells().size()); ++cell)
    if (const auto cover = find_cover(segment, mesh, cell))
      own.push_back(*cover);
  return gather_lists(own, mesh.communicator());
}

}  // namespace

std::vector<Stretch> locate(const Segment& segment, const Mesh& mesh) {
  segment.check();
  const std::vector<Cover> covers = find_covers(segment, mesh);
  if (covers.empty())
    segment.section.origin().refuse("this segment lies outside the mesh");

  std::vector<double> cuts;
  for (const Cover& cover : covers)
    cuts.insert(cuts.end(), {cover.begin, cover.end});
  std::sort(cuts.begin(), cuts.end());
  std::vector<const Cover*> owners(cuts.size() - 1, nullptr);
  for (const Cover& cover : covers)
    for (auto i = std::lower_bound(cuts.begin(), cuts.end(), cover.begin) - cuts.begin(); cuts[i] < cover.end;
         ++i)
      if (owners[i] == nullptr || cover.global_index < owners[i]->global_index)
        owners[i] = &cover;

  std::vector<Stretch> stretches;
  for (std::size_t i = 0; i < owners.size(); ++i)
    if (const Cover* owner = owners[i]; owner != nullptr && cuts[i + 1] - cuts[i] > owner->tolerance)
      stretches.push_back(
          {cuts[i], cuts[i + 1],
           owner->rank == mesh.communicator().rank() ? owner->cell : Location::on_another_rank,
           stretches.empty() || cuts[i] - stretches.back().end > 100 * owner->tolerance});
  return stretches;
}

}  // namespace atwood
