#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "atwood/base/communicator.h"
#include "atwood/input/section.h"

namespace atwood {

class Loader;

/// The input of a case. Construct all settings from root(), call refuse_unknown(), and only then check keys
/// against each other, so that a misspelt key is not reported as a missing one.
class Parameters {
 public:
  /// Nothing is set.
  Parameters();
  /// Collective. The overrides read "subsection/key=value" and apply last, in order.
  static Parameters read(const std::filesystem::path& path, const std::vector<std::string>& overrides,
                         const Communicator& communicator);
  /// Paths are relative to the working directory.
  static Parameters from_text(const std::string& text, const std::vector<std::string>& overrides = {});

  Section root() const;

  /// Refuses a key or subsection that nothing has declared.
  void refuse_unknown() const;

  /// Every declared key with its value as used. It reads back to the same case from any directory.
  /// `edits` replace the values of keys such as "fluid/viscosity"; nothing stands for a C++ function.
  std::string as_prm(bool with_help,
                     const std::map<std::string, std::optional<std::string>>& edits = {}) const;
  /// The reference: every declared key with its default.
  std::string as_markdown() const;

 private:
  Parameters(const std::string& name, const Loader& loader, const std::vector<std::string>& overrides);
  /// Makes the tables and the scalars known to all formulas.
  void define_names(const Loader& loader);

  std::shared_ptr<Tree> tree_;
};

}  // namespace atwood
