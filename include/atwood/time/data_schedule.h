#pragma once

#include <vector>

#include "atwood/mesh/mesh.h"
#include "atwood/problem/problem.h"
#include "atwood/time/signal_scan.h"

namespace atwood {

/// When the data change, as found before the run. An error estimate
/// sees the data only at the stages, so it can neither find a pulse nor pass a jump.
class DataSchedule {
 public:
  /// A jump or a kink.
  struct Break {
    double time;    ///< The roundest number that it could be.
    double before;  ///< A time at which the old data still hold.
    double after;   ///< One at which the new ones do.
  };

  /// `tolerance` is that of the steps, and `states` two typical ones for the laws that depend on the
  /// solution. Collective.
  DataSchedule(const Mesh& mesh, const Problem& problem, double end_time, double tolerance,
               const std::array<Expression::Arguments, 2>& states);

  const std::vector<Break>& breaks() const { return breaks_; }
  /// Null if there is none, give or take round-off.
  const Break* break_at(double time) const;
  /// Whether an edge may travel through the quadrature points, at times that are no breaks.
  bool may_miss_jumps() const { return may_miss_jumps_; }
  /// Infinite if there is none.
  double next_break(double time) const;
  /// The longest step from this time, up to `wanted`, whose stages see what the data do.
  double longest_step(double time, double wanted) const;
  /// Where the steps must be shortest, and how short.
  std::pair<double, double> tightest_limit() const;
  /// The least that a pulse of a transported field's source or boundary flux adds to it.
  double least_supply(int field) const { return supplies_[field]; }

 private:
  /// The largest size of a datum, as far as a few times show it. Zero if it is constant in time.
  double peak(const Expression& field, const Mesh& mesh, int boundary,
              const std::array<Expression::Arguments, 2>& states) const;
  void scan(const Expression& field, const std::vector<Expression::Arguments>& places, SignalScan& signals,
            std::vector<Interval>& brackets) const;
  std::vector<Break>::const_iterator first_not_before(double time) const;

  Communicator communicator_;
  double end_time_;
  bool may_miss_jumps_ = false;
  std::vector<Break> breaks_;
  std::vector<double> supplies_;
  std::vector<double> longest_steps_;  ///< As in SignalScan; empty if nothing depends on time.
};

}  // namespace atwood
