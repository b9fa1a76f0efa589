#pragma once

#include <optional>
#include <string>
#include <vector>

namespace atwood {

std::string trim(const std::string& text);
/// Trimmed, and without the quotation marks around it, if any.
std::string unquote(const std::string& text);
/// In quotation marks and cut short if long, for messages.
std::string quote(const std::string& text);
std::string replace_all(const std::string& text, const std::string& from, const std::string& to);
/// With "-" for the minus signs and dashes of typeset text.
std::string with_plain_dashes(std::string text);

/// The trimmed items between the separators that are outside parentheses. A last separator is ignored.
std::vector<std::string> split(const std::string& text, char separator);
std::string join(const std::vector<std::string>& items, const std::string& separator = ", ");
bool contains(const std::vector<std::string>& items, const std::string& item);

/// The form in which names are compared: in lower case and without spaces.
std::string canonical(const std::string& name);
/// The candidate of which `word` is most likely a misspelling, if there is one.
std::optional<std::string> nearest(const std::string& word, const std::vector<std::string>& candidates);
/// "; did you mean ...?" or nothing, to end a message.
std::string suggestion(const std::string& word, const std::vector<std::string>& candidates);
/// A reminder if `text` has a comma between digits, or nothing, to end a message.
std::string decimal_comma_hint(const std::string& text);

}  // namespace atwood
