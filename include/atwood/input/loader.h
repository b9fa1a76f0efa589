#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "atwood/base/communicator.h"
#include "atwood/input/statement.h"

namespace atwood {

/// Gathers the statements of a case in the order in which they apply: a file's includes, then its own.
class Loader {
 public:
  /// With a communicator, only its root reads files, and the calls are collective.
  explicit Loader(std::optional<Communicator> communicator = {}) : communicator_(communicator) {}

  void load_file(const std::filesystem::path& path);
  void load_text(const std::string& text, const std::string& name);
  /// The bytes of a file that a key names.
  std::string read_table(const std::filesystem::path& path, const Origin& request) const;

  const std::vector<Statement>& statements() const { return statements_; }

 private:
  struct File {
    std::filesystem::path path;  ///< As the user would write it.
    std::string directory;       ///< Absolute.
    std::string identity;        ///< The same for every path to this file.
    std::string bytes;
  };

  File fetch(const std::filesystem::path& path, const Origin& request, std::size_t limit) const;
  void load(const File& file, const std::vector<std::string>& sections);
  void include(const Statement& statement, const File& parent);

  std::optional<Communicator> communicator_;
  std::vector<Statement> statements_;
  std::vector<const File*> open_files_;
  std::size_t n_files_ = 0;
};

}  // namespace atwood
