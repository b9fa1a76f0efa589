#include "atwood/adapt/planner.h"

#include <cmath>

#include "atwood/adapt/indicator.h"
#include "atwood/adapt/look_ahead.h"

namespace atwood {
namespace {

// A change of mesh costs Jacobians and the predictor's history. These were the quickest on the
// Rayleigh-Taylor benchmarks.

/// In tolerances: the error at which a change cannot wait, and that up to which a family is joined.
constexpr double urgent_error = 2;
constexpr double harmless_error = 0.5;
/// A new mesh is made to last this many steps.
constexpr double steps_ahead = 2.5;
/// Joining cells alone is worth a change if it leaves less than this share of them.
constexpr double worthwhile_share = 0.8;

/// The cells' errors, in tolerances.
struct Errors {
  /// The levels at which no error exceeds this one.
  std::vector<int> levels(const Mesh& mesh, double allowed) const {
    std::vector<int> result;
    for (std::size_t c = 0; c < own.size(); ++c)
      result.push_back(own[c] > allowed       ? std::min(mesh.cells()[c].level + 1, mesh.adaptive_levels())
                       : coarser[c] > allowed ? mesh.cells()[c].level
                                              : 0);
    return result;
  }

  std::vector<double> own, coarser;
};

void raise_to(const std::vector<int>& least, std::vector<int>& levels) {
  for (std::size_t c = 0; c < levels.size(); ++c)
    levels[c] = std::max(levels[c], least[c]);
}

bool refines(const Mesh& mesh, const std::vector<int>& levels, int finest) {
  bool any = false;
  for (std::size_t c = 0; c < levels.size(); ++c)
    any |= std::min(levels[c], finest) > mesh.cells()[c].level;
  return mesh.communicator().any(any);
}

/// Leaves a level below a cell's own only where its whole family can be joined.
void keep_families(const Mesh& mesh, std::vector<int>& levels) {
  std::vector<int> result = levels;
  for (std::size_t c = 0; c < levels.size(); ++c)
    result[c] = std::max(levels[c], mesh.cells()[c].level);
  for (const std::vector<int>& family : whole_families(mesh))
    if (std::all_of(family.begin(), family.end(), [&](int c) { return levels[c] < mesh.cells()[c].level; }))
      for (const int c : family)
        --result[c];
  levels = std::move(result);
}

}  // namespace

Planner::Planner(const AdaptivitySettings& settings, const Element& element)
    : settings_(settings), families_(element), data_(element) {}

std::optional<Planner::Plan> Planner::plan(const Space& space, const Model& model, const Problem& problem,
                                           const State& state, const Outlook& outlook, int finest) {
  const Mesh& mesh = space.mesh();
  const PerField scales = error_scales(space, model, outlook.gains, state);
  const PerField units = settings_.tolerance * scales;
  std::vector<int> for_data = data_.levels(space, problem, outlook, scales, settings_.tolerance);
  raise_to(data_.region_levels(mesh, settings_.region, outlook), for_data);

  const bool is_step = outlook.occasion == Outlook::Occasion::step;
  Errors errors{cell_errors(space, state, units), {}};
  errors.coarser = is_step ? coarser_errors(space, families_, state, units, errors.own)
                           : std::vector<double>(errors.own.size(), 2);

  Plan result{errors.levels(mesh, 1), refines(mesh, for_data, finest)};
  spread_downstream(space, state, steps_ahead * outlook.step, result.levels);
  raise_to(for_data, result.levels);
  for (std::size_t c = 0; c < result.levels.size(); ++c) {
    const int level = mesh.cells()[c].level;
    const int wanted = std::max(result.levels[c], errors.coarser[c] > harmless_error ? level : 0);
    result.levels[c] = std::min({wanted, std::max(finest, level), mesh.adaptive_levels()});
  }
  keep_families(mesh, result.levels);
  grade(mesh, result.levels);
  keep_families(mesh, result.levels);

  std::vector<int> urgent = errors.levels(mesh, is_step ? urgent_error : 1);
  spread_downstream(space, state, outlook.step, urgent);
  result.only_joins = !result.is_for_data && !refines(mesh, urgent, finest);
  if (result.only_joins && surplus_ * count_cells(mesh, result.levels) >=
                               worthwhile_share * static_cast<double>(mesh.n_global_cells()))
    return {};
  return result;
}

double count_cells(const Mesh& mesh, const std::vector<int>& levels) {
  double count = 0;
  for (std::size_t c = 0; c < levels.size(); ++c)
    count += std::ldexp(1., mesh.dimension() * (levels[c] - mesh.cells()[c].level));
  return mesh.communicator().sum(count);
}

}  // namespace atwood
