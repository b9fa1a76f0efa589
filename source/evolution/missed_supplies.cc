#include "atwood/evolution/missed_supplies.h"

#include <queue>
#include "atwood/base/format.h"
#include "atwood/evolution/scales.h"
#include "atwood/input/text.h"
#include "atwood/mesh/bounds.h"

namespace atwood {

namespace {

/// A cell, or one of its sides.
struct Site {
  const Mesh::Cell* cell;
  int side;  ///< Negative for the cell itself.
};

/// Integrates the size of a datum by adaptive quadrature. Interval arithmetic tells where to refine, so a
/// peak is found however narrow it is.
class SupplyIntegral {
 public:
  SupplyIntegral(const Expression& datum, const Expression::Arguments& arguments, ArgumentRanges ranges,
                 const Quadrature& of_mesh)
      : datum_(datum), arguments_(arguments), ranges_(std::move(ranges)), of_mesh_(of_mesh) {}

  /// As the mesh has it.
  double add(const Site& site) {
    double mean = 0;
    for (int q = 0; q < of_mesh_.size(); ++q)
      mean += of_mesh_.weights[q] * size_at(site, of_mesh_.points[q]);
    return push(site, AffineMap::identity(cube_.shape), mean);
  }

  double refine() {
    constexpr int n_splits = 2000;
    for (int i = 0; i < n_splits && !pieces_.empty() && pieces_.top().doubt > 0; ++i) {
      const Piece parent = pieces_.top();
      pieces_.pop();
      for (int c = 0; c < cube_.shape.n_vertices(); ++c) {
        const AffineMap child = parent.part.child(c);
        double mean = 0;
        for (int q = 0; q < cube_.size(); ++q) {
          const auto [xi, stretch] = collapse(child(cube_.points[q]));
          mean += cube_.weights[q] * stretch * size_at(parent.site, xi);
        }
        push(parent.site, child, mean);
      }
    }
    double sum = 0;
    for (; !pieces_.empty(); pieces_.pop())
      sum += pieces_.top().integral;
    return sum;
  }

 private:
  struct Piece {
    bool operator<(const Piece& other) const { return doubt < other.doubt; }

    Site site;
    AffineMap part;  ///< Of the unit cube.
    double integral, doubt;
  };

  /// Duffy's map from the unit cube to the reference shape, and the factor by which it scales shares of the
  /// volume.
  std::pair<Point, double> collapse(Point xi) const {
    double rest = 1, stretch = 1;
    for (int a = 0; of_mesh_.shape.is_simplex && a < of_mesh_.shape.dimension; ++a) {
      stretch *= (a + 1) * rest;
      rest -= xi[a] *= rest;
    }
    return {xi, stretch};
  }

  void move_to(const Site& site, const Point& xi) {
    if (site.side < 0) {
      arguments_.position = site.cell->position_of(xi);
    } else {
      const MeshCell::SidePoint point = site.cell->on_side(site.side, xi);
      arguments_.position = point.position;
      arguments_.normal = point.normal;
    }
  }

  double size_at(const Site& site, const Point& xi) {
    move_to(site, xi);
    const double size = std::abs(datum_.survey(arguments_)[0]);
    return std::isfinite(size) ? size : 0;
  }

  double push(const Site& site, const AffineMap& part, double mean) {
    Bounds box;
    for (int v = 0; v < part.shape.n_vertices(); ++v) {
      move_to(site, collapse(part.vertex(v)).first);
      box.add(arguments_.position);
    }
    for (int a = 0; a < 3; ++a)
      ranges_.position[a] = {box.lower[a], box.upper[a]};
    const auto [lowest, highest] = datum_.enclose(ranges_);
    const double measure =
        part.measure() * (site.side < 0 ? site.cell->map : site.cell->map.face(site.side)).measure();
    pieces_.push(
        {site, part, measure * mean, std::isfinite(highest - lowest) ? measure * (highest - lowest) : 0});
    return measure * mean;
  }

