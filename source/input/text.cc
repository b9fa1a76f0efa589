#include "atwood/input/text.h"

#include <algorithm>
#include <cctype>

namespace atwood {
namespace {

/// Counts insertions, deletions, replacements and swaps of neighbours.
std::size_t edit_distance(const std::string& a, const std::string& b) {
  std::vector distance(a.size() + 1, std::vector<std::size_t>(b.size() + 1));
  for (std::size_t i = 0; i <= a.size(); ++i)
    for (std::size_t j = 0; j <= b.size(); ++j) {
      if (i == 0 || j == 0) {
        distance[i][j] = i + j;
        continue;
      }
      distance[i][j] = std::min({distance[i - 1][j] + 1, distance[i][j - 1] + 1,
                                 distance[i - 1][j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
        distance[i][j] = std::min(distance[i][j], distance[i - 2][j - 2] + 1);
    }
  return distance[a.size()][b.size()];
}

}  // namespace

std::string trim(const std::string& text) {
  const std::size_t first = text.find_first_not_of(" \n");
  return first == std::string::npos ? "" : text.substr(first, text.find_last_not_of(" \n") + 1 - first);
}

std::string unquote(const std::string& text) {
  const std::string trimmed = trim(text);
  const bool is_quoted =
      trimmed.size() >= 2 && trimmed.front() == trimmed.back() && (trimmed[0] == '"' || trimmed[0] == '\'');
  return is_quoted ? trimmed.substr(1, trimmed.size() - 2) : trimmed;
}

std::string quote(const std::string& text) {
  std::size_t length = 100;
  while (length < text.size() && (text[length] & 0xC0) == 0x80)  // Keep a UTF-8 character whole.
    ++length;
  return '"' + text.substr(0, length) + (length < text.size() ? "...\"" : "\"");
}

std::string replace_all(const std::string& text, const std::string& from, const std::string& to) {
  std::string result;
  std::size_t start = 0;
  for (std::size_t found; (found = text.find(from, start)) != std::string::npos; start = found + from.size())
    result.append(text, start, found - start).append(to);
  return result.append(text, start);
}

std::string with_plain_dashes(std::string text) {
  for (const char* dash : {"\u2212", "\u2010", "\u2011", "\u2013"})
    text = replace_all(text, dash, "-");
  return text;
}

std::vector<std::string> split(const std::string& text, char separator) {
  std::vector<std::string> items(1);
  int depth = 0;
  for (const char character : text) {
    depth += (character == '(') - (character == ')');
    if (character == separator && depth <= 0)
      items.emplace_back();
    else
      items.back() += character;
  }
  std::transform(items.begin(), items.end(), items.begin(), trim);
  if (items.back().empty())
    items.pop_back();
  return items;
}

std::string join(const std::vector<std::string>& items, const std::string& separator) {
  std::string result;
  for (std::size_t i = 0; i < items.size(); ++i)
    result += (i > 0 ? separator : "") + items[i];
  return result;
}

bool contains(const std::vector<std::string>& items, const std::string& item) {
  return std::find(items.begin(), items.end(), item) != items.end();
}

std::string canonical(const std::string& name) {
  std::string result;
  for (const unsigned char byte : with_plain_dashes(name)) {
    const bool is_accented_capital = !result.empty() && result.back() == '\xC3' && byte <= 0x9E;
    const bool is_capital = (byte >= 'A' && byte <= 'Z') || is_accented_capital;
    if (byte != ' ')
      result += static_cast<char>(is_capital ? byte + ('a' - 'A') : byte);
  }
  return result;
}

std::optional<std::string> nearest(const std::string& word, const std::vector<std::string>& candidates) {
  const std::string typed = canonical(word);
  std::optional<std::string> best;
  std::size_t distance_to_beat = typed.size() / 3 + 1;
  for (const std::string& candidate : candidates) {
    const std::string meant = canonical(candidate);
    if (typed.size() > 2 * meant.size())
      continue;
    if (const std::size_t distance = edit_distance(typed, meant); distance < distance_to_beat) {
      distance_to_beat = distance;
      best = candidate;
    }
  }
  return best;
}

std::string suggestion(const std::string& word, const std::vector<std::string>& candidates) {
  const auto meant = nearest(word, candidates);
  return meant ? "; did you mean " + quote(*meant) + "?" : "";
}

std::string decimal_comma_hint(const std::string& text) {
  const auto is_digit = [&](std::size_t i) { return std::isdigit(static_cast<unsigned char>(text[i])); };
  for (std::size_t i = 1; i + 1 < text.size(); ++i)
    if (text[i] == ',' && is_digit(i - 1) && is_digit(i + 1))
      return "; write a decimal point, not a decimal comma";
  return "";
}

}  // namespace atwood
