#pragma once

#include <filesystem>
#include <ostream>

#include "atwood/base/communicator.h"

namespace atwood {

/// Keeps other runs out of an output directory. The system holds the lock for the first rank, so it ends with
/// that process however that ends. All calls are collective, and throw an InputError if another run has it.
class DirectoryLock {
 public:
  /// Makes the directory.
  DirectoryLock(const std::filesystem::path& directory, const Communicator& communicator);
  ~DirectoryLock();
  DirectoryLock(const DirectoryLock&) = delete;
  DirectoryLock& operator=(const DirectoryLock&) = delete;

  /// Writes nothing.
  static void refuse_if_taken(const std::filesystem::path& directory, const Communicator& communicator);

  /// On the first rank, gives a notice if the file system has no locks.
  void warn_if_unsupported(std::ostream& log) const;

 private:
  void take();

  std::filesystem::path path_;
  int descriptor_ = -1;
  bool is_unsupported_ = false;
};

}  // namespace atwood
