#include "atwood/input/statement.h"

#include "atwood/base/format.h"
#include "atwood/input/encoding.h"
#include "atwood/input/limits.h"
#include "atwood/input/text.h"

namespace atwood {

Origin Statement::origin() const {
  std::vector<std::string> names = sections;
  if (kind == Kind::set)
    names.push_back(key);
  return {place, join(names, "/")};
}

void Statement::refuse_beyond_limits() const {
  const Origin line{place};
  if (sections.size() > input_limits::nesting)
    line.refuse(concatenate("subsections are nested more than ", input_limits::nesting, " deep"));
  const auto check = [&](const std::string& name) {
    if (trim(name).empty())
      line.refuse("a name is missing");
    if (name.size() > input_limits::name_length)
      line.refuse(
          concatenate("the name ", quote(name), " is longer than ", input_limits::name_length, " bytes"));
  };
  for (const std::string& name : sections)
    check(name);
  if (kind == Kind::set)
    check(key);
}

Statement parse_override(const std::string& text) {
  const std::string line = replace_all(decode(text, {"--set"}), "\n", " ");
  Statement statement{Statement::Kind::set, "--set " + quote(line), {}};
  const std::size_t equals = line.find('=');
  statement.sections = split(line.substr(0, equals), '/');
  if (equals == std::string::npos || statement.sections.empty())
    Origin{statement.place}.refuse("expected \"subsection/key=value\"");
  statement.key = statement.sections.back();
  statement.sections.pop_back();
  statement.value = trim(line.substr(equals + 1));
  statement.directory = std::filesystem::current_path();
  statement.refuse_beyond_limits();
  return statement;
}

}  // namespace atwood
