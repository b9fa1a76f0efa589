#pragma once

#include <cstdint>

#include "atwood/data/linearization.h"
#include "atwood/model/model.h"
#include "atwood/model/problem.h"
#include "atwood/space/space.h"

namespace atwood {

/// Evaluates a law of the user's, which may depend on the solution, at the quadrature points of a batch.
///
/// A law need not hold for the overshoots of a polynomial, so it sees each field clipped to its admissible
/// range. Only an affine force or source sees them as they are, and so acts on them as gravity would.
class PointLaws {
 public:
  /// What the values must be, besides finite.
  enum class Sign { any, not_negative, positive };
  static constexpr int in_cell = -1;

  PointLaws(const Space& space, const Model& model, const Problem& problem);

  /// A number that changes with all that a law sees of a state on this rank.
  std::uint64_t digest(const Expression& law, const State& state) const;

  /// `name` is the value's, for messages. `face` says where the points are. On a face there is no velocity.
  void load(const Expression& law, const char* name, Sign sign, int batch, const State& state, double time,
            int face = in_cell);
  /// Until the next load(), a face's values are put at the centre of the cell. A law that jumps there is then
  /// the cell's own.
  void stay_in_cell() { stays_in_cell_ = true; }

  /// Until the next load(), the law goes on beyond the admissible ranges as its own mirror image, 2
  /// f(clipped) - f(2 clipped - value). A source that is merely clipped would not pull an overshoot back, and
  /// would rectify the ringing at a front.
  void extend() { extends_ = true; }

  /// Throws an InputError where the law fails on the data, and a SolveError where it fails beyond them.
  const std::vector<Vector3>& values();
  /// With respect to an argument, as Slope numbers them.
  const std::vector<Vector3>& slopes(int argument);

  /// From now on the velocity is no datum.
  void start_run() { has_started_ = true; }

 private:
  void load_fields(const State& state, int face);
  /// Returns whether all that the law sees is within the range of the data.
  bool choose_point(int q, int lane);
  /// Moves the chosen point to its mirror image, if that differs.
  bool reflect(int q, int lane);
  Point position(int q, int lane) const;
  Point evaluate();
  bool is_valid(const Point& value) const;
  /// For a point at which the law has failed.
  Point retry_without_overshoots(int lane);
  std::string describe_point(int q, int lane) const;

  const Space& space_;
  const Model& model_;
  const Problem& problem_;
  bool has_started_ = false;

  const Expression* law_ = nullptr;
  const char* name_ = "";
  Sign sign_ = Sign::any;
  bool clips_ = true;
  bool stays_in_cell_ = false;
  bool extends_ = false;
  const Batch* batch_ = nullptr;
  const Quadrature* quadrature_ = nullptr;
  int face_ = in_cell;
  std::array<AffineMap, lanes> maps_;  ///< Of a curved cell's face, into the reference cell.
  std::vector<int> used_fields_;
  std::vector<std::vector<Simd>> fields_;  ///< At the points.
  std::vector<Interval> admissible_;
  std::vector<Simd> means_;
  std::vector<Vector3> velocity_;
  std::vector<Vector3> velocity_modes_;

  Expression::Arguments arguments_;
  std::vector<double> point_fields_;  ///< The density, then the scalars.
  std::vector<Vector3> results_;
};

}  // namespace atwood
