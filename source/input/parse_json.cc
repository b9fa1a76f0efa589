#include <algorithm>
#include "atwood/base/format.h"
#include "atwood/input/json.h"
#include "atwood/input/statement.h"
#include "atwood/input/text.h"

namespace atwood {
namespace {

/// deal.II writes "end time" as "end_20time". Other codes are left alone, as in a boundary "wall_21".
std::string demangle(std::string name) {
  const std::string last = name.empty() ? "" : name.substr(name.size() - 1);
  name.resize(name.size() - last.size());
  for (const auto& [code, character] : {std::pair{"_20", " "}, {"_2d", "-"}, {"_2e", "."}, {"_5f", "_"}})
    name = replace_all(name, code, character);
  return name + last;
}

/// deal.II writes a key as an object that holds its value and its description.
const Json& without_description(const Json& json) {
  const Json* value = &json;
  for (const Json& item : json.items) {
    if (item.name == "value" && item.kind != Json::Kind::object)
      value = &item;
    else if (!contains({"default_value", "documentation", "pattern", "pattern_description", "actions"},
                       item.name))
      return json;
  }
  return *value;
}

/// An array becomes a list with commas, and an array of arrays a list of those with semicolons.
std::string as_text(const Json& json, const Origin& origin) {
  if (json.kind == Json::Kind::scalar)
    return json.text;
  if (json.kind == Json::Kind::object)
    origin.refuse("an array may not hold an object");
  std::vector<std::string> items;
  for (const Json& item : json.items) {
    items.push_back(as_text(item, origin));
    if (item.kind == Json::Kind::scalar && split(item.text, ',').size() != 1)
      origin.refuse(quote(item.text) + " is not one item of an array" + decimal_comma_hint(item.text));
  }
  return join(items, !items.empty() && json.items[0].kind == Json::Kind::array ? "; " : ", ");
}

void add_members(const Json& object, const std::vector<std::string>& sections, const std::string& file,
                 std::vector<Statement>& statements) {
  // A scalar's condition on a boundary has a key "value" too. Beside plain keys, that is what is meant.
  const bool is_plain = sections.size() >= 2 &&
                        std::any_of(object.items.begin(), object.items.end(),
                                    [](const Json& member) { return member.kind != Json::Kind::object; });
  for (const Json& member : object.items) {
    const Json& value = is_plain && member.items.size() == 1 ? member : without_description(member);
    Statement statement{Statement::Kind::set, concatenate(file, ":", member.line), sections};
    if (value.kind == Json::Kind::object) {
      statement.kind = Statement::Kind::open;
      statement.sections.push_back(demangle(member.name));
    } else {
      statement.key = demangle(member.name);
      statement.value = as_text(value, statement.origin());
      statement.is_array = value.kind == Json::Kind::array;
    }
    statement.refuse_beyond_limits();
    statements.push_back(statement);
    if (statement.kind == Statement::Kind::open)
      add_members(value, statement.sections, file, statements);
  }
}

}  // namespace

std::vector<Statement> parse_json(const std::string& text, const std::string& file) {
  std::vector<Statement> statements;
  add_members(Json::parse(text, file), {}, file, statements);
  return statements;
}

}  // namespace atwood
