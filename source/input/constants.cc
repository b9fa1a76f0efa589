#include "atwood/input/constants.h"

#include <algorithm>

#include "atwood/base/format.h"
#include "atwood/input/formula.h"
#include "atwood/input/limits.h"
#include "atwood/input/text.h"

namespace atwood {

Constants::Constant Constants::parse(const std::string& definition, const std::string& list,
                                     const Origin& origin) {
  const std::size_t equals = definition.find('=');
  if (equals == std::string::npos)
    origin.refuse("expected \"name = value\", not " + quote(definition) + decimal_comma_hint(list));
  const std::string name = trim(definition.substr(0, equals));
  if (!Formula::is_free_name(name))
    origin.refuse(
        quote(name) +
        " cannot name a constant: start with a letter, go on with letters, digits and \"_\", and avoid "
        "x, y, z, t, pi and the functions");
  return {name, trim(definition.substr(equals + 1)), {origin.place, origin.key + "/" + name}};
}

void Constants::define(const std::string& list, const Origin& origin) {
  if (list.empty())
    constants_.clear();
  std::vector<std::string> earlier_names, listed_names;
  for (const Constant& constant : constants_)
    earlier_names.push_back(constant.name);

  for (const std::string& definition : split(list, ',')) {
    Constant constant = parse(definition, list, origin);
    if (contains(listed_names, constant.name))
      constant.origin.refuse("defined twice");
    listed_names.push_back(constant.name);

    const auto earlier = std::find(earlier_names.begin(), earlier_names.end(), constant.name);
    if (earlier != earlier_names.end()) {
      Constant& known = constants_[earlier - earlier_names.begin()];
      known.text = constant.text;
      known.origin = constant.origin;
    } else {
      constant.suggestion = suggestion(constant.name, earlier_names);
      constant.is_suspect = !constant.suggestion.empty() || origin.is_on_command_line();
      constants_.push_back(constant);
    }
    if (constants_.size() > input_limits::constants)
      origin.refuse(concatenate("more than ", input_limits::constants, " constants"));
  }
}

void Constants::evaluate() {
  for (Constant& constant : constants_)
    constant.value = Formula::number(constant.text, *this, constant.origin);
}

std::optional<double> Constants::use(const std::string& name) const {
  for (const Constant& constant : constants_)
    if (constant.name == name && constant.value) {
      constant.is_used = true;
      return constant.value;
    }
  return outer_ != nullptr ? outer_->use(name) : std::nullopt;
}

bool Constants::has(const std::string& name) const {
  return std::any_of(constants_.begin(), constants_.end(),
                     [&](const Constant& constant) { return constant.name == name; });
}

std::vector<std::string> Constants::names() const {
  std::vector<std::string> result = outer_ != nullptr ? outer_->names() : std::vector<std::string>();
  for (const Constant& constant : constants_)
    if (constant.value)
      result.push_back(constant.name);
  return result;
}

std::map<std::string, double> Constants::values() const {
  std::map<std::string, double> result;
  for (const Constant& constant : constants_)
    result[constant.name] = constant.value.value();
  return result;
}

std::string Constants::as_list() const {
  std::vector<std::string> definitions;
  for (const Constant& constant : constants_)
    definitions.push_back(constant.name + " = " + constant.text);
  return join(definitions);
}

void Constants::refuse_misspelt() const {
  for (const Constant& constant : constants_)
    if (constant.is_suspect && !constant.is_used)
      constant.origin.refuse("nothing uses this new constant" + constant.suggestion);
}

}  // namespace atwood
