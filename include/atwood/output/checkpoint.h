#pragma once

#include <cmath>
#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "atwood/hho/discretization.h"
#include "atwood/input/section.h"

namespace atwood {

struct CheckpointSettings {
  explicit CheckpointSettings(const Section& root);

  /// Without a signal.
  bool saves_any() const { return steps > 0 || std::isfinite(wall_time); }

  int steps;         ///< Between checkpoints; zero for never.
  double wall_time;  ///< The seconds after which a run saves and stops; infinite if not set.
};

/// All that a run needs to go on.
struct Checkpoint {
  std::map<std::string, double> numbers;  ///< Those of the first rank are saved.
  std::vector<State> states;
};

/// The newest checkpoint of a directory, and the one before it. All calls are collective.
class CheckpointStore {
 public:
  CheckpointStore(std::filesystem::path directory, const Discretization& discretization);

  /// Whenever this is interrupted, the last checkpoint survives.
  void save(const Checkpoint& checkpoint);

  /// Nothing if none was saved. Adds a notice for a damaged one that it passes over. Refuses one of another
  /// mesh or degree, and a directory in which all are damaged.
  std::optional<Checkpoint> load(std::vector<std::string>& notices);

  /// Whether the checkpoint from which a run would resume was made on simplices.
  static bool holds_simplices(const std::filesystem::path& directory, const Communicator& communicator);
  bool has_any() const { return has(newest_) || has(previous_); }
  /// For a fresh run: refuses a directory that has checkpoints.
  void refuse_to_overwrite() const;

 private:
  bool has(const std::filesystem::path& path) const;

  const Discretization& discretization_;
  std::filesystem::path directory_;
  std::filesystem::path newest_ = directory_ / "checkpoint.bin";
  std::filesystem::path previous_ = directory_ / "checkpoint.previous.bin";
  bool newest_is_damaged_ = false;
};

}  // namespace atwood
