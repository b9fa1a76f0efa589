#include "atwood/mesh/mesh.h"

#include <algorithm>
#include <map>
#include <numeric>
#include <tuple>
#include <unordered_map>
#include <utility>

#include "atwood/mesh/corner_order.h"
#include "atwood/mesh/sweep_order.h"

namespace atwood {
namespace {

/// Makes neighbours of the cells on both sides of each periodic pair, whose face takes the lower of their
/// two degrees of freedom.
void merge_periodic_faces(const Grid& grid, const Communicator& communicator,
                          std::vector<Partition::Cell>& cells) {
  // Slots 2 p and 2 p + 1 stand for the sides of pair p.
  std::map<Grid::Face, int> slots;
  for (const auto& pair : grid.periodic_faces)
    for (const Grid::Face& face : pair)
      slots.emplace(face, slots.size());

  std::vector<double> dofs(slots.size()), ranks(slots.size());
  std::vector<std::pair<Partition::Side*, int>> own_sides;
  for (Partition::Cell& cell : cells)
    for (int f = 0; f < grid.shape.n_faces(); ++f) {
      Partition::Side& side = cell.sides[f];
      const auto slot = side.neighbor_rank == Grid::none ? slots.find(grid.face(cell.index, f)) : slots.end();
      if (slot == slots.end())
        continue;
      dofs[slot->second] = static_cast<double>(side.dof);
      ranks[slot->second] = communicator.rank();
      own_sides.emplace_back(&side, slot->second);
    }
  communicator.sum(dofs.data(), dofs.size());
  communicator.sum(ranks.data(), ranks.size());

  for (const auto& [side, slot] : own_sides)
    *side = {std::min(side->dof, static_cast<std::int64_t>(dofs[slot ^ 1])),
             static_cast<int>(ranks[slot ^ 1])};
}

/// For each vertex, the lowest among itself and its periodic images.
std::vector<int> periodic_representatives(const Grid& grid) {
  std::vector<int> lowest(grid.vertices.size());
  std::iota(lowest.begin(), lowest.end(), 0);
  const auto find = [&](int vertex) {
    while (lowest[vertex] != vertex)
      vertex = lowest[vertex];
    return vertex;
  };
  const int n_corners = grid.shape.face().n_vertices();
  for (const auto& [face, image] : grid.periodic_faces)
    for (int corner = 0; corner < n_corners; ++corner) {
      const Point target = grid.vertices[face[corner]] + (grid.center(image) - grid.center(face));
      const int partner = *std::min_element(image.begin(), image.begin() + n_corners, [&](int a, int b) {
        return norm(grid.vertices[a] - target) < norm(grid.vertices[b] - target);
      });
      const auto [first, second] = std::minmax({find(face[corner]), find(partner)});
      lowest[second] = first;
    }
  std::transform(lowest.begin(), lowest.end(), lowest.begin(), find);
  return lowest;
}

std::vector<Point> directions_of_shifts(const Grid& grid) {
  std::vector<Point> directions;
  for (const auto& [face, image] : grid.periodic_faces) {
    const Point shift = grid.center(image) - grid.center(face);
    Point rest = shift;
    for (const Point& direction : directions)
      rest = rest - dot(rest, direction) * direction;
    if (norm(rest) > 1e-3 * norm(shift))
      directions.push_back(1 / norm(rest) * rest);
  }
  return directions;
}

}  // namespace

Mesh::Mesh(Grid grid, const Communicator& communicator, const Spaces& spaces)
    : communicator_(communicator), shape_(grid.shape), spaces_(spaces), n_global_cells_(grid.n_cells()) {
  const Bounds bounds = grid.bounds();
  bounding_box_ = {bounds.lower, bounds.upper};

  periodic_directions_ = directions_of_shifts(grid);
  order_corners(grid);
  partition_ = Partition::create(grid, spaces, communicator);
  std::vector<Partition::Cell> cells = partition_->cells(grid);
  merge_periodic_faces(grid, communicator, cells);

  cells_.reserve(cells.size());
  const std::vector<int> representatives = periodic_representatives(grid);
  for (const Partition::Cell& cell : cells) {
    cells_.push_back({grid.map(cell.index), {}, cell.index, {}});
    for (int v = 0; v < shape_.n_vertices(); ++v)
      cells_.back().vertices[v] = representatives[grid.cells[cell.index][v]];
    aspect_ratio_ = std::max(aspect_ratio_, cells_.back().map.aspect_ratio());
  }
  aspect_ratio_ = communicator.max(aspect_ratio_);
  number_faces_locally(cells, sweep_order(grid, cells, communicator.rank()));
  number_faces_globally();
  mark_boundaries(grid, cells);
}

void Mesh::number_faces_locally(const std::vector<Partition::Cell>& cells, const std::vector<int>& order) {
  const int rank = communicator_.rank();
  std::unordered_map<std::int64_t, int> face_of_dof(cells.size() * shape_.n_faces());
  // As in the DoFHandler, the lower rank owns a shared face. This order puts the owned ones first, and is
  // the same on both sides.
  using SharedFace = std::tuple<bool, int, std::int64_t>;
  std::vector<SharedFace> shared;
  std::unordered_map<std::int64_t, std::size_t> last_cell(cells.size() * shape_.n_faces());
  for (std::size_t c = 0; c < cells.size(); ++c)
    for (int f = 0; f < shape_.n_faces(); ++f)
      last_cell[cells[order[c]].sides[f].dof] = c;
  for (const int c : order) {
    // Faces then follow each other along any row of cells, and an incomplete factorisation is exact there.
    auto sides = cells[c].sides;
    std::stable_sort(sides.begin(), sides.begin() + shape_.n_faces(),
                     [&](const auto& a, const auto& b) { return last_cell[a.dof] < last_cell[b.dof]; });
    for (int f = 0; f < shape_.n_faces(); ++f) {
      const auto [dof, neighbor] = sides[f];
      if (neighbor == Grid::none || neighbor == rank)
        face_of_dof.try_emplace(dof, face_of_dof.size());
      else
        shared.emplace_back(neighbor < rank, neighbor, dof);
    }
  }
  std::sort(shared.begin(), shared.end());

  int n_faces = n_owned_faces_ = n_private_faces_ = static_cast<int>(face_of_dof.size());
  for (const auto& [is_foreign, neighbor, dof] : shared) {
    exchange_.add(n_faces, neighbor);
    face_of_dof[dof] = n_faces++;
    n_owned_faces_ += is_foreign ? 0 : 1;
  }

  faces_.assign(n_faces, {interior, 0});
  for (std::size_t c = 0; c < cells.size(); ++c)
    for (int f = 0; f < shape_.n_faces(); ++f) {
      cells_[c].faces[f] = face_of_dof.at(cells[c].sides[f].dof);
      faces_[cells_[c].faces[f]].dof = cells[c].sides[f].dof;
    }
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

void Mesh::mark_boundaries(const Grid& grid, const std::vector<Partition::Cell>& cells) {
  for (const auto& [name, number] : grid.boundaries) {
    boundary_names_.push_back(name);
    boundary_numbers_.push_back(number);
  }
  boundary_face_counts_.resize(grid.boundaries.size());
  std::map<Grid::Face, int> boundary_of_face;
  for (const auto& [face, boundary] : grid.boundary_faces) {
    boundary_of_face[face] = boundary;
    ++boundary_face_counts_[boundary];
  }

  for (std::size_t c = 0; c < cells.size(); ++c)
    for (int f = 0; f < shape_.n_faces(); ++f)
      if (cells[c].sides[f].neighbor_rank == Grid::none)
        faces_[cells_[c].faces[f]].boundary = boundary_of_face.at(grid.face(cells[c].index, f));
}

}  // namespace atwood
