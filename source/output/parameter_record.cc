#include "atwood/output/parameter_record.h"

#include <array>
#include <map>

#include "atwood/base/error.h"
#include "atwood/input/statement.h"
#include "atwood/storage/file.h"

namespace atwood {
namespace {

constexpr std::string_view heading =
    "# The parameters as used. Each run into this directory replaces this file.\n";

}  // namespace

void ParameterRecord::refuse_foreign_file() const {
  if (const std::string text = read(); !text.empty() && text.rfind(heading, 0) != 0)
    throw InputError(
        '"' + path_.string() +
        "\" would be replaced by the record of this run; rename it, or choose another output/directory");
}

std::vector<std::string> ParameterRecord::changed_keys(const std::string& parameters) const {
  const std::array<std::string, 2> texts{read(), parameters};
  if (texts[0].empty())
    return {};
  std::map<std::string, std::array<std::string, 2>> values;
  for (std::size_t i = 0; i < texts.size(); ++i)
    for (const Statement& statement : parse_prm(texts[i], path_))
      if (statement.kind == Statement::Kind::set)
        values[statement.origin().key][i] = statement.value;
  // Version 0.1 wrote this default out.
  for (std::string& value : values["solver/tolerance"])
    value = value.empty() ? "1e-8" : value;
  std::vector<std::string> keys;
  for (const auto& [key, both] : values)
    if (both[0] != both[1])
      keys.push_back(key);
  return keys;
}

std::vector<std::string> ParameterRecord::lines() const {
  std::vector<std::string> names;
  for (const Statement& statement : parse_prm(read(), path_))
    if (const std::vector<std::string>& path = statement.sections; statement.kind == Statement::Kind::open &&
                                                                   path.size() == 3 && path[0] == "output" &&
                                                                   path[1] == "lines")
      names.push_back(path[2]);
  return names;
}

void ParameterRecord::write(const std::string& parameters) const {
  write_atomically(path_, std::string(heading) + parameters);
}

std::string ParameterRecord::read() const {
  if (!file_exists(path_))
    return "";
  const File file(path_, File::Mode::read);
  std::string text(file.size(), ' ');
  file.read(0, text.data(), text.size());
  return text;
}

}  // namespace atwood
