#include "atwood/input/time_factors.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "atwood/input/formula_text.h"
#include "atwood/input/text.h"

namespace atwood {
namespace {

bool has_time(const std::string& text) {
  return names_in(text).count("t") > 0;
}

}  // namespace

TimeFactors::TimeFactors(const std::string& formula, std::set<std::string> other_variables)
    : other_variables_(std::move(other_variables)) {
  collect(replace_all(formula, " ", ""), false);
}

/// Inside a part that `is_recorded`, only comparisons are added: they show a pulse however short it is.
void TimeFactors::collect(const std::string& text, bool is_recorded) {
  if (!has_time(text))
    return;
  const bool is_of_time = is_free_of_other_variables(text);
  if (is_of_time && !std::exchange(is_recorded, true))
    formulas.insert(text);

  if (const auto parts = operands(text, ":?"); parts.size() > 1) {
    for (const Operand& part : parts)
      collect(part.text, is_recorded);
    return;
  }
  if (const auto parts = operands(text, "&|"); parts.size() > 1) {
    for (const Operand& part : parts)
      collect_condition(part.text, is_recorded);
    return;
  }
  for (const std::string operators : {"<>=!", "+-", "*/", "^"}) {
    const auto parts = operands(text, operators);
    if (parts.size() == 1)
      continue;
    const bool is_sum = operators == "+-";
    const bool is_arithmetic = is_sum || operators == "*/";
    if (is_of_time && operators == "<>=!")
      formulas.insert(text);
    is_separable &= is_of_time || is_arithmetic;
    // Terms and factors in t count together: one may put out another.
    std::string joined = is_sum ? "0" : "1";
    for (const Operand& part : parts) {
      const bool is_joined = is_arithmetic && is_free_of_other_variables(part.text);
      if (is_joined)
        joined += part.preceding + ("(" + part.text + ")");
      is_separable &= is_joined || part.preceding != '/' || !has_time(part.text);
      collect(part.text, is_recorded || is_joined);
    }
    if (!is_recorded && has_time(joined))
      formulas.insert(joined);
    return;
  }

  const std::size_t open = text.find('(');
  if (open == std::string::npos)
    return;
  const std::set<std::string> function = names_in(text.substr(0, open));
  const auto arguments = operands(text.substr(open + 1, text.size() - open - 2), ",");
  const bool is_choice = function.count("if") > 0;
  is_separable &= is_of_time || function.empty() || is_choice;
  for (const Operand& argument : arguments)
    if (is_choice && &argument == arguments.data())
      collect_condition(argument.text, is_recorded);
    else
      collect(argument.text, is_recorded);
}

void TimeFactors::collect_condition(const std::string& text, bool is_recorded) {
  if (has_time(text) && is_free_of_other_variables(text)) {
    formulas.insert("if(" + text + ",1,0)");
    is_recorded = true;
  }
  collect(text, is_recorded);
}

bool TimeFactors::is_free_of_other_variables(const std::string& text) const {
  const std::set<std::string> names = names_in(text);
  return std::none_of(names.begin(), names.end(),
                      [&](const std::string& name) { return other_variables_.count(name) > 0; });
}

}  // namespace atwood
