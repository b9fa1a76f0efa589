#include "atwood/input/formula_text.h"

#include <algorithm>
#include <cctype>

namespace atwood {
namespace {

bool is_word_character(char character) {
  return std::isalnum(static_cast<unsigned char>(character)) != 0 || character == '_' || character == '.';
}

/// Whether the sign at this place joins two terms, and belongs neither to a factor nor to an exponent.
bool joins_terms(const std::string& text, std::size_t place) {
  if (place == 0 || !(is_word_character(text[place - 1]) || text[place - 1] == ')'))
    return false;
  std::size_t start = place;
  while (start > 0 && is_word_character(text[start - 1]))
    --start;
  const bool follows_number =
      std::isdigit(static_cast<unsigned char>(text[start])) != 0 || text[start] == '.';
  return !follows_number || std::tolower(text[place - 1]) != 'e';
}

/// As a polynomial in the variables; 2 or more for anything else.
int degree_in(const std::string& text, const std::set<std::string>& variables) {
  constexpr int higher = 2;
  const std::set<std::string> names = names_in(text);
  if (std::none_of(names.begin(), names.end(), [&](const auto& name) { return variables.count(name) > 0; }))
    return 0;
  if (operands(text, ":?&|<>=!").size() > 1)
    return higher;
  int degree = 0;
  if (const auto terms = operands(text, "+-"); terms.size() > 1) {
    for (const Operand& term : terms)
      degree = std::max(degree, degree_in(term.text, variables));
    return degree;
  }
  if (const auto factors = operands(text, "*/"); factors.size() > 1) {
    for (const Operand& factor : factors)
      degree += degree_in(factor.text, variables) * (factor.preceding == '/' ? higher : 1);
    return std::min(degree, higher);
  }
  if (operands(text, "^").size() > 1)
    return higher;
  if (text[0] == '+' || text[0] == '-')
    return degree_in(text.substr(1), variables);
  if (text[0] == '(')
    return degree_in(text.substr(1, text.size() - 2), variables);
  return variables.count(text) > 0 ? 1 : higher;
}

}  // namespace

std::set<std::string> names_in(const std::string& text) {
  std::set<std::string> names;
  for (auto start = text.begin();
       (start = std::find_if(start, text.end(), is_word_character)) != text.end();) {
    const auto end = std::find_if_not(start, text.end(), is_word_character);
    if (std::isalpha(static_cast<unsigned char>(*start)) != 0 || *start == '_')
      names.emplace(start, end);
    start = end;
  }
  return names;
}

std::vector<Operand> operands(const std::string& text, const std::string& operators) {
  std::vector<Operand> parts{{operators[0], ""}};
  int depth = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char character = text[i];
    depth += character == '(' ? 1 : character == ')' ? -1 : 0;
    const bool is_sign = character == '+' || character == '-';
    if (depth == 0 && operators.find(character) != std::string::npos && (!is_sign || joins_terms(text, i)))
      parts.push_back({character, ""});
    else
      parts.back().text += character;
  }
  return parts;
}

bool is_affine_in(const std::string& text, const std::set<std::string>& variables) {
  return degree_in(text, variables) <= 1;
}

std::string rewrite_calls(const std::string& text, const CallRewriter& rewrite) {
  std::vector<std::string> open_parts(1);  // The text so far, within each open parenthesis.
  for (const char character : text)
    if (character == '(') {
      open_parts.emplace_back();
    } else if (character == ')' && open_parts.size() > 1) {
      std::vector<std::string> arguments;
      for (const Operand& argument : operands(open_parts.back(), ","))
        arguments.push_back(argument.text);
      open_parts.pop_back();
      std::string& outer = open_parts.back();
      const auto start = std::find_if_not(outer.rbegin(), outer.rend(), is_word_character).base();
      const std::string name(start, outer.end());
      outer.replace(start, outer.end(), rewrite(name, arguments));
    } else {
      open_parts.back() += character;
    }
  return open_parts.size() == 1 ? open_parts[0] : text;
}

}  // namespace atwood
