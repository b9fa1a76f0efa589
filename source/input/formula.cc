#include "atwood/input/formula.h"

#include <muParser.h>

#include <cmath>
#include <set>
#include <utility>

#include "atwood/base/error.h"
#include "atwood/base/format.h"
#include "atwood/input/limits.h"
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

  Expression::Arguments arguments;
  const std::vector<Variable> variables{{"x", Expression::on_position, &arguments.position[0]},
                                        {"y", Expression::on_position, &arguments.position[1]},
                                        {"z", Expression::on_position, &arguments.position[2]},
                                        {"t", Expression::on_time, &arguments.time},
                                        {"nx", Expression::on_normal, &arguments.normal[0]},
                                        {"ny", Expression::on_normal, &arguments.normal[1]},
                                        {"nz", Expression::on_normal, &arguments.normal[2]},
                                        {"rho", Expression::on_density, &arguments.density}};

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
                                   const Constants& constants, const Origin& origin) const {
    std::vector<std::string> known = constants.names();
    known.emplace_back("pi");
    for (const Variable& candidate : variables)
      if (variable(candidate.name, allowed))
        known.push_back(candidate.name);
    const std::string cause = "unknown name " + quote(name) + " (known here: " + join(known) + ")";
    for (const auto& function : GetFunDef())
      known.push_back(function.first);
    origin.refuse(cause + suggestion(name, known));
  }
};

Formula::Formula(const std::string& text, Expression::Dependence allowed, const Constants& constants,
                 const Origin& origin)
    : parser_(std::make_shared<Parser>()) {
  const std::string prepared = prepare(text, origin);
  try {
    for (const std::string& name : names_in(prepared))
      define(name, allowed, constants, origin);
    parser_->SetExpr(prepared);
    constant_ = parser_->Eval();  // muParser finds syntax errors only now.
  } catch (const mu::ParserError& error) {
    origin.refuse("cannot read " + quote(text) + ": " + error.GetMsg() + decimal_comma_hint(text));
  }
  if (dependence_ != 0)
    return;
  parser_.reset();
  if (!std::isfinite(constant_))
    origin.refuse(quote(text) + " is not a finite number");
}

void Formula::define(const std::string& name, Expression::Dependence allowed, const Constants& constants,
                     const Origin& origin) {
  const Parser::Variable* variable = parser_->variable(name, allowed);
  const std::optional<double> constant = constants.use(name);
  if (variable && constant)
    origin.refuse(quote(name) + " is both a constant and a variable here; rename the constant");
  if (variable) {
    parser_->DefineVar(name, variable->value);
    dependence_ |= variable->kind;
  } else if (constant) {
    parser_->DefineConst(name, *constant);
  } else if (!parser_->is_built_in(name)) {
    parser_->refuse_unknown(name, allowed, constants, origin);
  }
}

double Formula::operator()(const Expression::Arguments& arguments) const {
  if (!parser_)
    return constant_;
  parser_->arguments = arguments;
  return parser_->Eval();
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
  for (const std::string& factor : factors.formulas)
    try {
      result.factors.emplace_back(
          [formula = Formula(factor, Expression::on_time, constants, {})](double time) {
            return formula({{}, time});
          });
    } catch (const InputError&) {  // Parentheses have made it too long.
      result.is_separable = false;
    }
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

}  // namespace atwood
