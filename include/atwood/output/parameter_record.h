#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace atwood {

/// The parameters.prm of an output directory. For one rank.
class ParameterRecord {
 public:
  explicit ParameterRecord(const std::filesystem::path& directory) : path_(directory / "parameters.prm") {}

  /// Refuses a file of that name that no run has written: it is the user's, and may be the input.
  void refuse_foreign_file() const;
  /// The keys, as "subsection/key", whose values differ from the recorded ones. None if there is no record.
  std::vector<std::string> changed_keys(const std::string& parameters) const;
  /// The names of the recorded lines.
  std::vector<std::string> lines() const;
  void write(const std::string& parameters) const;

  const std::filesystem::path& path() const { return path_; }

 private:
  std::string read() const;

  std::filesystem::path path_;
};

}  // namespace atwood
