#include "atwood/input/json.h"

#include <algorithm>
#include <nlohmann/json.hpp>
#include <regex>
#include <sstream>

#include "atwood/base/format.h"
#include "atwood/input/encoding.h"
#include "atwood/input/limits.h"
#include "atwood/input/text.h"

namespace atwood {
namespace {

bool closes_next(const std::string& text, std::size_t position) {
  const std::size_t next = text.find_first_not_of(" \n", position);
  return next != std::string::npos && (text[next] == ']' || text[next] == '}');
}

/// With the escapes of UTF-16's surrogates resolved, since the library refuses one that lacks its partner.
std::string without_surrogates(const std::string& literal) {
  static const std::regex escapes(R"(\\\\|(\\u[dD][89a-fA-F][0-9a-fA-F]{2}){1,2})");
  std::string result;
  auto rest = literal.begin();
  for (std::smatch match; std::regex_search(rest, literal.end(), match, escapes); rest = match[0].second) {
    std::u16string units;
    for (std::size_t digits = 2; digits < match.str().size(); digits += 6)
      units += static_cast<char16_t>(std::stoi(match.str().substr(digits, 4), nullptr, 16));
    result += match.prefix().str() + (units.empty() ? match.str() : to_utf8(units));
  }
  return result.append(rest, literal.end());
}

/// People write more than JSON allows. Numbers are put in quotation marks, so that ".5" and "+1" reach the
/// reader of expressions as they are, and a comma after the last value is dropped.
std::string in_strict_json(const std::string& text) {
  std::string result;
  std::string brackets = " ";  // Those that are open.
  char last = ' ';
  for (std::size_t start = 0, end = 0; start < text.size(); start = end) {
    const char first = text[start];
    end = std::max(start + 1, std::min(text.find_first_of(" \n\",:[]{}", start), text.size()));
    if (first == '"') {
      while (end < text.size() && text[end] != '"')
        end += text[end] == '\\' ? 2 : 1;
      ++end;
    }
    const std::string word = text.substr(start, end - start);
    const bool follows_value = std::string_view("[{,:").find(last) == std::string_view::npos;
    const bool is_value = last == ':' || brackets.back() == '[';
    if (is_value && word.find_first_not_of("0123456789+-.eE\u2212") == std::string::npos)
      result += '"' + word + '"';
    else if (first != ',' || !follows_value || !closes_next(text, end))
      result += first == '"' ? without_surrogates(word) : word;

    if (first == '[' || first == '{')
      brackets += first;
    else if ((first == ']' || first == '}') && brackets.size() > 1)
      brackets.pop_back();
    last = first == ' ' || first == '\n' ? last : first;
  }
  return result;
}

/// Builds the values from the library's events.
class JsonBuilder : public nlohmann::json_sax<nlohmann::json> {
 public:
  JsonBuilder(const std::string& text, const std::string& file) : original_(text), file_(file) {}

  Json build() {
    nlohmann::json::sax_parse(stream_, this);
    return std::move(open_.front().items.at(0));
  }

  bool null() override { return add_scalar(""); }
  bool boolean(bool value) override { return add_scalar(value ? "true" : "false"); }
  bool number_integer(number_integer_t value) override { return add_scalar(std::to_string(value)); }
  bool number_unsigned(number_unsigned_t value) override { return add_scalar(std::to_string(value)); }
  bool number_float(number_float_t /*value*/, const string_t& text) override { return add_scalar(text); }
  bool string(string_t& text) override { return add_scalar(on_one_line(text)); }
  bool binary(binary_t& /*bytes*/) override { return false; }
  bool start_object(std::size_t /*size*/) override { return start(Json::Kind::object); }
  bool start_array(std::size_t /*size*/) override { return start(Json::Kind::array); }
  bool end_object() override { return finish(); }
  bool end_array() override { return finish(); }
  bool key(string_t& name) override {
    next_.name = on_one_line(name);
    next_.line = line();
    return true;
  }

  bool parse_error(std::size_t /*position*/, const std::string& /*token*/,
                   const nlohmann::json::exception& error) override {
    std::string cause = error.what();
    const std::size_t dash = cause.find(" - ");
    cause = dash != std::string::npos ? cause.substr(dash + 3) : "a value is malformed";
    cause = cause.substr(0, cause.find("; last read"));
    for (const auto& [theirs, ours] :
         {std::pair{"unexpected end of input", "this is the end of the file"},
          {"end of input", "the end of the file"},
          {"forbidden character after backslash", "unknown escape; write a backslash twice"},
          {"control character U+000A (LF) must be escaped to \\u000A or \\n", "no closing quotation mark"},
          {"invalid literal", "expected a value, or text in quotation marks"},
          {"; expected '}'", "; expected ',' or '}'"},
          {"; expected ']'", "; expected ',' or ']'"},
          {"string literal", "text or number"}})
      cause = replace_all(cause, theirs, ours);
    std::istringstream lines(original_);
    std::string text;
    for (int number = line(); number > 0; --number)
      std::getline(lines, text);
    here().refuse("this is not valid JSON: " + cause + ", in " + quote(trim(text)) +
                  decimal_comma_hint(text));
  }

 private:
  bool start(Json::Kind kind) {
    if (open_.size() > input_limits::nesting + 1)
      here().refuse(concatenate("values are nested more than ", input_limits::nesting, " deep"));
    if (++n_values_ > input_limits::statements)
      here().refuse(concatenate("more than ", input_limits::statements, " values"));
    next_.kind = kind;
    next_.line = next_.line > 0 ? next_.line : line();
    open_.push_back(std::exchange(next_, {}));
    return true;
  }

  bool finish() {
    open_[open_.size() - 2].items.push_back(std::move(open_.back()));
    open_.pop_back();
    return true;
  }

  bool add_scalar(std::string text) {
    next_.text = std::move(text);
    return start(Json::Kind::scalar) && finish();
  }

  std::string on_one_line(const std::string& text) {
    return trim(replace_all(decode(text, here()), "\n", " "));
  }

  /// Of the last character that the library has read.
  int line() {
    const auto position =
        static_cast<std::size_t>(stream_.rdbuf()->pubseekoff(0, std::ios::cur, std::ios::in));
    for (; counted_ + 1 < position; ++counted_)
      line_ += text_[counted_] == '\n' ? 1 : 0;
    return line_;
  }

  Origin here() { return {concatenate(file_, ":", line())}; }

  const std::string& original_;
  const std::string& file_;
  std::string text_ = in_strict_json(original_);
  std::istringstream stream_{text_, std::ios::in};
  std::size_t counted_ = 0;
  int line_ = 1;
  std::size_t n_values_ = 0;
  Json next_;
  std::vector<Json> open_{1};  ///< The first only receives the document.
};

}  // namespace

Json Json::parse(const std::string& text, const std::string& file) {
  return JsonBuilder(text, file).build();
}

}  // namespace atwood
