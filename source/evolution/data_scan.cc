#include "atwood/evolution/data_scan.h"

#include <algorithm>
#include <iomanip>

#include "atwood/base/collective.h"
#include "atwood/base/format.h"
#include "atwood/base/timers.h"
#include "atwood/input/lookup_table.h"
#include "atwood/time/events.h"
#include "atwood/time/signal_scan.h"

namespace atwood {
namespace {

constexpr double same_time = Schedule::same_time;

using Breaks = std::vector<Schedule::Break>;

/// Joins those that touch.
Breaks merged(Breaks breaks, double slack) {
  std::sort(breaks.begin(), breaks.end(), [](const auto& a, const auto& b) { return a.before < b.before; });
  Breaks result;
  for (const Schedule::Break& one : breaks)
    if (!result.empty() && one.before <= result.back().after + slack) {
      result.back().after = std::max(result.back().after, one.after);
      result.back().is_jump |= one.is_jump;
    } else {
      result.push_back(one);
    }
  return result;
}

double roundest(const Interval& bracket) {
  const double middle = (bracket[0] + bracket[1]) / 2;
  for (int digits = 1; digits < 17; ++digits)
    if (const double rounded = std::strtod(concatenate(std::setprecision(digits), middle).c_str(), nullptr);
        bracket[0] <= rounded && rounded <= bracket[1])
      return rounded;
  return middle;
}

/// The centres of this rank's faces on a boundary or, for Mesh::interior, of its cells. A coarse mesh that
/// adapts has those of finer ones.
std::vector<Expression::Arguments> centers(const Mesh& mesh, int boundary,
                                           const std::array<Expression::Arguments, 2>& states) {
  constexpr double enough_places = 256;
  std::vector<Expression::Arguments> places;
  const std::function<void(const Mesh::Cell&, const AffineMap&, int, int, double)> add =
      [&](const Mesh::Cell& cell, const AffineMap& piece, int side, int level, double count) {
        if (level < mesh.adaptive_levels() && count < enough_places) {
          for (int child = 0; child < piece.shape.n_vertices(); ++child)
            add(cell, piece.child(child), side, level + 1, count * piece.shape.n_vertices());
        } else if (boundary == Mesh::interior) {
          places.emplace_back(states[cell.global_index % 2]).position = cell.position_of(piece.center());
        } else {
          places.push_back(
              {cell.position_of(piece.center()), 0, cell.tangent(piece.center()).outward_normal(side)});
        }
      };
  const AffineMap reference = AffineMap::identity(mesh.shape());
  for (const Mesh::Cell& cell : mesh.cells())
    if (boundary == Mesh::interior)
      add(cell, reference, 0, cell.level, static_cast<double>(mesh.n_global_cells()));
    else
      for (int f = 0; f < mesh.shape().n_faces(); ++f)
        if (mesh.faces()[cell.faces[f]].boundary == boundary)
          add(cell, reference.face(f), f, cell.level,
              static_cast<double>(mesh.boundary_face_counts()[boundary]));
  return places;
}

/// The largest size of a datum, as far as a few times show it. Zero if it is constant in time.
double peak(const Expression& field, const Mesh& mesh, int boundary, double end_time, const Breaks& breaks,
            const std::array<Expression::Arguments, 2>& states) {
  if (!field.depends_on_time())
    return 0;
  std::vector<double> times;
  for (int i = 0; i <= 16; ++i)
    times.push_back(end_time * i / 16);
  for (const SignalScan::Signal& factor : field.time_dependence().factors) {
    std::vector<std::pair<double, double>> samples;
    for (int i = 0; i <= SignalScan::n_slots; ++i)
      samples.emplace_back(factor(end_time * i / SignalScan::n_slots), end_time * i / SignalScan::n_slots);
    for (const Schedule::Break& one : breaks)
      samples.emplace_back(factor(one.after), one.after);
    const auto [lowest, highest] = std::minmax_element(samples.begin(), samples.end());
    times.insert(times.end(), {lowest->second, highest->second});
  }
  double largest = 0;
  for (Expression::Arguments place : centers(mesh, boundary, states))
    for (const double time : times) {
      place.time = time;
      if (const double size = norm(field.survey(place)); std::isfinite(size))
        largest = std::max(largest, size);
    }
  return mesh.communicator().max(largest);
}

/// The times at which a datum passes the rows of its tables that matter.
std::vector<double> table_kinks(const Expression& field, double end_time, double tolerance) {
  std::vector<double> kinks;
  for (const auto& [argument, table, axis] : field.time_dependence().table_arguments)
    for (const double time :
         find_crossings(argument, table->bends(axis, tolerance), end_time, SignalScan::n_slots))
      kinks.push_back(time);
  return kinks;
}

void scan_signals(const Communicator& communicator, double end_time, const Expression& field,
                  const std::vector<double>& kinks, const std::vector<Expression::Arguments>& places,
                  SignalScan& signals, Breaks& brackets) {
  const auto append = [](Breaks& to, const Breaks& more) { to.insert(to.end(), more.begin(), more.end()); };
  const Expression::TimeDependence& parts = field.time_dependence();
  for (const double time : kinks)
    brackets.push_back({time, time, time, false});
  for (std::size_t i = 0; i < parts.factors.size(); ++i) {
    const auto enclose = [&, ranges = ArgumentRanges()](const Interval& times) mutable {
      ranges.time = times;
      return parts.enclosures[i](ranges);
    };
    append(brackets, signals.add(parts.factors[i], {0, kinks, enclose}));
  }
  if (parts.is_separable)
    return;

  const bool is_uniform = !field.depends_on_position() && !field.depends_on_state();
  std::vector<SignalScan::Signal> histories;
  for (const Expression::Arguments& place : places)
    if (histories.empty() || !is_uniform)
      histories.emplace_back([&field, at = place](double time) mutable {
        at.time = time;
        return dot(field.survey(at), {1, 0.7549, 0.5698});  // No simple direction is normal to this.
      });

  // The far tail of a moving source is not to be resolved for its own sake.
  double variation = 0;
  for (const SignalScan::Signal& history : histories)
    for (int i = 1; i <= 64; ++i)
      if (const double change = std::abs(history(end_time * i / 64.3) - history(0)); std::isfinite(change))
        variation = std::max(variation, change);
  variation = communicator.max(variation);

  Breaks found;
  std::vector<Interval> passages;
  double most_in_one_place = 0;
  for (const SignalScan::Signal& history : histories) {
    Breaks own = signals.add(history, {variation, kinks});
    own.erase(std::remove_if(own.begin(), own.end(),
                             [](const Schedule::Break& one) { return one.before == one.after; }),
              own.end());
    append(found, own);
    most_in_one_place = std::max(most_in_one_place, static_cast<double>(own.size()));
    for (std::size_t i = 1; i < own.size(); ++i)
      passages.push_back({own[i - 1].before, own[i].after});
  }
  const double slack = same_time * end_time;
  found = merged(gather_lists(merged(found, slack), communicator), slack);

  // An edge that travels reaches each place at another time. There is no landing on that, but a step must not
  // pass over a whole pulse.
  if (static_cast<double>(found.size()) <= 2 * communicator.max(most_in_one_place) + 4)
    append(brackets, found);
  else
    for (const Interval& passage : passages)
      signals.limit_steps(passage, passage[1] - passage[0]);
}

}  // namespace

DataScan scan_data(const Mesh& mesh, const Problem& problem, double end_time, double tolerance,
                   const std::array<Expression::Arguments, 2>& states) {
  const Communicator& communicator = mesh.communicator();
  bool may_miss_jumps = false;
  const Timer timer(Task::data);
  std::optional<SignalScan> signals;
  Breaks brackets;
  problem.for_each_datum([&](const Expression& field, int boundary) {
    if (!field.depends_on_time())
      return;
    if (!signals)
      signals.emplace(end_time, tolerance);
    const auto places = centers(mesh, boundary < 0 ? Mesh::interior : boundary, states);
    // A table that ends too soon is better found now.
    communicator.collectively([&] {
      for (Expression::Arguments place : places) {
        place.time = end_time;
        place.is_survey = field.depends_on_state();
        field.vector(place);
      }
    });
    scan_signals(communicator, end_time, field, table_kinks(field, end_time, tolerance), places, *signals,
                 brackets);
    may_miss_jumps |= !field.time_dependence().is_separable && field.depends_on_position();
  });
  std::vector<double> supplies;
  const double length = norm(mesh.bounding_box()[1] - mesh.bounding_box()[0]);
  for (const TransportedField& field : problem.transported()) {
    double rate = peak(field.source, mesh, Mesh::interior, end_time, brackets, states);
    for (int b = 0; b < static_cast<int>(field.boundaries.size()); ++b)
      rate = std::max(rate, peak(field.boundaries[b].flux, mesh, b, end_time, brackets, states) / length);
    supplies.push_back(rate * end_time / SignalScan::n_slots);
  }
  if (!signals)
    return {Schedule(end_time), supplies};

  const double slack = same_time * end_time;
  Breaks breaks = merged(brackets, slack);
  for (Schedule::Break& one : breaks)
    one.time = one.before < slack             ? 0
               : one.after > end_time - slack ? end_time
                                              : roundest({one.before, one.after});
  std::vector<double>& longest_steps = signals->longest_steps();
  communicator.min(longest_steps.data(), longest_steps.size());
  return {Schedule(end_time, breaks, longest_steps, may_miss_jumps), supplies};
}

}  // namespace atwood
