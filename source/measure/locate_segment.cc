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
  std::array<double, 2> span;
  double tolerance;  ///< The fraction of the segment that is negligible beside this cell.
  std::int64_t global_index;
  int rank;
  int cell;
};

/// The part of a span of the segment that lies in a straight cell.
std::optional<Cover> clip(const Segment& segment, const AffineMap& map, Cover cover) {
  const Point direction = segment.to - segment.from;
  const double length = norm(direction);
  const double slack = Grid::tolerance * map.diameter();
  auto& [begin, end] = cover.span;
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
  cover.tolerance = slack / length;
  return cover;
}

/// In short pieces, on each of which the density is nearly a polynomial. The ends are found on tangents.
void cover_curved(const Segment& segment, const Mesh::Cell& cell, Cover whole, std::vector<Cover>& covers) {
  constexpr int n_pieces = 16;
  const auto [lower, upper] = cell.bounds();
  AffineMap box{{cell.map.shape.dimension, false}, lower, {}};
  for (int a = 0; a < box.shape.dimension; ++a)
    box.axes[a][a] = upper[a] - lower[a];
  const std::optional<Cover> near = clip(segment, box, whole);
  const auto clip_near = [&](double fraction, const Cover& piece) {
    return clip(segment, cell.tangent(cell.map.nearest_within(cell.to_reference(segment.at(fraction)))),
                piece);
  };
  const AffineMap reference = AffineMap::identity(cell.map.shape);
  for (int i = 0; near && i < n_pieces; ++i) {
    const double length = (near->span[1] - near->span[0]) / n_pieces;
    whole.span = {near->span[0] + i * length, near->span[0] + (i + 1) * length};
    std::optional<Cover> piece = clip_near(whole.span[0] + length / 2, whole);
    for (int end = 0; end < 2 && !piece; ++end)
      piece = clip_near(whole.span[end], whole);
    for (int pass = 0; pass < 6 && piece; ++pass)
      if (const std::optional<Cover> closer = clip_near(piece->span[pass % 2], whole))
        piece->span[pass % 2] = closer->span[pass % 2];
    if (piece && piece->span[0] < piece->span[1] &&
        reference.distance_outside(cell.to_reference(segment.at((piece->span[0] + piece->span[1]) / 2))) <
            1e-5)
      covers.push_back(*piece);
  }
}

std::vector<Cover> find_covers(const Segment& segment, const Mesh& mesh) {
  std::vector<Cover> own;
  for (int c = 0; c < static_cast<int>(mesh.cells().size()); ++c) {
    const Mesh::Cell& cell = mesh.cells()[c];
    const Cover whole{{0, 1}, 0, cell.global_index, mesh.communicator().rank(), c};
    if (cell.curve)
      cover_curved(segment, cell, whole, own);
    else if (const auto cover = clip(segment, cell.map, whole))
      own.push_back(*cover);
  }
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
    cuts.insert(cuts.end(), {cover.span[0], cover.span[1]});
  std::sort(cuts.begin(), cuts.end());
  std::vector<const Cover*> owners(cuts.size() - 1, nullptr);
  for (const Cover& cover : covers)
    for (auto i = std::lower_bound(cuts.begin(), cuts.end(), cover.span[0]) - cuts.begin();
         cuts[i] < cover.span[1]; ++i)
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
