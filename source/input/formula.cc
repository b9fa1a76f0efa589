#include "atwood/input/formula.h"

#include <muParser.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <utility>

#include "atwood/base/error.h"
#include "atwood/base/format.h"
#include "atwood/input/formula_text.h"
#include "atwood/input/limits.h"
#include "atwood/input/lookup_table.h"
#include "atwood/input/noise.h"
#include "atwood/input/text.h"
#include "atwood/input/time_factors.h"

namespace atwood {
namespace {

const std::string letters = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_";
const std::string word_characters = letters + "0123456789.";

bool is_true(double value) {
  return std::round(value) != 0;
}

double either(double a, double b) {
  return is_true(a) || is_true(b);
}

double both(double a, double b) {
  return is_true(a) && is_true(b);
}

double if_then_else(double condition, double a, double b) {
  return is_true(condition) ? a : b;
}

constexpr std::pair<const char*, mu::fun_type1> unary_functions[] = {
    {"int", [](double a) { return std::round(a); }},
    {"ceil", [](double a) { return std::ceil(a); }},
    {"floor", [](double a) { return std::floor(a); }},
    {"cot", [](double a) { return 1 / std::tan(a); }},
    {"csc", [](double a) { return 1 / std::sin(a); }},
    {"sec", [](double a) { return 1 / std::cos(a); }},
    {"log", [](double a) { return std::log(a); }},
    {"erf", [](double a) { return std::erf(a); }},
    {"erfc", [](double a) { return std::erfc(a); }},
    // muParser's own lose all digits to cancellation.
    {"asinh", [](double a) { return std::asinh(a); }},
    {"acosh", [](double a) { return std::acosh(a); }},
    {"atanh", [](double a) { return std::atanh(a); }}};

/// Whether the result of one comparison is compared again, as in a < y < b.
bool chains_comparisons(const std::string& text) {
  std::vector<bool> has_comparison{false};  // For each open parenthesis.
  for (const char character : text)
    if (character == '(') {
      has_comparison.push_back(false);
    } else if (character == ')' && has_comparison.size() > 1) {
      has_comparison.pop_back();
    } else if (character == '<' || character == '>') {
      if (has_comparison.back())
        return true;
      has_comparison.back() = true;
    } else if (std::string_view("&|?:,").find(character) != std::string_view::npos) {
      has_comparison.back() = false;
    }
  return false;
}

/// Rewrites what muParser would not understand, and refuses what it would misunderstand.
std::string prepare(const std::string& text, const Origin& origin) {
  if (text.size() > input_limits::expression_length)
    origin.refuse(concatenate("an expression may have at most ", input_limits::expression_length, " bytes"));
  if (text.empty())
    origin.refuse("a value is missing");
  std::string result;
  for (const char character : replace_all(replace_all(with_plain_dashes(text), "&&", "&"), "||", "|")) {
    if (character == '(')
      result.erase(result.find_last_not_of(' ') + 1);
    result += character;
  }

  if (const auto stray = result.find_first_not_of(word_characters + " +-*/^(),<>=!&|?:");
      stray != result.npos)
    origin.refuse("cannot read " + quote(text) + " from " + quote(result.substr(stray)));
  if (split(result + ",", ',').size() > 1)
    origin.refuse("expected one value, not " + quote(text) + decimal_comma_hint(text));
  std::string without_comparisons = result;
  for (const char* comparison : {"<=", ">=", "!=", "=="})
    without_comparisons = replace_all(without_comparisons, comparison, " ");
  if (without_comparisons.find('=') != result.npos)
    origin.refuse(quote(text) + " has an assignment; compare with \"==\"");
  if (chains_comparisons(replace_all(replace_all(result, "==", "<"), "!=", "<")))
    origin.refuse(quote(text) + " chains comparisons; write a < y < b as a < y & y < b");
  return result;
}

}  // namespace

struct Formula::Parser : mu::Parser {
  struct Variable {
    std::string name;
    Expression::Dependence kind;
    double* value;
  };

  /// muParser's functions get nothing but numbers, so look_up finds its tables through this.
  static inline thread_local const Parser* active = nullptr;

  Origin origin;
  Expression::Arguments arguments;
  std::map<int, double> scalars;
  std::vector<std::shared_ptr<const LookupTable>> tables;
  std::set<std::string> state_names;
  Meanings meanings;
  Enclosure enclosure;
  const std::vector<Variable> variables{{"x", Expression::on_position, &arguments.position[0]},
                                        {"y", Expression::on_position, &arguments.position[1]},
                                        {"z", Expression::on_position, &arguments.position[2]},
                                        {"t", Expression::on_time, &arguments.time},
                                        {"nx", Expression::on_normal, &arguments.normal[0]},
                                        {"ny", Expression::on_normal, &arguments.normal[1]},
                                        {"nz", Expression::on_normal, &arguments.normal[2]},
                                        {"rho", Expression::on_density, &arguments.density},
                                        {"u", Expression::on_velocity, &arguments.velocity[0]},
                                        {"v", Expression::on_velocity, &arguments.velocity[1]},
                                        {"w", Expression::on_velocity, &arguments.velocity[2]},
                                        {"p", Expression::on_pressure, &arguments.pressure}};

