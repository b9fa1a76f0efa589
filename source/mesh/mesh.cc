#include "atwood/mesh/mesh.h"

#include <algorithm>
#include <map>
#include <numeric>
#include <tuple>
#include <utility>

#include "atwood/mesh/sweep_order.h"
#include "atwood/mesh/vertex_numbers.h"

namespace atwood {
namespace {

std::vector<Point> directions_of_shifts(const Grid& grid) {
  std::vector<Point> directions;
  for (const auto& [face, image] : grid.periodic_faces) {
    const auto place = [&](const Point& point) { return grid.mapping ? grid.mapping(point) : point; };
    const Point shift = place(grid.center(image)) - place(grid.center(face));
    if (norm(shift) < 1e-5 * norm(place(grid.vertices[face[0]]) - place(grid.center(face))))
      continue;
    Point rest = shift;
    for (const Point& direction : directions)
      rest = rest - dot(rest, direction) * direction;
    if (norm(rest) > 1e-3 * norm(shift))
      directions.push_back(1 / norm(rest) * rest);
  }
  return directions;
}

std::array<Point, 2> true_extent(const std::vector<MeshCell>& cells, const Communicator& communicator) {
  Bounds bounds;
  for (const MeshCell& cell : cells) {
    const Bounds own = cell.curve ? bounds_of(cell.map.shape, *cell.curve) : bounds_of(cell.map);
    bounds.add(own.lower);
    bounds.add(own.upper);
  }
  communicator.min(bounds.lower.data(), bounds.lower.size());
  communicator.max(bounds.upper.data(), bounds.upper.size());
  return {bounds.lower, bounds.upper};
}

}  // namespace

Mesh::Mesh(Grid grid, const Communicator& communicator, const Spaces& spaces)
    : communicator_(communicator),
      shape_(grid.shape),
      spaces_(spaces),
      n_base_cells_(grid.n_base_cells()),
      adaptive_levels_(grid.adaptive_levels),
      periodic_directions_(directions_of_shifts(grid)) {
  const Bounds bounds = grid.bounds();
  bounding_box_ = {bounds.lower, bounds.upper};
  const bool is_bent = grid.is_curved();
  for (const auto& [name, number] : grid.boundaries) {
    boundary_names_.push_back(name);
    boundary_numbers_.push_back(number);
  }
  forest_ = std::make_unique<Forest>(std::move(grid), spaces, communicator);
  std::vector<Cell> cells = forest_->cells();
  if (is_bent)
    bounding_box_ = true_extent(cells, communicator);
  build(std::move(cells));
  if (shape_.is_simplex && !forest_->grid().mapping)
    forest_->forget_grid();
}

bool Mesh::adapt(const std::vector<int>& levels) {
  std::map<Leaf, int> wanted;
  for (std::size_t c = 0; c < cells_.size(); ++c)
    wanted[cells_[c].leaf] = cells_[c].leaf.level + levels[c] - cells_[c].level;
  forest_->adapt(wanted);
  std::vector<Cell> cells = forest_->cells();
  const bool is_same =
      cells.size() == cells_.size() &&
      std::all_of(cells.begin(), cells.end(), [&](const Cell& cell) { return wanted.count(cell.leaf) > 0; });
  std::vector<Cell> former = std::move(cells_);
  build(std::move(cells));
  if (communicator_.any(!is_same))
    return true;
  cells_ = std::move(former);  // They are the same, and others point to them.
  return false;
}

void Mesh::regrow(const std::function<bool(const Leaf&)>& is_halved) {
  forest_->regrow(is_halved);
  build(forest_->cells());
}

void Mesh::build(std::vector<Cell> cells) {
  cells_ = std::move(cells);
  n_global_cells_ = static_cast<std::int64_t>(communicator_.sum(static_cast<double>(cells_.size())));
  for (const Cell& cell : cells_)
    aspect_ratio_ = std::max(aspect_ratio_, cell.map.aspect_ratio());
  aspect_ratio_ = communicator_.max(aspect_ratio_);
  is_curved_ = communicator_.any(
      std::any_of(cells_.begin(), cells_.end(), [](const Cell& cell) { return cell.curve != nullptr; }));

  const std::vector<FaceLink> links = link_faces(*forest_, cells_, communicator_);
  most_faces_per_cell_ = shape_.n_faces();
  for (const Cell& cell : cells_)
    most_faces_per_cell_ = std::max(most_faces_per_cell_, cell.n_faces());
  arrange_cells();
  number_faces_locally(links);
  number_faces_globally();
  find_face_dofs();
  count_boundary_faces();
  const auto vertices =
      number_vertices(*forest_, cells_, static_cast<int>(faces_.size()), n_private_faces_, communicator_);
  for (std::size_t face = 0; face < faces_.size(); ++face)
    faces_[face].vertices = vertices[face];
}

// A batch takes as long as its cell with the most faces, and longer if its cells' split sides differ.
void Mesh::arrange_cells() {
  std::vector<int> order(cells_.size());
  std::iota(order.begin(), order.end(), 0);
  const auto key = [&](int c) {
    return std::tuple(cells_[c].curve != nullptr, cells_[c].n_faces(), cells_[c].split_sides,
                      cells_[c].global_index);
  };
  std::sort(order.begin(), order.end(), [&](int a, int b) { return key(a) < key(b); });
  forest_->partition().arrange(forest_->grid(), order);
  std::vector<Cell> arranged;
  arranged.reserve(order.size());
  for (const int c : order)
    arranged.push_back(std::move(cells_[c]));
  cells_ = std::move(arranged);
}

void Mesh::number_faces_locally(const std::vector<FaceLink>& links) {
  const int rank = communicator_.rank();
  const std::vector<int> order = sweep_order(cells_, links, {bounding_box_[0], bounding_box_[1]}, rank);
  std::vector<std::size_t> last_cell(links.size());
  for (std::size_t c = 0; c < cells_.size(); ++c)
    for (int f = 0; f < cells_[order[c]].n_faces(); ++f)
      last_cell[cells_[order[c]].face(f)] = c;

  // As in the DoFHandler, the lower rank owns a shared face. This order puts the owned ones first, and is the
  // same on both sides.
  std::vector<std::tuple<bool, int, int>> shared;
  std::vector<int> numbers(links.size(), Grid::none);
  int n_faces = 0;
  std::vector<int> own;
  for (const int c : order) {
    own.clear();
    for (int f = 0; f < cells_[c].n_faces(); ++f)
      own.push_back(cells_[c].face(f));
    // Faces then follow each other along any row of cells, and an incomplete factorisation is exact there.
    std::stable_sort(own.begin(), own.end(), [&](int a, int b) { return last_cell[a] < last_cell[b]; });
    for (const int link : own)
      if (const int neighbor = links[link].neighbor_rank; neighbor != Grid::none && neighbor != rank)
        shared.emplace_back(neighbor < rank, neighbor, link);
      else if (numbers[link] == Grid::none)
        numbers[link] = n_faces++;
  }
  std::sort(shared.begin(), shared.end());

  n_owned_faces_ = n_private_faces_ = n_faces;
  exchange_ = {};
  for (const auto& [is_foreign, neighbor, link] : shared) {
    exchange_.add(n_faces, neighbor);
    numbers[link] = n_faces++;
    n_owned_faces_ += is_foreign ? 0 : 1;
  }
  faces_.assign(n_faces, {interior, 0});
  for (std::size_t link = 0; link < links.size(); ++link)
    faces_[numbers[link]].boundary = links[link].boundary == Grid::none ? interior : links[link].boundary;
  for (Cell& cell : cells_)
    for (int f = 0; f < cell.n_faces(); ++f)
      cell.face(f) = numbers[cell.face(f)];
}

void Mesh::number_faces_globally() {
  const std::int64_t n_owned = n_owned_faces_;
  std::int64_t end = 0;
  MPI_Scan(&n_owned, &end, 1, MPI_INT64_T, MPI_SUM, communicator_.handle());
  n_global_faces_ = static_cast<std::int64_t>(communicator_.sum(n_owned_faces_));

  std::vector<double> indices(faces_.size());
  std::iota(indices.begin(), indices.begin() + n_owned, end - n_owned);
  sum_shared(indices.data(), 1, 1);
  for (std::size_t face = 0; face < faces_.size(); ++face)
    faces_[face].global_index = static_cast<std::int64_t>(indices[face]);
}

void Mesh::find_face_dofs() {
  // Counted down from far above, so that zero stands for none and the lowest is the largest.
  constexpr double far = 0x1p51;
  std::vector<double> own(faces_.size());
  for (int c = 0; c < static_cast<int>(cells_.size()); ++c) {
    const auto dofs = forest_->partition().side_dofs(forest_->grid(), c);
    const std::array<int, 3> axes = forest_->tree_axes(map_in_space(forest_->grid(), cells_[c].leaf));
    for (int f = 0; f < shape_.n_faces(); ++f)
      if (double& value = own[cells_[c].faces[f]]; !cells_[c].is_split(f))
        value = std::max(value, far - static_cast<double>(dofs[2 * axes[f / 2] + f % 2]));
  }
  max_shared(own);
  for (std::size_t face = 0; face < faces_.size(); ++face)
    faces_[face].dof = static_cast<std::int64_t>(far - own[face]);
}

void Mesh::max_shared(std::vector<double>& values) const {
  std::vector<double> both = values;
  sum_shared(both.data(), 1, 1);
  for (std::size_t face = n_private_faces_; face < values.size(); ++face)
    values[face] = std::max(values[face], both[face] - values[face]);
}

void Mesh::count_boundary_faces() {
  std::vector<double> counts(boundary_names_.size());
  for (const Face& face : faces_)
    if (face.boundary != interior)
      ++counts[face.boundary];
  communicator_.sum(counts.data(), counts.size());
  boundary_face_counts_.assign(counts.begin(), counts.end());
}

}  // namespace atwood
