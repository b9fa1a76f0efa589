#pragma once

#include "atwood/data/data.h"
#include "atwood/model/model.h"
#include "atwood/model/problem.h"
#include "atwood/space/projector.h"
#include "atwood/space/space.h"

namespace atwood {

/// Evaluates the user's boundary conditions. All calls are collective, and refuse conditions that cannot
/// hold.
class BoundaryLaws {
 public:
  BoundaryLaws(const Space& space, const Model& model, const Problem& problem,
               std::vector<TransportedField> fields);
  BoundaryLaws(const BoundaryLaws&) = delete;
  BoundaryLaws& operator=(const BoundaryLaws&) = delete;

  Data::Part<BoundaryValues> at(double time);

 private:
  /// A quadrature's points on the true faces of a Site. Those of curved cells are dear, and so are kept.
  class SidePoints {
   public:
    SidePoints() = default;
    /// The points must outlive it.
    SidePoints(const Mesh& mesh, const Batch& batch, int side, const std::vector<Point>& points);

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
    const Batch* batch;
    const Batch::Face* face;
    int side;
    std::array<int, lanes> boundaries = {};  ///< Mesh::interior in some lanes.
    SidePoints data_points = {};             ///< The projector's.
    SidePoints face_points = {};             ///< The weak form's.
  };

  BoundaryValue evaluate(const Site& site, double time);
  std::vector<Simd> evaluate_normal_part(const Site& site, double time, const std::vector<Vector3>& whole);
  void find_moving_walls(double time);
  std::vector<Vector3> evaluate_wind(const Site& site, double time);
  std::vector<Simd> evaluate_slip(const Site& site, double time) const;
  /// `flow` has the face's velocity.
  BoundaryValue::Diffusion evaluate_diffusion(const Site& site, double time, int field,
                                              const BoundaryValue& flow);
  /// Whether the condition of any lane passes a test.
  bool any_condition(const Site& site, const std::function<bool(const BoundaryCondition&)>& test) const;
  double inflow_value(const TransportedField& field, int boundary,
                      const Expression::Arguments& arguments) const;
  /// The normal speed below which a boundary counts as a wall.
  double least_inflow(const Point& velocity) const;
  double find_largest_speed(const std::vector<BoundaryValue>& values) const;
  void balance_fluxes(double time, std::vector<BoundaryValue>& values) const;
  /// The size of the net flux by a much finer rule, less what a second such rule puts in doubt.
  double certain_net_flux(double time) const;

  const Space& space_;
  const Model& model_;
  const Problem& problem_;
  std::vector<TransportedField> fields_;
  Projector projector_;
  std::vector<Site> sites_;  ///< One for each BoundaryFace.
  /// For each boundary, whether its velocity runs along it, but for the error of curved faces.
  std::vector<bool> is_moving_wall_;
  bool depends_on_time_ = false;
  Data::Part<BoundaryValues> last_;  ///< Given again while it holds.
  double last_time_ = 0;
};

}  // namespace atwood
