#pragma once

#include <cstdint>
#include <filesystem>
#include <string_view>

#include "atwood/base/communicator.h"

namespace atwood {

/// A file that all ranks write, through MPI-IO: on NFS, their own writes into one file may undo each other.
/// Every failure is an InputError.
class SharedFile {
 public:
  /// Empties the file. Collective.
  SharedFile(std::filesystem::path path, const Communicator& communicator);
  /// Collective.
  ~SharedFile();
  SharedFile(const SharedFile&) = delete;
  SharedFile& operator=(const SharedFile&) = delete;

  /// Does not communicate.
  void write(std::int64_t offset, std::string_view bytes);
  /// Waits until the disk has it all. Collective.
  void close();

 private:
  void check(int code) const;

  std::filesystem::path path_;
  Communicator communicator_;
  MPI_File file_ = MPI_FILE_NULL;
};

}  // namespace atwood
