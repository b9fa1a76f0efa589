#pragma once

#include <filesystem>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "atwood/input/expression.h"

namespace atwood {

struct Entry;
struct Node;
struct Tree;

/// A subsection of the parameters. Each call declares a key, with its default and its help, and returns the
/// value, so that a key is written once, in the settings of the class that uses it. Defaults are text, as a
/// user would type them. An empty default means "not set".
class Section {
 public:
  /// Both ends are allowed.
  template <typename Number>
  struct Range {
    Number lowest, highest;
  };
  /// What an expression may use besides `x y z t`, `pi` and the constants.
  enum class Extra {
    none,
    normal,
    density,  ///< With the scalars, as are all that follow.
    scalars,
    fields,    ///< The density too, unless a constant hides it.
    flow,      ///< The velocity too.
    solution,  ///< The pressure too.
  };

  /// The top-level `dimension`.
  int dimension() const;

  Section subsection(const std::string& name, const std::string& help) const;
  /// The subsections that the user opened here, under names of their own choice. `placeholder` stands for
  /// them in the reference.
  std::vector<Section> named_subsections(const std::string& placeholder, const std::string& help) const;
  /// Stands for the named subsections in the reference, which lists the keys that are declared on it.
  Section placeholder() const;
  const std::string& name() const;
  /// Where it was first opened.
  const Origin& origin() const;

  /// Where a key was set.
  const Origin& origin(const std::string& key) const;
  bool is_set(const std::string& key) const;
  bool boolean(const std::string& key, const std::string& fallback, const std::string& help) const;
  int integer(const std::string& key, const std::string& fallback, Range<int> range,
              const std::string& help) const;
  double real(const std::string& key, const std::string& fallback, Range<double> range,
              const std::string& help) const;
  std::optional<int> optional_integer(const std::string& key, Range<int> range,
                                      const std::string& help) const;
  std::optional<double> optional_real(const std::string& key, Range<double> range,
                                      const std::string& help) const;
  /// Comma-separated, any number of them.
  std::vector<int> integers(const std::string& key, const std::string& fallback, Range<int> range,
                            const std::string& help) const;
  std::vector<double> reals(const std::string& key, const std::string& fallback,
                            const std::string& help) const;
  /// `dimension` comma-separated numbers. Not set gives the origin. The default is cut to the dimension, or
  /// its last component is repeated; so is that of a vector field.
  Point point(const std::string& key, const std::string& fallback, const std::string& help) const;
  /// Points with `;` between them.
  std::vector<Point> points(const std::string& key, const std::string& help) const;
  /// "name = expression, ...". Each may use the constants and those before it.
  std::map<std::string, double> named_numbers(const std::string& key, const std::string& help) const;
  std::string text(const std::string& key, const std::string& fallback, const std::string& help) const;
  /// Relative to the file that names it. Empty if not set.
  std::filesystem::path input_path(const std::string& key, const std::string& help) const;
  /// Not set gives `Value{}`.
  template <typename Value>
  Value choice(const std::string& key, const std::string& fallback,
               const std::vector<std::pair<std::string, Value>>& options, const std::string& help) const {
    std::vector<std::string> names;
    for (const auto& option : options)
      names.push_back(option.first);
    const auto index = choose(key, fallback, names, help);
    return index ? options[*index].second : Value{};
  }
  /// Not set gives zero.
  Expression scalar_field(const std::string& key, const std::string& fallback, const std::string& help,
                          Extra extra = Extra::none) const;
  Expression vector_field(const std::string& key, const std::string& fallback, const std::string& help,
                          Extra extra = Extra::none) const;
  /// `n_components` with `,` or `;` between them, which may depend on t. Not set gives nothing.
  std::optional<Expression> uniform_vector(const std::string& key, int n_components,
                                           const std::string& help) const;

  /// Throws an InputError that names the file, the line and the key.
  [[noreturn]] void refuse(const std::string& key, const std::string& cause) const;

 private:
  friend class Parameters;
  Section(std::shared_ptr<Tree> tree, Node& node) : tree_(std::move(tree)), node_(&node) {}

  Entry& declare(const std::string& key, const std::string& fallback, const std::string& accepts,
                 const std::string& help) const;
  std::optional<std::size_t> choose(const std::string& key, const std::string& fallback,
                                    const std::vector<std::string>& names, const std::string& help) const;

  std::shared_ptr<Tree> tree_;
  Node* node_;
};

}  // namespace atwood
