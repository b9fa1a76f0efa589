#include "atwood/input/enclosure.h"

#include <cmath>
#include <cstdlib>
#include <utility>
#include "atwood/input/formula_text.h"
#include "atwood/input/interval_functions.h"
#include "atwood/input/lookup_table.h"

namespace atwood {

namespace {

Enclosure fixed(const Interval& values) {
  return [values](const ArgumentRanges&) { return values; };
}

template <typename Function>
Enclosure applied(Function function, std::vector<Enclosure> arguments) {
  std::vector<Interval> room(arguments.size());
  return [function, arguments = std::move(arguments), room](const ArgumentRanges& ranges) mutable {
    for (std::size_t i = 0; i < arguments.size(); ++i)
      room[i] = arguments[i](ranges);
    return function(room);
  };
}

Enclosure of_word(const std::string& word, const Meanings& meanings) {
  if (const auto found = meanings.constants.find(word); found != meanings.constants.end())
    return fixed({found->second, found->second});
  if (const auto found = meanings.scalars.find(word); found != meanings.scalars.end())
    return [index = found->second](const ArgumentRanges& ranges) {
      return index < static_cast<int>(ranges.scalars.size()) ? ranges.scalars[index] : all_numbers;
    };
  if (word == "x" || word == "y" || word == "z")
    return [axis = word[0] - 'x'](const ArgumentRanges& ranges) { return ranges.position[axis]; };
  if (word == "t")
    return &ArgumentRanges::time;
  if (word == "rho")
    return &ArgumentRanges::density;
  if (word == "u" || word == "v" || word == "w")
    return &ArgumentRanges::velocity;
  if (word == "nx" || word == "ny" || word == "nz")
    return fixed({-1, 1});
  if (word == "pi" || word == "Pi")
    return fixed({M_PI, M_PI});
  if (!names_in(word).empty())
    return fixed(all_numbers);
  const double number = std::strtod(word.c_str(), nullptr);
  return fixed({number, number});
}

/// Operators of one rank, from left to right. Empty if the text has none of them outside parentheses.
Enclosure of_chain(const std::string& text, const std::string& operators, const Meanings& meanings) {
  const std::vector<Operand> parts = operands(text, operators);
  if (parts.size() == 1)
    return {};
  Enclosure first = make_enclosure(parts[0].text, meanings);
  std::vector<std::pair<IntervalFunction, Enclosure>> rest;
  std::string name;
  for (auto part = parts.begin() + 1; part != parts.end(); ++part) {
    name += part->preceding;
    if (!part->text.empty())  // Or else the operator has a second character.
      rest.emplace_back(interval_function(std::exchange(name, {})), make_enclosure(part->text, meanings));
  }
  return [first = std::move(first), rest = std::move(rest),
          room = std::vector<Interval>(2)](const ArgumentRanges& ranges) mutable {
    room[0] = first(ranges);
    for (const auto& [function, operand] : rest) {
      room[1] = operand(ranges);
      room[0] = function(room);
    }
    return room[0];
  };
}

/// Of `a ? b : c`, where b and c may be such choices too.
Enclosure of_choice(const std::vector<Operand>& parts, const Meanings& meanings) {
  std::array<std::string, 2> branches{parts[1].text};
  int open = 1;
  for (auto part = parts.begin() + 2; part != parts.end(); ++part)
    if (open > 0 && (open += part->preceding == '?' ? 1 : -1) == 0)
      branches[1] = part->text;
    else
      branches[open == 0 ? 1 : 0] += part->preceding + part->text;
  return applied(interval_function("?"),
                 {make_enclosure(parts[0].text, meanings), make_enclosure(branches[0], meanings),
                  make_enclosure(branches[1], meanings)});
}

}  // namespace

Enclosure make_enclosure(const std::string& text, const Meanings& meanings) {
  if (const std::vector<Operand> parts = operands(text, "?:"); parts.size() > 1)
    return of_choice(parts, meanings);
  for (const char* operators : {"|", "&", "<>=!", "+-", "*/"})
    if (Enclosure chain = of_chain(text, operators, meanings))
      return chain;
  if (text[0] == '+' || text[0] == '-')
    return applied(interval_function(text.substr(0, 1)),
                   {fixed({0, 0}), make_enclosure(text.substr(1), meanings)});
  if (const std::string base = operands(text, "^")[0].text; base != text)
    return applied(interval_function("^"),
                   {make_enclosure(base, meanings), make_enclosure(text.substr(base.size() + 1), meanings)});

  const std::size_t open = text.find('(');
  if (open == std::string::npos)
    return of_word(text, meanings);
  std::vector<Enclosure> arguments;
  for (const Operand& argument : operands(text.substr(open + 1, text.size() - open - 2), ","))
    arguments.push_back(make_enclosure(argument.text, meanings));
  if (open == 0)
    return std::move(arguments[0]);
  const std::string name = text.substr(0, open);
  if (const auto found = meanings.tables.find(name); found != meanings.tables.end())
    return applied([table = found->second](const std::vector<Interval>& box) { return table->extremes(box); },
                   std::move(arguments));
  return applied(interval_function(name), std::move(arguments));
}

}  // namespace atwood
