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
  BoundaryValues(const BoundaryValues&) = delete;
  BoundaryValues& operator=(const BoundaryValues&) = delete;

  void update(double time);
  /// The largest prescribed speed, at the time of the last update.
  double largest_speed() const { return largest_speed_; }

 private:
  /// A quadrature's points on the true faces of a Site. Those of curved cells are dear, and so are kept.
  class SidePoints {
   public:
    SidePoints() = default;
    /// The points must outlive it.
    SidePoints(const Mesh& mesh, const CellBatch& batch, int side, const std::vector<Point>& points);

    MeshCell::SidePoint operator()(int lane, int q) const {
      const Lane& of = lanes_[lane];
      return of.curved.empty() ? MeshCell::SidePoint{of.face(reference_[q]), of.normal, 1} : of.curved[q];
    }
    Expression::Arguments at(int lane, int q, double time) const {
      const MeshCell::SidePoint point = (*this)(lane, q);
      return {point.position, time, point.normal};
    }

   private:
    struct Lane {
      AffineMap face;
      Point normal;
      std::vector<MeshCell::SidePoint> curved;
    };

    const Point* reference_ = nullptr;
    std::array<Lane, lanes> lanes_ = {};
  };

  /// One face of a batch.
  struct Site {
    const CellBatch* batch;
    const CellBatch::Face* face;
    int side;
    std::array<int, lanes> boundaries = {};  ///< Mesh::interior in some lanes.
    SidePoints data_points = {};             ///< The projector's.
    SidePoints face_points = {};             ///< The weak form's.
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
