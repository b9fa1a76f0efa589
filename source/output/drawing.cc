#include "atwood/output/drawing.h"

#include <algorithm>
#include <map>
#include <numeric>

#include "atwood/element/lattice.h"
#include "atwood/measure/sampler.h"
#include "atwood/space/calculus.h"

namespace atwood {
namespace {

/// Freudenthal's subdivision, as indices into the lattice: each simplex is a path that takes, in some order,
/// one step along each of the directions e_0, e_1 - e_0, e_2 - e_1.
std::vector<int> small_simplices(Shape shape, int n_intervals, bool is_reversed) {
  std::map<Point, int> indices;
  for (const Point& xi : lattice(shape, n_intervals)) {
    const Point steps = n_intervals * xi;
    indices.emplace(Point(std::round(steps[0]), std::round(steps[1]), std::round(steps[2])), indices.size());
  }
  constexpr std::array<Point, 3> directions{Point(1, 0, 0), Point(-1, 1, 0), Point(0, -1, 1)};

  std::vector<int> vertices;
  std::vector<int> order(shape.dimension);
  std::iota(order.begin(), order.end(), 0);
  for (const auto& start : indices)
    do {
      AffineMap simplex{shape, start.first, {}};
      for (int a = 0; a < shape.dimension; ++a)
        simplex.axes[a] = (a > 0 ? simplex.axes[a - 1] : Point()) + directions[order[a]];
      if ((determinant(simplex) < 0) != is_reversed)
        std::swap(simplex.axes[0], simplex.axes[1]);
      std::vector<int> found;
      for (int v = 0; v < shape.n_vertices(); ++v)
        if (const auto entry = indices.find(simplex.vertex(v)); entry != indices.end())
          found.push_back(entry->second);
      if (static_cast<int>(found.size()) == shape.n_vertices())
        vertices.insert(vertices.end(), found.begin(), found.end());
    } while (std::next_permutation(order.begin(), order.end()));
  return vertices;
}

/// The lattice points of one cell's patches, in order.
std::vector<int> patch_vertices(Shape shape, int n_intervals, bool is_reversed) {
  if (shape.is_simplex)
    return small_simplices(shape, n_intervals, is_reversed);
  std::vector<int> vertices(lattice(shape, n_intervals).size());
  std::iota(vertices.begin(), vertices.end(), 0);
  for (auto row = vertices.begin(); is_reversed && row != vertices.end(); row += n_intervals + 1)
    std::reverse(row, row + n_intervals + 1);
  return vertices;
}

std::array<float, 3> rounded(const Point& point) {
  return {static_cast<float>(point[0]), static_cast<float>(point[1]), static_cast<float>(point[2])};
}

/// The fields at the lattice points of one batch at a time.
class LatticeValues {
 public:
  LatticeValues(const Element& element, int n_intervals)
      : points_(lattice(element.shape, n_intervals)),
        velocity_table_(Basis(element.shape, element.velocity_degree).values(points_)),
        vorticity_table_(Basis(element.shape, element.velocity_degree - 1).values(points_)),
        scalar_table_(Basis(element.shape, element.degree).values(points_)) {}

  void evaluate(const Snapshot& snapshot, int batch) {
    snapshot.solution.get_modes(batch, modes_);
    vorticity_modes_.resize(modes_.gradient.size());
    std::transform(modes_.gradient.begin(), modes_.gradient.end(), vorticity_modes_.begin(), curl);
    velocity_table_.apply(modes_.velocity.data(), velocity_.data());
    vorticity_table_.apply(vorticity_modes_.data(), vorticity_.data());
    scalars_.resize(snapshot.solution.space.layout().n_transported() + 1, std::vector<Simd>(points_.size()));
    for (int scalar = 0; scalar < static_cast<int>(scalars_.size()); ++scalar) {
      ShownScalar shown(snapshot, scalar);
      scalar_table_.apply(shown.modes(batch), scalars_[scalar].data());
      for (Simd& value : scalars_[scalar])
        value = shown.clip(value);
    }
  }

  void add_vertex(const Mesh::Cell& cell, int lane, int point, Drawing& drawing) const {
    drawing.vertices.push_back({cell.position_of(points_[point]), rounded(get_lane(velocity_[point], lane)),
                                rounded(get_lane(vorticity_[point], lane))});
    drawing.scalars.resize(scalars_.size());
    for (std::size_t scalar = 0; scalar < scalars_.size(); ++scalar)
      drawing.scalars[scalar].push_back(static_cast<float>(lanes_of(scalars_[scalar][point])[lane]));
  }

 private:
  std::vector<Point> points_;
  Table velocity_table_, vorticity_table_, scalar_table_;
  CellModes modes_;
  std::vector<Vector3> vorticity_modes_;
  std::vector<Vector3> velocity_ = std::vector<Vector3>(points_.size());
  std::vector<Vector3> vorticity_ = velocity_;
  std::vector<std::vector<Simd>> scalars_;
};

}  // namespace

void draw(const Snapshot& snapshot, const std::function<void(const Drawing&)>& use) {
  constexpr std::size_t vertices_per_part = 200'000;
  const Space& space = snapshot.solution.space;
  const Mesh& mesh = space.mesh();
  const Shape shape = mesh.shape();
  const int n_intervals = drawing_intervals(space.element().degree);
  const std::vector<int> upright = patch_vertices(shape, n_intervals, false);
  const std::vector<int> reversed = patch_vertices(shape, n_intervals, true);
  Drawing drawing = shape.is_simplex ? Drawing{shape, 1, shape.n_vertices(), {}}
                                     : Drawing{shape, n_intervals, static_cast<int>(upright.size()), {}};

  LatticeValues values(space.element(), n_intervals);
  for (int b = 0; b < space.n_batches(); ++b) {
    const Batch& batch = space.batch(b);
    values.evaluate(snapshot, b);
    for (int lane = 0; lane < batch.n_cells; ++lane) {
      const Mesh::Cell& cell = mesh.cells()[batch.cell(lane)];
      for (const int point : determinant(cell.map) < 0 ? reversed : upright)
        values.add_vertex(cell, lane, point, drawing);
      if (mesh.adaptive_levels() > 0)
        drawing.levels.push_back(cell.level);
    }
    if (drawing.vertices.size() >= vertices_per_part || b + 1 == space.n_batches()) {
      use(drawing);
      drawing.vertices.clear();
      drawing.scalars.clear();
      drawing.levels.clear();
    }
  }
}

}  // namespace atwood
