#pragma once

#include <vector>
#include "atwood/base/interval.h"
#include "atwood/input/expression.h"

namespace atwood {

/// The comparison principle. Where a field is at its maximum, advection and diffusion cannot raise it, so the
/// maximum grows no faster than the source there allows. Hence the solutions of some ordinary differential
/// equations, two for each field, bound the fields. They are integrated in interval arithmetic, and always
/// err outwards. Nothing here communicates.
class Comparison {
 public:
  /// The density, or a scalar.
  struct Field {
    const Expression* source;
    Interval bounds;
    Interval offered = no_numbers;  ///< By the boundaries.
    Interval flux_rates = {0,
                           0};  ///< How fast the boundaries' fluxes can change it in the cells beside them.
    Interval at_fluxes = all_numbers;  ///< Its values in those cells.
  };

  struct Reach {
    std::vector<Interval> on_the_way, at_end;
  };

  /// Of `surroundings`, the position and the velocity count. The equation of state may be null.
  Comparison(std::vector<Field> fields, const Expression* equation_of_state, ArgumentRanges surroundings);

  /// The duration is longer than `times` if it is a pseudo-time.
  Reach follow(const Interval& times, double duration);

 private:
  void discount_distant_fluxes(double duration);
  /// Ranges that the fields cannot leave within a substep.
  void enclose_substep();
  /// These three take a side, 0 for the lower bound and 1 for the upper, and treat it as an upper one: the
  /// lower bound's values and rates have their signs turned.
  double fastest_rise(int field, int side, const Interval& values);
  double farthest(int field, int side);
  double retreat(int field, int side);
  Interval source_of(int field, const Interval& values);

  std::vector<Field> fields_;
  const Expression* equation_of_state_;
  ArgumentRanges arguments_;
  std::vector<Interval> enclosure_;
  double substep_ = 0;
};

}  // namespace atwood
