#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "atwood/input/origin.h"

namespace atwood {

class LookupTable;

/// The user's named numbers, and with them the other names that a case adds to its formulas.
class Constants {
 public:
  struct OtherNames {
    std::vector<std::string> scalars;
    std::map<std::string, std::shared_ptr<const LookupTable>> tables;
  };

  /// The definitions may use the `outer` constants, and hide those of the same name.
  explicit Constants(const Constants* outer = nullptr) : outer_(outer) {}

  /// Takes "name = expression, ...". Known names keep their position, and new ones go last. An empty list
  /// removes them all.
  void define(const std::string& list, const Origin& origin);
  /// Computes the values, once all are defined.
  void evaluate();

  std::optional<double> use(const std::string& name) const;
  /// Those that may be used.
  std::vector<std::string> names() const;
  /// Without the outer ones.
  std::map<std::string, double> values() const;
  /// As `define` takes it.
  std::string as_list() const;

  bool has(const std::string& name) const;
  OtherNames& other_names() { return other_names_; }
  const OtherNames& other_names() const { return outer_ != nullptr ? outer_->other_names() : other_names_; }

  /// Refuses a constant that was meant to replace an earlier one: it has no use, and either nearly that name
  /// or comes from the command line.
  void refuse_misspelt() const;

 private:
  struct Constant {
    std::string name;
    std::string text;
    Origin origin;
    std::optional<double> value = {};
    bool is_suspect = false;
    std::string suggestion = {};
    mutable bool is_used = false;
  };

  static Constant parse(const std::string& definition, const std::string& list, const Origin& origin);

  const Constants* outer_;
  std::vector<Constant> constants_;
  OtherNames other_names_;
};

}  // namespace atwood
