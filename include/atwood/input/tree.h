#pragma once

#include <filesystem>
#include <list>
#include <string>

#include "atwood/input/constants.h"
#include "atwood/input/statement.h"

namespace atwood {

/// A key: what the user gave and what the program declared, either of which may be missing.
struct Entry {
  std::string name;
  std::string canonical_name;
  Origin origin;

  bool is_mentioned = false;  ///< By the user, if only to unset it.
  std::string value;          ///< Empty if not set.
  bool is_array = false;
  std::filesystem::path directory;

  bool is_declared = false;
  std::string fallback;
  std::string accepts;  ///< Such as "integer from 0 to 8".
  std::string help;

  std::string as_used;            ///< What reads back to the same result from any directory.
  bool presence_matters = false;  ///< Setting it to its default is not the same as leaving it out.
};

/// A subsection. Its lists keep addresses stable, and end with what is declared, in that order.
struct Node {
  enum class Role { undeclared, fixed, named_by_user, placeholder };

  std::string name;
  std::string canonical_name;
  Origin origin;
  bool is_mentioned = false;
  Role role = Role::undeclared;
  std::string help;
  std::list<Entry> entries;
  std::list<Node> children;

  // These add what is missing.
  Entry& entry(const std::string& key);
  Node& child(const std::string& child_name);
  Entry& declare_entry(const std::string& key);
  Node& declare_child(const std::string& child_name, Role child_role, const std::string& child_help);
};

/// What Parameters and its Sections share.
struct Tree {
  Node root;
  Constants constants;
  int dimension = 2;

  void apply(const Statement& statement);
};

}  // namespace atwood
