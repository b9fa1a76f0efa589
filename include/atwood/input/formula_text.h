#pragma once

#include <functional>
#include <set>
#include <string>
#include <vector>

namespace atwood {

// The structure of a formula, read from its text. is_affine_in takes a text without spaces.

/// The words that are not numbers.
std::set<std::string> names_in(const std::string& text);

struct Operand {
  char preceding;  ///< The operator, or for the first operand the first of those asked for.
  std::string text;
};

/// Cuts outside all parentheses.
std::vector<Operand> operands(const std::string& text, const std::string& operators);

/// Whether a well-formed formula is a sum of terms with at most one of the variables each, as a factor.
bool is_affine_in(const std::string& text, const std::set<std::string>& variables);

/// Replaces each call by what `rewrite` makes of its name and arguments, from the inside out.
using CallRewriter = std::function<std::string(const std::string&, const std::vector<std::string>&)>;
std::string rewrite_calls(const std::string& text, const CallRewriter& rewrite);

}  // namespace atwood
