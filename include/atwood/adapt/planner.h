#pragma once

#include <optional>
#include <vector>

#include "atwood/adapt/data_resolution.h"
#include "atwood/adapt/families.h"
#include "atwood/mesh/adaptivity_settings.h"
#include "atwood/model/model.h"

namespace atwood {

/// Decides when the mesh changes, and to what. It outlives the meshes.
class Planner {
 public:
  struct Plan {
    std::vector<int> levels;  ///< For each cell.
    /// Whether the data have asked for finer cells. They may ask again at once, as the solution cannot.
    bool is_for_data;
    bool only_joins = false;
  };

  /// Keeps references to the arguments.
  Planner(const AdaptivitySettings& settings, const Element& element);

  /// Nothing while the mesh will do. No cell is taken beyond `finest`. Only before a step are cells joined.
  /// Collective.
  std::optional<Plan> plan(const Space& space, const Model& model, const Problem& problem, const State& state,
                           const Outlook& outlook, int finest);
  /// Learns how many of a plan's joins the forest has refused, so that the like are not tried at every step.
  void note_joins(double n_planned, double n_cells) { surplus_ = std::max(1., n_cells / n_planned); }
  const Families& families() const { return families_; }

 private:
  const AdaptivitySettings& settings_;
  Families families_;
  DataResolution data_;
  double surplus_ = 1;
};

/// About the number of cells that these levels would give. Collective.
double count_cells(const Mesh& mesh, const std::vector<int>& levels);

}  // namespace atwood
