#include "atwood/input/json.h"

#include <charconv>
#include <string_view>

#include "atwood/base/format.h"
#include "atwood/input/encoding.h"
#include "atwood/input/limits.h"
#include "atwood/input/text.h"

namespace atwood {
namespace {

class JsonReader {
 public:
  JsonReader(std::string_view text, const std::string& file) : text_(text), rest_(text), file_(file) {}

  Json document() {
    Json json = value(0);
    skip_space();
    if (!rest_.empty())
      expected("the end of the file");
    return json;
  }

 private:
  Json value(std::size_t depth) {
    if (depth > input_limits::nesting)
      here().refuse(concatenate("values are nested more than ", input_limits::nesting, " deep"));
    if (++n_values_ > input_limits::statements)
      here().refuse(concatenate("more than ", input_limits::statements, " values"));
    skip_space();
    Json json;
    json.line = line_;
    if (accept('{')) {
      json.kind = Json::Kind::object;
      json.items = items_until('}', [&] { return member(depth + 1); });
    } else if (accept('[')) {
      json.kind = Json::Kind::array;
      json.items = items_until(']', [&] { return value(depth + 1); });
    } else {
      json.text = accept('"') ? rest_of_string() : literal();
    }
    return json;
  }

  Json member(std::size_t depth) {
    if (!accept('"'))
      expected("a name in quotation marks");
    const int line = line_;
    const std::string name = rest_of_string();
    if (!accept(':'))
      expected("\":\"");
    Json json = value(depth);
    json.name = name;
    json.line = line;
    return json;
  }

  template <typename ReadItem>
  std::vector<Json> items_until(char closing, const ReadItem& read_item) {
    std::vector<Json> items;
    while (!accept(closing)) {
      items.push_back(read_item());
      if (!accept(',') && !is_next(closing))
        expected(concatenate("\",\" or \"", closing, "\""));
    }
    return items;
  }

  std::string literal() {
    const std::string word(rest_.substr(0, rest_.find_first_of(" \n,]}")));
    const bool is_number = !word.empty() && word.find_first_not_of("0123456789+-.eE\u2212") == word.npos;
    if (!is_number && !contains({"true", "false", "null"}, word))
      expected("a value");
    rest_.remove_prefix(word.size());
    return word == "null" ? "" : word;
  }

  std::string rest_of_string() {
    std::string text;
    while (!take("\"")) {
      if (rest_.empty() || rest_[0] == '\n')
        here().refuse("a string has no closing quotation mark");
      std::u16string units;
      while (take("\\"))
        units += escaped_unit();
      if (units.empty()) {
        text += rest_[0];
        rest_.remove_prefix(1);
      }
      text += to_utf8(units);
    }
    return trim(replace_all(decode(text, here()), "\n", " "));
  }

  char16_t escaped_unit() {
    constexpr std::string_view letters = "\"\\/bfnrt", meanings = "\"\\/\b\f\n\r\t";
    for (std::size_t i = 0; i < letters.size(); ++i)
      if (take(letters.substr(i, 1)))
        return meanings[i];
    unsigned unit = 0;
    if (!take("u") || rest_.size() < 4 ||
        std::from_chars(rest_.data(), rest_.data() + 4, unit, 16).ptr != rest_.data() + 4)
      here().refuse("a string has an unknown escape; write a backslash twice");
    rest_.remove_prefix(4);
    return static_cast<char16_t>(unit);
  }

  bool take(std::string_view prefix) {
    const bool is_there = rest_.substr(0, prefix.size()) == prefix;
    rest_.remove_prefix(is_there ? prefix.size() : 0);
    return is_there;
  }

  void skip_space() {
    for (; !rest_.empty() && (rest_[0] == ' ' || rest_[0] == '\n'); rest_.remove_prefix(1))
      line_ += rest_[0] == '\n';
  }

  bool is_next(char token) {
    skip_space();
    return !rest_.empty() && rest_[0] == token;
  }

  bool accept(char token) { return is_next(token) && take({&token, 1}); }

  Origin here() const { return {concatenate(file_, ":", line_)}; }

  [[noreturn]] void expected(const std::string& what) const {
    const std::string found(rest_.substr(0, rest_.find('\n')));
    here().refuse("expected " + what + ", not " + (rest_.empty() ? "the end of the file" : quote(found)) +
                  decimal_comma_hint(current_line()));
  }

  std::string current_line() const {
    const std::size_t start = text_.substr(0, text_.size() - rest_.size()).rfind('\n') + 1;
    return std::string(text_.substr(start, text_.find('\n', start) - start));
  }

  std::string_view text_;
  std::string_view rest_;
  std::string file_;
  int line_ = 1;
  std::size_t n_values_ = 0;
};

}  // namespace

Json Json::parse(const std::string& text, const std::string& file) {
  return JsonReader(text, file).document();
}

}  // namespace atwood
