#pragma once

#include "atwood/hho/discretization.h"
#include "atwood/hho/projector.h"
#include "atwood/problem/problem.h"

namespace atwood {

/// Keeps the batches' BoundaryData up to date with the user's conditions. All calls are collective, and
/// refuse conditions that cannot hold.
class BoundaryValues {
 public:
  BoundaryValues(Discretization& discretization, const Problem& problem,
                 std::vector<TransportedField> fields);

  void update(double time);
  /// The largest prescribed speed, at the time of the last update.
  double largest_speed() const { return largest_speed_; }

 private:
  /// One face of a batch.
  struct Site {
    const CellBatch* batch;
    const CellBatch::Face* face;
    std::array<int, lanes> boundaries;  ///< Mesh::interior in some lanes.
    std::array<AffineMap, lanes> maps;
    std::array<const Mesh::Cell*, lanes> cells;
    int side;

    MeshCell::SidePoint point(int lane, const Point& xi) const {
      return cells[lane]->curve ? cells[lane]->on_side(side, xi)
                                : MeshCell::SidePoint{maps[lane](xi), get_lane(face->normal, lane), 1};
    }
    Expression::Arguments at(int lane, const Point& xi, double time) const {
      const MeshCell::SidePoint found = point(lane, xi);
      return {found.position, time, found.normal};
    }
    double stretch(int lane, const Point& xi) const {
      return cells[lane]->curve ? point(lane, xi).stretch : 1;
    }
  };

  void evaluate(const Site& site, double time);
  void evaluate_normal_part(const Site& site, double time);
  void find_moving_walls(double time);
  void evaluate_sliding(const Site& site, double time);
  void evaluate_diffusion(const Site& site, double time, int field);
  double inflow_value(const TransportedField& field, int boundary,
                      const Expression::Arguments& arguments) const;
  /// The normal speed below which a boundary counts as a wall.
  double least_inflow(const Point& velocity) const;
  double find_largest_speed() const;
  void balance_fluxes(double time);
  /// The size of the net flux by a much finer rule, less what a second such rule puts in doubt.
  double certain_net_flux(double time) const;

  const Discretization& discretization_;
  const Problem& problem_;
  std::vector<TransportedField> fields_;
  Projector projector_;
  std::vector<Site> sites_;
  /// For each boundary, whether its velocity runs along it, but for the error of curved faces, and nothing
  /// says what would enter.
  std::vector<bool> is_moving_wall_;
  double largest_speed_ = 0;
  bool depends_on_time_ = false;
  bool is_evaluated_ = false;
};

}  // namespace atwood
