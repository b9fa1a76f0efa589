#include <cctype>
#include <sstream>

#include "atwood/base/format.h"
#include "atwood/input/limits.h"
#include "atwood/input/statement.h"
#include "atwood/input/text.h"

namespace atwood {
namespace {

struct Line {
  std::string text;
  std::string place;
};

std::string without_comment(const std::string& line) {
  std::size_t hash = line.find('#');
  while (hash != std::string::npos && hash > 0 && line[hash - 1] == '\\')
    hash = line.find('#', hash + 1);
  return trim(replace_all(line.substr(0, hash), "\\#", "#"));
}

bool is_statement(const std::string& line) {
  const std::size_t name = line.find_first_not_of(' ', line.find(' '));
  const bool has_name =
      name != std::string::npos && std::isalpha(static_cast<unsigned char>(line[name])) != 0;
  const std::string keyword = canonical(line.substr(0, line.find(' ')));
  return has_name && (keyword == "set" || keyword == "subsection");
}

/// The lines that say something, each joined with its continuations.
std::vector<Line> logical_lines(const std::string& text, const std::string& file) {
  std::vector<Line> lines;
  std::istringstream stream(text);
  bool is_continued = false;
  int number = 1;
  for (std::string line; std::getline(stream, line); ++number) {
    line = without_comment(line);
    if (!is_continued && line.empty())
      continue;
    if (is_continued && is_statement(line))
      Origin{concatenate(file, ":", number - 1)}.refuse(
          "this line ends in \"\\\", which would join the next statement to it");
    if (!is_continued)
      lines.push_back({"", concatenate(file, ":", number)});
    is_continued = !line.empty() && line.back() == '\\';
    lines.back().text += line.substr(0, line.size() - is_continued);
    if (lines.size() > input_limits::statements)
      Origin{lines.back().place}.refuse(concatenate("more than ", input_limits::statements, " statements"));
  }
  if (is_continued)
    Origin{lines.back().place}.refuse("the file ends after a \"\\\" that continues this line");
  return lines;
}

}  // namespace

std::vector<Statement> parse_prm(const std::string& text, const std::string& file) {
  using Kind = Statement::Kind;
  std::vector<Statement> statements;
  std::vector<std::string> sections;
  std::vector<Origin> openings;
  for (const auto& [line, place] : logical_lines(text, file)) {
    const std::string word = line.substr(0, line.find(' '));
    const std::string keyword = canonical(word);
    const std::string rest = trim(line.substr(word.size()));
    const std::size_t equals = rest.find('=');
    if (keyword == "end" && rest.empty()) {
      if (sections.empty())
        Origin{place}.refuse("this \"end\" has no subsection to close");
      sections.pop_back();
      openings.pop_back();
      continue;
    }
    if (keyword == "subsection") {
      sections.push_back(unquote(rest));
      statements.push_back({Kind::open, place, sections});
      openings.push_back(statements.back().origin());
    } else if (keyword == "set" && equals != std::string::npos) {
      statements.push_back(
          {Kind::set, place, sections, trim(rest.substr(0, equals)), trim(rest.substr(equals + 1))});
    } else if (keyword == "include") {
      statements.push_back({Kind::include, place, sections, "", unquote(rest)});
    } else {
      Origin{place}.refuse(R"(expected "set key = value", "subsection name", "end" or "include file", not )" +
                           quote(line));
    }
    statements.back().refuse_beyond_limits();
  }
  if (!openings.empty())
    openings.back().refuse("this subsection has no \"end\"");
  return statements;
}

}  // namespace atwood
