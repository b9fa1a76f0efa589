#pragma once

#include <filesystem>
#include <string>

namespace atwood {

/// A new private folder, removed with this object.
class TemporaryFolder {
 public:
  TemporaryFolder();
  ~TemporaryFolder();
  TemporaryFolder(const TemporaryFolder&) = delete;
  TemporaryFolder& operator=(const TemporaryFolder&) = delete;

  const std::filesystem::path& path() const { return path_; }
  /// Returns the path of the new file.
  std::filesystem::path write(const std::string& name, const std::string& contents) const;

 private:
  std::filesystem::path path_;
};

/// Throws an InputError if it cannot.
void write_temporary_file(const std::filesystem::path& path, const std::string& contents);

}  // namespace atwood
