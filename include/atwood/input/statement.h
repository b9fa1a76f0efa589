#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "atwood/input/origin.h"

namespace atwood {

/// One thing that the input says, whatever its syntax.
struct Statement {
  enum class Kind { open, set, include };
  Kind kind;
  std::string place;
  std::vector<std::string> sections;  ///< From the top level down to the one opened or written in.
  std::string key = {};
  std::string value = {};
  bool is_array = false;                 ///< The commas in `value` are known not to be decimal ones.
  std::filesystem::path directory = {};  ///< What a path in `value` is relative to.

  Origin origin() const;
  void refuse_beyond_limits() const;
};

// These two take decoded text. `file` is its name in messages.
std::vector<Statement> parse_prm(const std::string& text, const std::string& file);
std::vector<Statement> parse_json(const std::string& text, const std::string& file);

/// Takes "subsection/key=value".
Statement parse_override(const std::string& text);

}  // namespace atwood
