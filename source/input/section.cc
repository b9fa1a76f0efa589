#include "atwood/input/section.h"

#include <cmath>
#include <limits>
#include <type_traits>

#include "atwood/base/format.h"
#include "atwood/input/formula.h"
#include "atwood/input/text.h"
#include "atwood/input/tree.h"

namespace atwood {
namespace {

constexpr Section::Range<double> any_real{std::numeric_limits<double>::lowest(),
                                          std::numeric_limits<double>::max()};

template <typename Number>
std::string describe(Section::Range<Number> range) {
  using Limits = std::numeric_limits<Number>;
  const std::string kind = std::is_integral_v<Number> ? "integer" : "number";
  const bool has_lowest = range.lowest > Limits::lowest(), has_highest = range.highest < Limits::max();
  const std::string at_most = has_highest ? concatenate(" of at most ", range.highest) : "";
  if (range.lowest > 0 && range.lowest <= std::numeric_limits<double>::min())
    return "positive " + kind + at_most;
  if (has_lowest && has_highest)
    return concatenate(kind, " from ", range.lowest, " to ", range.highest);
  return kind + (has_lowest ? concatenate(" of at least ", range.lowest) : at_most);
}

template <typename Number>
Number to_number(const std::string& text, Section::Range<Number> range, const Entry& entry,
                 const Tree& tree) {
  const double value = Formula::number(text, tree.constants, entry.origin);
  // An integer such as 0.3 / 0.1 comes with round-off.
  const double rounded = std::is_integral_v<Number> ? std::round(value) : value;
  if (std::abs(value - rounded) > 1e-12 * std::abs(value) || rounded < range.lowest ||
      rounded > range.highest) {
    const std::string result = concatenate(value);
    entry.origin.refuse(concatenate("expected ", std::is_integral_v<Number> ? "an " : "a ", describe(range),
                                    ", not ", quote(text), result == text ? "" : " = " + result));
  }
  return static_cast<Number>(rounded);
}

template <typename Number>
std::vector<Number> to_numbers(Section::Range<Number> range, const Entry& entry, const Tree& tree) {
  std::vector<Number> numbers;
  for (const std::string& item : split(entry.as_used, ','))
    numbers.push_back(to_number(item, range, entry, tree));
  return numbers;
}

std::vector<std::string> components(const std::string& text, char separator, const Entry& entry,
                                    const Tree& tree) {
  std::vector<std::string> items = split(text, separator);
  if (static_cast<int>(items.size()) != tree.dimension)
    entry.origin.refuse(concatenate("expected ", tree.dimension, " components with \"", separator,
                                    "\" between them, but ", quote(text), " has ", items.size(),
                                    decimal_comma_hint(text)));
  return items;
}

Point to_point(const std::string& text, const Entry& entry, const Tree& tree) {
  Point point;
  int axis = 0;
  for (const std::string& component : components(text, ',', entry, tree))
    point[axis++] = to_number(component, any_real, entry, tree);
  return point;
}

std::string fit_to_dimension(const std::string& fallback, char separator, int dimension) {
  std::vector<std::string> items = split(fallback, separator);
  if (!items.empty())
    items.resize(dimension, std::string(items.back()));
  return join(items, {separator, ' '});
}

Expression::Dependence variables(Section::Extra extra) {
  using Extra = Section::Extra;
  return Expression::on_position | Expression::on_time |
         (extra == Extra::normal ? Expression::on_normal : 0) |
         (extra >= Extra::density ? Expression::on_scalars : 0) |
         (extra == Extra::density ? Expression::on_density : 0) |
         (extra >= Extra::fields ? Expression::on_density | Expression::density_yields : 0) |
         (extra >= Extra::flow ? Expression::on_velocity : 0) |
         (extra >= Extra::solution ? Expression::on_pressure : 0);
}

}  // namespace

int Section::dimension() const {
  return tree_->dimension;
}

Section Section::subsection(const std::string& name, const std::string& help) const {
  return {tree_, node_->declare_child(name, Node::Role::fixed, help)};
}

std::vector<Section> Section::named_subsections(const std::string& placeholder,
                                                const std::string& help) const {
  std::vector<Section> sections;
  for (Node& child : node_->children)
    if (child.is_mentioned && child.role != Node::Role::fixed) {
      child.role = Node::Role::named_by_user;
      sections.push_back({tree_, child});
    }
  node_->declare_child("<" + placeholder + ">", Node::Role::placeholder, help);
  return sections;
}

Section Section::placeholder() const {
  for (Node& child : node_->children)
    if (child.role == Node::Role::placeholder)
      return {tree_, child};
  origin().refuse("give each subsection a name of its own, in place of the one in angle brackets");
}

const std::string& Section::name() const {
  return node_->name;
}

const Origin& Section::origin() const {
  return node_->origin;
}

const Origin& Section::origin(const std::string& key) const {
  return node_->entry(key).origin;
}

bool Section::is_set(const std::string& key) const {
  Entry& entry = node_->entry(key);
  entry.presence_matters = true;
  return !entry.value.empty();
}

bool Section::boolean(const std::string& key, const std::string& fallback, const std::string& help) const {
  Entry& entry = node_->entry(key);
  if (contains({"yes", "on"}, canonical(entry.value)))
    entry.value = "true";
  if (contains({"no", "off"}, canonical(entry.value)))
    entry.value = "false";
  return choice<bool>(key, fallback, {{"true", true}, {"false", false}}, help);
}

int Section::integer(const std::string& key, const std::string& fallback, Range<int> range,
                     const std::string& help) const {
  const Entry& entry = declare(key, fallback, describe(range), help);
  return to_number(entry.as_used, range, entry, *tree_);
}

double Section::real(const std::string& key, const std::string& fallback, Range<double> range,
                     const std::string& help) const {
  const Entry& entry = declare(key, fallback, describe(range), help);
  return to_number(entry.as_used, range, entry, *tree_);
}

std::optional<int> Section::optional_integer(const std::string& key, Range<int> range,
                                             const std::string& help) const {
  const Entry& entry = declare(key, "", describe(range), help);
  return entry.value.empty() ? std::nullopt : std::optional(to_number(entry.value, range, entry, *tree_));
}

std::optional<double> Section::optional_real(const std::string& key, Range<double> range,
                                             const std::string& help) const {
  const Entry& entry = declare(key, "", describe(range), help);
  return entry.value.empty() ? std::nullopt : std::optional(to_number(entry.value, range, entry, *tree_));
}

std::vector<int> Section::integers(const std::string& key, const std::string& fallback, Range<int> range,
                                   const std::string& help) const {
  return to_numbers(range, declare(key, fallback, "list; each an " + describe(range), help), *tree_);
}

std::vector<double> Section::reals(const std::string& key, const std::string& fallback,
                                   const std::string& help) const {
  return to_numbers(any_real, declare(key, fallback, "list of numbers", help), *tree_);
}

Point Section::point(const std::string& key, const std::string& fallback, const std::string& help) const {
  const Entry& entry =
      declare(key, fit_to_dimension(fallback, ',', dimension()), "one number per axis", help);
  return entry.as_used.empty() ? Point() : to_point(entry.as_used, entry, *tree_);
}

std::vector<Point> Section::points(const std::string& key, const std::string& help) const {
  const Entry& entry = declare(key, "", "list of points", help);
  std::vector<Point> result;
  for (const std::string& item : split(entry.as_used, ';'))
    result.push_back(to_point(item, entry, *tree_));
  return result;
}

std::map<std::string, double> Section::named_numbers(const std::string& key, const std::string& help) const {
  const Entry& entry = declare(key, "", "list of name = value", help);
  Constants numbers(&tree_->constants);
  numbers.define(unquote(entry.as_used), entry.origin);
  numbers.evaluate();
  return numbers.values();
}

std::string Section::text(const std::string& key, const std::string& fallback,
                          const std::string& help) const {
  const std::string& value = declare(key, fallback, "text", help).as_used;
  const std::string inner = unquote(value);
  const bool is_list_of_quoted_names = inner.size() < value.size() && inner.find(value[0]) != inner.npos;
  return is_list_of_quoted_names ? value : inner;
}

std::filesystem::path Section::input_path(const std::string& key, const std::string& help) const {
  Entry& entry = declare(key, "", "path", help);
  const std::string path = unquote(entry.value);
  entry.as_used = path.empty() ? "" : entry.directory / path;
  return entry.as_used;
}

Expression Section::scalar_field(const std::string& key, const std::string& fallback, const std::string& help,
                                 Extra extra) const {
  const Entry& entry = declare(key, fallback, "scalar field", help);
  const std::vector<std::string> items = split(entry.as_used, ';');
  if (items.size() > 1)
    entry.origin.refuse(
        concatenate("expected 1 component, but ", quote(entry.as_used), " has ", items.size()));
  return {items, variables(extra), tree_->constants, entry.origin};
}

Expression Section::vector_field(const std::string& key, const std::string& fallback, const std::string& help,
                                 Extra extra) const {
  Entry& entry = declare(key, fit_to_dimension(fallback, ';', dimension()), "vector field", help);
  if (entry.is_array)
    entry.as_used = join(split(entry.as_used, ','), "; ");
  return {entry.as_used.empty() ? std::vector<std::string>() : components(entry.as_used, ';', entry, *tree_),
          variables(extra), tree_->constants, entry.origin};
}

std::optional<Expression> Section::uniform_vector(const std::string& key, int n_components,
                                                  const std::string& help) const {
  const Entry& entry = declare(key, "", "list of numbers", help);
  if (entry.as_used.empty())
    return {};
  const std::vector<std::string> items =
      split(entry.as_used, entry.as_used.find(';') != std::string::npos ? ';' : ',');
  if (static_cast<int>(items.size()) != n_components)
    entry.origin.refuse(concatenate("expected ", n_components, n_components == 1 ? " number" : " numbers",
                                    " in ", dimension(), "D, but ", quote(entry.as_used), " has ",
                                    items.size(), decimal_comma_hint(entry.as_used)));
  return Expression(items, Expression::on_time, tree_->constants, entry.origin);
}

void Section::refuse(const std::string& key, const std::string& cause) const {
  node_->entry(key).origin.refuse(cause);
}

Entry& Section::declare(const std::string& key, const std::string& fallback, const std::string& accepts,
                        const std::string& help) const {
  Entry& entry = node_->declare_entry(key);
  entry.fallback = fallback;
  entry.accepts = accepts;
  entry.help = help;
  entry.as_used = entry.value.empty() ? fallback : entry.value;
  return entry;
}

std::optional<std::size_t> Section::choose(const std::string& key, const std::string& fallback,
                                           const std::vector<std::string>& names,
                                           const std::string& help) const {
  Entry& entry = declare(key, fallback, "one of: " + join(names), help);
  if (entry.as_used.empty())
    return {};
  for (std::size_t index = 0; index < names.size(); ++index)
    if (canonical(names[index]) == canonical(unquote(entry.as_used))) {
      entry.as_used = names[index];
      return index;
    }
  entry.origin.refuse(quote(entry.as_used) + " is not " + entry.accepts + suggestion(entry.as_used, names));
}

}  // namespace atwood
