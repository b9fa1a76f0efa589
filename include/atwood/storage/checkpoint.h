#pragma once

#include <cmath>
#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "atwood/input/section.h"
#include "atwood/space/space.h"

namespace atwood {

struct CheckpointSettings {
  explicit CheckpointSettings(const Section& root);

  /// Without a signal.
  bool saves_any() const { return steps > 0 || std::isfinite(wall_time); }

  int steps;         ///< Between checkpoints; zero for never.
  double wall_time;  ///< The seconds after which a run saves and stops; infinite if not set.
};

/// Runs `work`, which must not communicate. If it throws a DamagedCheckpoint on any rank, all throw one that
/// names the file. A ForeignCheckpoint becomes an InputError that starts with `action`.
void read_collectively(const std::filesystem::path& path, const std::string& action,
                       const Communicator& communicator, const std::function<void()>& work);

/// All that a run needs to go on.
struct Checkpoint {
  std::map<std::string, double> numbers;  ///< Those of the first rank are saved.
  std::vector<State> states;
};

/// The newest checkpoint of a directory, and the one before it. All calls are collective.
class CheckpointStore {
 public:
  static constexpr const char* newest_name = "checkpoint.bin";

  CheckpointStore(std::filesystem::path directory, const Communicator& communicator);

  /// Whenever this is interrupted, the last checkpoint survives. The new one is read back before the one
  /// before the last is dropped.
  void save(const Space& space, const Checkpoint& checkpoint);

  /// Nothing if none was saved. Adds a notice for a damaged one that it passes over. Refuses one of another
  /// mesh or degree, and a directory in which all are damaged.
  std::optional<Checkpoint> load(const Space& space, std::vector<std::string>& notices);

  /// The same in parts, for a caller who needs the mesh first: hands the newest file to `read`, and the one
  /// before if that throws a DamagedCheckpoint.
  void read_newest(const std::function<void(const std::filesystem::path&)>& read,
                   std::vector<std::string>& notices);
  static Checkpoint read(const std::filesystem::path& path, const Space& space);

  /// That of the cells of the checkpoint from which a run would resume, if they are straight.
  std::optional<Shape> straight_shape() const;
  bool has_any() const { return has(newest_) || has(previous_); }
  /// For a fresh run: refuses a directory that has checkpoints.
  void refuse_to_overwrite() const;

 private:
  bool has(const std::filesystem::path& path) const;

  Communicator communicator_;
  std::filesystem::path directory_;
  std::filesystem::path newest_ = directory_ / newest_name;
  std::filesystem::path previous_ = directory_ / "checkpoint.previous.bin";
  bool newest_is_damaged_ = false;
};

}  // namespace atwood