  const Expression& datum_;
  Expression::Arguments arguments_;
  ArgumentRanges ranges_;
  const Quadrature& of_mesh_;
  Quadrature cube_{{of_mesh_.shape.dimension, false}, 3};
  std::priority_queue<Piece> pieces_;
};

/// By bisection, towards the half in which it may be larger.
double strongest_time(const Expression& datum, ArgumentRanges ranges, Interval times) {
  const auto strength = [&](double first, double last) {
    ranges.time = {first, last};
    const auto [lowest, highest] = datum.enclose(ranges);
    return std::max(-lowest, highest);
  };
  for (int i = 0; i < std::numeric_limits<float>::digits; ++i) {
    const double middle = (times[0] + times[1]) / 2;
    times[strength(times[0], middle) >= strength(middle, times[1]) ? 1 : 0] = middle;
  }
  return times[strength(times[0], times[0]) >= strength(times[1], times[1]) ? 0 : 1];
}

/// The mesh's integral of a datum's size, over the true one. `boundary` may be Mesh::interior.
double delivered_share(const DiscreteProblem& flow, const Expression& datum, int boundary,
                       const Interval& times) {
  const Mesh& mesh = flow.space().mesh();
  const Element& element = flow.space().element();
  const TypicalArguments typical(flow.space(), flow.model().ranges, flow.model().scales.velocity, 1);
  Expression::Arguments arguments = typical.get();
  ArgumentRanges ranges;
  for (int a = 0; a < 3; ++a)
    ranges.position[a] = {mesh.bounding_box()[0][a], mesh.bounding_box()[1][a]};
  ranges.density = {arguments.density, arguments.density};
  ranges.velocity = {norm(arguments.velocity), norm(arguments.velocity)};
  for (int field = 1; field < flow.space().layout().n_transported(); ++field)
    ranges.scalars.push_back({arguments.scalars[field - 1], arguments.scalars[field - 1]});
  arguments.time = strongest_time(datum, ranges, times);
  ranges.time = {arguments.time, arguments.time};

  const Quadrature quadrature =
      datum.depends_on_state()
          ? element.cell_quadrature
          : element.data_quadrature(boundary == Mesh::interior ? element.shape : element.shape.face());
  SupplyIntegral integral(datum, arguments, ranges, quadrature);
  double delivered = 0;
  for (const Mesh::Cell& cell : mesh.cells())
    for (int side = -1; side < mesh.shape().n_faces(); ++side)
      if (side < 0 ? boundary == Mesh::interior
                   : boundary != Mesh::interior && mesh.faces()[cell.faces[side]].boundary == boundary)
        delivered += integral.add({&cell, side});
  const double exact = mesh.communicator().sum(integral.refine());
  return exact > 0 ? mesh.communicator().sum(delivered) / exact : 1;
}

}  // namespace

std::vector<std::string> find_missed_supplies(const DiscreteProblem& flow, const Interval& times) {
  constexpr double noticed_error = 0.02;
  std::vector<std::string> sentences;
  const auto examine = [&](const Expression& datum, int boundary, const std::string& name) {
    const double share = datum.depends_on_position() ? delivered_share(flow, datum, boundary, times) : 1;
    if (std::abs(share - 1) > noticed_error)
      sentences.push_back(concatenate("The mesh is too coarse for the ", name, ", and delivers ",
                                      std::llround(100 * share),
                                      "% of it. Refine the mesh there, or set `mesh/adaptivity/levels`."));
  };
  for (const TransportedField& field : flow.problem().transported()) {
    examine(field.source, Mesh::interior, "source of " + quote(field.name));
    for (int b = 0; b < static_cast<int>(field.boundaries.size()); ++b)
      examine(field.boundaries[b].flux, b,
              "flux of " + quote(field.name) + " through " + quote(flow.space().mesh().boundary_names()[b]));
  }
  return sentences;
}

}  // namespace atwood
