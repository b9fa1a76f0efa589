#pragma once

#include <cerrno>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "atwood/base/format.h"

namespace atwood {

// Nothing here communicates. Every failure is an InputError that gives the path and the system's reason.

[[noreturn]] void fail_on_file(const char* action, const std::filesystem::path& path, int code = errno);

/// An open file, without a buffer.
class File {
 public:
  /// `create` empties the file, and `update` needs one that exists.
  enum class Mode { read, create, update };

  File(std::filesystem::path path, Mode mode);
  ~File();
  File(const File&) = delete;
  File& operator=(const File&) = delete;

  std::int64_t size() const;
  void read(std::int64_t offset, void* target, std::size_t n_bytes) const;
  void write(std::int64_t offset, const void* source, std::size_t n_bytes);
  void truncate(std::int64_t size);
  /// Waits until the disk has it all.
  void sync();
  /// To be called after writing: NFS and quotas report their errors here, and the destructor cannot.
  void close();

 private:
  std::filesystem::path path_;
  int descriptor_;
};

/// Waits until the disk has a file, or the names in a directory.
void sync_file(const std::filesystem::path& path);
bool file_exists(const std::filesystem::path& path);
/// The regular files.
std::vector<std::filesystem::path> list_files(const std::filesystem::path& directory);
void make_directory(const std::filesystem::path& path);
/// Does nothing if there is no such file.
void remove_file(const std::filesystem::path& path);
void rename_file(const std::filesystem::path& from, const std::filesystem::path& to);

/// Where a file is written until it is complete.
std::filesystem::path partial_path(std::filesystem::path path);
/// A reader, or a run that is resumed after a kill, finds either the old contents or the new.
void write_atomically(const std::filesystem::path& path, std::string_view contents);
void write_atomically(const std::filesystem::path& path, const std::function<void(File&)>& write);

}  // namespace atwood
