#pragma once

#include <map>
#include <vector>

#include "atwood/base/dense.h"
#include "atwood/model/problem.h"
#include "atwood/space/space.h"

namespace atwood {

/// What a mesh is to serve for.
struct Outlook {
  enum class Occasion { start, step, steady_state };

  Occasion occasion;
  double time;
  double step;                    ///< The next; zero if there is none.
  double end_time;                ///< Zero for a steady solve.
  Expression::Arguments typical;  ///< A solution for the laws that depend on one.
  bool has_new_data = false;      ///< As at the start or after a switch, when they deserve a closer look.
  /// As in LawSlopes: those of the force, and then of each source. Empty before the first step.
  std::vector<std::vector<double>> gains = {};
};

/// Finds the levels that the user's expressions need. It samples them on the scale of the finest cells, as
/// far as a budget allows. Calls are collective.
class DataResolution {
 public:
  explicit DataResolution(const Element& element);

  /// For each cell, one more than its level if it does not resolve the data to `tolerance`, its level if its
  /// parent would not, or else zero. `scales` are the error_scales.
  std::vector<int> levels(const Space& space, const Problem& problem, const Outlook& outlook,
                          const PerField& scales, double tolerance);
  /// The same for an expression that gives the least level.
  std::vector<int> region_levels(const Mesh& mesh, const Expression& region, const Outlook& outlook);

 private:
  struct Datum {
    const Expression* expression;
    double least_scale;
    int boundary = Mesh::interior;
    const Expression* before = nullptr;  ///< What holds on that boundary until the run starts.
    double diffusivity = 0;
    bool counts_from_zero = true;  ///< Or else only its range counts.
  };
  struct Lattice {
    std::vector<Point> points;
    Matrix basis;
  };
  struct Misfit {
    double largest = 0;
    Bounds values;
  };

  std::vector<Datum> list_data(const Problem& problem, const Outlook& outlook, const PerField& scales) const;
  const Lattice& lattice(const Mesh& mesh, int level, const Outlook& outlook);
  /// Takes in how far a function on the reference cell is from its projection.
  void fit(const std::function<Point(const Point&)>& function, const Lattice& samples, Misfit& misfit) const;
  /// For a cell, or for its parent.
  Misfit examine(const Mesh& mesh, const Mesh::Cell& cell, bool of_parent, const Datum& datum,
                 const Outlook& outlook, double speed);

  const Element& element_;
  Quadrature quadrature_;
  Matrix basis_;  ///< At its points.
  std::map<int, Lattice> lattices_;
  std::vector<TransportedField> fields_;
};

}  // namespace atwood
