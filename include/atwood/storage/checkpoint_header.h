#pragma once

#include <map>
#include <stdexcept>
#include <string>

#include "atwood/space/space.h"
#include "atwood/storage/file.h"

namespace atwood {

/// A checkpoint that is not as it was written. An older one may still serve.
class DamagedCheckpoint : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A sound checkpoint that does not fit this run.
class ForeignCheckpoint : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The start of a checkpoint file, of any version; doc/checkpoints.md has the formats. Nothing here
/// communicates.
struct CheckpointHeader {
  static constexpr std::int64_t newest_version = 2;

  static CheckpointHeader make(const Space& space, std::int64_t n_states,
                               const std::map<std::string, double>& numbers);
  /// Throws a DamagedCheckpoint, or a ForeignCheckpoint for a later version.
  static CheckpointHeader read(const File& file);
  /// Throws a ForeignCheckpoint unless the states are of this space's kind.
  void require_fit(const Space& space) const;

  std::string bytes;
  std::int64_t version = newest_version;
  Shape shape;
  std::int64_t n_cells = 0;
  std::int64_t n_base_cells = 0;  ///< Without the adaptive levels.
  int degree = 0;
  std::int64_t n_states = 0;
  std::map<std::string, double> numbers;
  std::vector<std::string> fields{"density"};  ///< The transported ones.
  std::vector<std::string> boundaries;
  int geometry_degree = 1;  ///< Above 1, the records have the nodes of a CurvedMap.
};

}  // namespace atwood