  /// Adds what deal.II's FunctionParser adds, but for random numbers.
  Parser() {
    ClearConst();
    DefineConst("pi", M_PI);
    DefineConst("Pi", M_PI);
    DefineOprt("|", either, mu::prLOR);
    DefineOprt("&", both, mu::prLAND);
    DefineFun("if", if_then_else);
    DefineFun<mu::fun_type2>("pow", std::pow);
    for (const auto& [name, function] : unary_functions)
      DefineFun(name, function);
  }

  /// The first number is the table's index.
  static double look_up(const double* numbers, int /*count*/) {
    const LookupTable& table = *active->tables[static_cast<std::size_t>(numbers[0])];
    if (!active->arguments.is_survey && !table.covers(numbers + 1))
      active->origin.refuse(table.describe_miss(numbers + 1));
    return table(numbers + 1);
  }

  /// Gives each call of a table its index, and lets `if` skip the branch that it does not take.
  std::string with_table_calls(const std::string& text, const Constants& constants) {
    auto& known = meanings.tables;
    rewrite_calls(text, [&](const std::string& name, const std::vector<std::string>& items) {
      if (known.count(name) > 0 && names_in(items[0]).count("t") > 0 && meanings.constants.count("t") == 0)
        known[name] = constants.other_names().tables.at(name)->as_record();
      return name + "(" + join(items, ",") + ")";
    });
    return rewrite_calls(text, [&](const std::string& name, std::vector<std::string> items) {
      if (name == "if" && items.size() == 3)
        return "(((" + items[0] + ")&1)?(" + items[1] + "):(" + items[2] + "))";
      if (const auto found = known.find(name); found != known.end()) {
        if (const int wanted = found->second->n_arguments(); wanted != static_cast<int>(items.size()))
          origin.refuse(concatenate("the table ", quote(name), " has ", wanted + 1, " columns, so it takes ",
                                    wanted, wanted == 1 ? " argument" : " arguments", ", not ",
                                    items.size()));
        items.insert(items.begin(), std::to_string(tables.size()));
        tables.push_back(found->second);
      }
      return name + "(" + join(items, ",") + ")";
    });
  }

  bool is_built_in(const std::string& name) const {
    return GetFunDef().count(name) + GetConst().count(name) > 0;
  }

  const Variable* variable(const std::string& name, Expression::Dependence allowed) const {
    for (const Variable& candidate : variables)
      if (candidate.name == name && (candidate.kind & allowed) != 0)
        return &candidate;
    return nullptr;
  }

