#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "atwood/input/origin.h"

namespace atwood {

/// The user's named numbers.
class Constants {
 public:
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
};

}  // namespace atwood
