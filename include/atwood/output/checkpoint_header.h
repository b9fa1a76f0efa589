#pragma once

#include <map>
#include <stdexcept>
#include <string>

#include "atwood/hho/discretization.h"
#include "atwood/output/file.h"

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

/// The start of a checkpoint file; doc/checkpoints.md has the format. Nothing here communicates.
struct CheckpointHeader {
  static CheckpointHeader make(const Discretization& discretization, std::int64_t n_states,
                               const std::map<std::string, double>& numbers);
  /// Throws a DamagedCheckpoint or a ForeignCheckpoint.
  static CheckpointHeader read(const File& file, const Discretization& discretization);

  /// Throws a DamagedCheckpoint.
  static Shape read_shape(const File& file);

  std::string bytes;
  std::int64_t n_states;
  std::map<std::string, double> numbers;
};

}  // namespace atwood
