#include "atwood/mesh/geo_text.h"

#include <algorithm>
#include <array>
#include <cctype>
#include <iomanip>
#include <limits>
#include <set>

#include "atwood/base/error.h"
#include "atwood/base/format.h"
#include "atwood/input/text.h"

namespace atwood {
namespace {

/// Those outside comments and strings.
std::set<std::string> words_of(const std::string& script) {
  constexpr std::array<std::array<std::string_view, 2>, 4> brackets{
      {{"//", "\n"}, {"/*", "*/"}, {"\"", "\""}, {"'", "'"}}};
  std::set<std::string> words;
  std::string word;
  for (std::size_t i = 0; i < script.size(); ++i) {
    if (std::isalnum(static_cast<unsigned char>(script[i])) != 0 || script[i] == '_') {
      word += script[i];
      continue;
    }
    words.insert(word);
    word.clear();
    for (const auto& [opening, closing] : brackets)
      if (script.compare(i, opening.size(), opening) == 0) {
        i = std::min(script.find(closing, i + opening.size()), script.size()) + closing.size() - 1;
        break;
      }
  }
  words.insert(word);
  return words;
}

std::string all_digits(double value) {
  return concatenate(std::setprecision(std::numeric_limits<double>::max_digits10), value);
}

}  // namespace

void check_script(const GmshFile& file, const std::string& script) {
  const std::set<std::string> words = words_of(script);
  if (words.count("Exit") > 0)
    throw InputError("the script's \"Exit\" would end this program; remove it");
  if (words.count("Include") + words.count("Merge") > 0)
    return;
  for (const auto& [name, value] : file.constants)
    if (words.count(name) == 0)
      throw InputError("the script does not use the constant " + quote(name));
}

std::string constants_script(const GmshFile& file) {
  std::string script = "// Constants\n";
  for (const auto& [name, value] : file.constants)
    script += concatenate(name, " = ", all_digits(value), ";\n");
  return script;
}

std::string constants_check_script(const GmshFile& file) {
  std::string script = "// Checks\n";
  for (const auto& [name, value] : file.constants) {
    const std::string error =
        concatenate("Error(\"the script overrides the constant ", name,
                    "; declare it with DefineConstant, and do not change or delete it\");");
    script += concatenate("If (!Exists(", name, ")) ", error, " EndIf\nIf (Exists(", name, ")) If (", name,
                          " != ", all_digits(value), ") ", error, " EndIf\nEndIf\n");
  }
  return script;
}

}  // namespace atwood