  [[noreturn]] void refuse_unknown(const std::string& name, Expression::Dependence allowed,
                                   const Constants& constants) const {
    std::vector<std::string> known = constants.names();
    if ((allowed & Expression::on_scalars) != 0)
      known.insert(known.end(), constants.other_names().scalars.begin(),
                   constants.other_names().scalars.end());
    else if (contains(constants.other_names().scalars, name))
      origin.refuse("this key cannot use the scalar " + quote(name));
    for (const auto& table : constants.other_names().tables)
      known.push_back(table.first);
    known.emplace_back("pi");
    for (const Variable& candidate : variables)
      if (variable(candidate.name, allowed))
        known.push_back(candidate.name);
    const std::string cause = "unknown name " + quote(name) + " (known here: " + join(known) + ")";
    known.emplace_back("noise");
    for (const auto& function : GetFunDef())
      known.push_back(function.first);
    origin.refuse(cause + suggestion(name, known));
  }
};

Formula::Formula(const std::string& text, Expression::Dependence allowed, const Constants& constants,
                 const Origin& origin)
    : parser_(std::make_shared<Parser>()) {
  const std::string prepared = prepare(text, origin);
  const std::set<std::string> names = names_in(prepared);
  const bool uses_tables = std::any_of(names.begin(), names.end(), [&](const std::string& name) {
    return constants.other_names().tables.count(name) > 0;
  });
  parser_->origin = origin;
  try {
    for (const std::string& name : names)
      define(name, allowed, constants);
    parser_->SetExpr(uses_tables ? parser_->with_table_calls(prepared, constants) : prepared);
    Expression::Arguments trial;
    trial.is_survey = dependence_ != 0;
    constant_ = (*this)(trial);  // muParser finds syntax errors only now.
  } catch (const mu::ParserError& error) {
    origin.refuse("cannot read " + quote(text) + ": " + error.GetMsg() + decimal_comma_hint(text));
  }
  is_affine_ = is_affine_in(replace_all(prepared, " ", ""), parser_->state_names);
  if (dependence_ != 0) {
    parser_->enclosure = make_enclosure(replace_all(prepared, " ", ""), parser_->meanings);
    return;
  }
  parser_.reset();
  if (!std::isfinite(constant_))
    origin.refuse(quote(text) + " is not a finite number");
}

void Formula::define(const std::string& name, Expression::Dependence allowed, const Constants& constants) {
  const Parser::Variable* variable = parser_->variable(name, allowed);
  const std::optional<double> constant = constants.use(name);
  const auto& [scalars, tables] = constants.other_names();
  const Expression::Dependence first_that_yields =
      (allowed & Expression::density_yields) != 0 ? Expression::on_density : Expression::on_velocity;
  if (variable && constant && variable->kind < first_that_yields)
    parser_->origin.refuse(quote(name) + " is both a constant and a variable here; rename the constant");
  if (constant) {
    parser_->DefineConst(name, *constant);
    parser_->meanings.constants[name] = *constant;
  } else if (variable) {
    parser_->DefineVar(name, variable->value);
    dependence_ |= variable->kind;
    if (variable->kind >= Expression::on_density)
      parser_->state_names.insert(name);
  } else if (contains(scalars, name) && (allowed & Expression::on_scalars) != 0) {
    const auto index = static_cast<int>(std::find(scalars.begin(), scalars.end(), name) - scalars.begin());
    parser_->DefineVar(name, &parser_->scalars[index]);
    parser_->meanings.scalars[name] = index;
    dependence_ |= Expression::on_scalars;
    parser_->state_names.insert(name);
  } else if (tables.count(name) > 0) {
    parser_->DefineFun(name, Parser::look_up, false);
    parser_->meanings.tables[name] = tables.at(name);
  } else if (name == "noise") {
    parser_->DefineFun(name, noise);
  } else if (!parser_->is_built_in(name)) {
    parser_->refuse_unknown(name, allowed, constants);
  }
}

double Formula::operator()(const Expression::Arguments& arguments) const {
  if (!parser_)
    return constant_;
  parser_->arguments = arguments;
  for (auto& [index, value] : parser_->scalars)
    value = arguments.scalars != nullptr ? arguments.scalars[index] : 0;
  if (!parser_->tables.empty())
    Parser::active = parser_.get();
  return parser_->Eval();
}

Interval Formula::enclose(const ArgumentRanges& ranges) const {
  return parser_ ? parser_->enclosure(ranges) : Interval{constant_, constant_};
}

bool Formula::uses_tables() const {
  return parser_ && !parser_->tables.empty();
}

std::set<int> Formula::scalars() const {
  std::set<int> indices;
  if (parser_)
    for (const auto& scalar : parser_->scalars)
      indices.insert(scalar.first);
  return indices;
}

Expression::TimeDependence Formula::time_dependence(const std::string& text,
                                                    const Constants& constants) const {
  if ((dependence_ & Expression::on_time) == 0)
    return {{}, true};
  std::set<std::string> other_variables;
  for (const auto& variable : parser_->GetVar())
    other_variables.insert(variable.first);
  other_variables.erase("t");
  const TimeFactors factors(prepare(text, {}), other_variables);
  Expression::TimeDependence result{{}, factors.is_separable};
  const auto as_signal = [](const Formula& formula) {
    return [formula](double time) {
      Expression::Arguments arguments{{}, time};
      arguments.is_survey = true;
      return formula(arguments);
    };
  };
  for (const std::string& factor : factors.formulas)
    try {
      const Formula formula(factor, Expression::on_time, constants, {});
      result.factors.emplace_back(as_signal(formula));
      result.enclosures.emplace_back(
          [formula](const ArgumentRanges& ranges) { return formula.enclose(ranges); });
    } catch (const InputError&) {  // Parentheses have made it too long.
      result.is_separable = false;
    }
  rewrite_calls(prepare(text, {}), [&](const std::string& name, const std::vector<std::string>& items) {
    const auto table = parser_->meanings.tables.find(name);
    for (int axis = 0; table != parser_->meanings.tables.end() && axis < static_cast<int>(items.size());
         ++axis) {
      const std::set<std::string> names = names_in(items[axis]);
      if (names.count("t") > 0 && std::none_of(names.begin(), names.end(), [&](const std::string& word) {
            return other_variables.count(word) > 0;
          }))
        result.table_arguments.push_back(
            {as_signal(Formula(items[axis], Expression::on_time, constants, {})), table->second, axis});
    }
    return name + "(" + join(items, ",") + ")";
  });
  return result;
}

double Formula::number(const std::string& text, const Constants& constants, const Origin& origin) {
  return Formula(text, 0, constants, origin).constant_;
}

bool Formula::is_free_name(const std::string& name) {
  const Parser parser;
  const bool is_name = names_in(name).count(name) > 0 && name.find('.') == name.npos &&
                       name.size() <= input_limits::name_length;
  return is_name && !parser.is_built_in(name) &&
         !parser.variable(name, Expression::on_position | Expression::on_time);
}

bool Formula::is_reserved(const std::string& name) {
  const Parser parser;
  return name == "noise" || parser.is_built_in(name) || parser.variable(name, ~0U) != nullptr;
}

}  // namespace atwood
