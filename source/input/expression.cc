#include "atwood/input/expression.h"

#include "atwood/base/format.h"
#include "atwood/input/formula.h"
#include "atwood/input/text.h"

namespace atwood {

Expression::Expression(const std::vector<std::string>& components, Dependence allowed,
                       const Constants& constants, Origin origin)
    : scalars_(std::in_place),
      is_affine_(true),
      origin_(std::move(origin)),
      formulas_(components),
      time_dependence_{{}, true} {
  if (components.size() > constant_.size())
    refuse("a field has at most three components");
  std::vector<Formula> formulas;
  Dependence dependence = 0;
  for (const std::string& component : components) {
    const Formula& formula = formulas.emplace_back(component, allowed, constants, origin_);
    dependence |= formula.dependence();
    scalars_->merge(formula.scalars());
    uses_tables_ |= formula.uses_tables();
    is_affine_ &= formula.is_affine();
    const TimeDependence part = formula.time_dependence(component, constants);
    const auto append = [](auto& to, const auto& more) { to.insert(to.end(), more.begin(), more.end()); };
    append(time_dependence_.factors, part.factors);
    append(time_dependence_.enclosures, part.enclosures);
    append(time_dependence_.table_arguments, part.table_arguments);
    time_dependence_.is_separable &= part.is_separable;
  }
  const auto evaluate = [formulas](const Arguments& arguments) {
    Point value;
    for (std::size_t i = 0; i < formulas.size(); ++i)
      value[i] = formulas[i](arguments);
    return value;
  };
  assign(evaluate, dependence);
  if (!formulas.empty())
    enclosure_ = [first = formulas[0]](const ArgumentRanges& ranges) { return first.enclose(ranges); };
}

Interval Expression::enclose(const ArgumentRanges& ranges) const {
  return is_constant() ? Interval{constant_[0], constant_[0]} : enclosure_ ? enclosure_(ranges) : all_numbers;
}

Expression Expression::from_text(const std::string& text) {
  return {split(text, ';'),
          on_position | on_time | on_normal | on_density | on_velocity,
          Constants(),
          {"", quote(text)}};
}

Expression Expression::from_function(Function function, Dependence dependence) {
  Expression expression;
  expression.origin_.key = "a field given as a C++ function";
  expression.assign(std::move(function), dependence);
  return expression;
}

Expression Expression::with_function(Function function, Dependence dependence) const {
  Expression expression;
  expression.origin_ = origin_;
  expression.assign(std::move(function), dependence);
  return expression;
}

bool Expression::depends_on_scalar(int index) const {
  return (dependence_ & on_scalars) != 0 && (!scalars_ || scalars_->count(index) > 0);
}

std::vector<std::string> Expression::formulas(int n_components) const {
  if (formulas_.empty() && !is_constant())
    return {};
  std::vector<std::string> texts = formulas_;
  for (auto a = static_cast<int>(texts.size()); a < n_components; ++a)
    texts.push_back(exact_text(constant_[a]));
  texts.resize(n_components);
  return texts;
}

void Expression::assign(Function function, Dependence dependence) {
  dependence_ = dependence;
  if (is_constant())
    constant_ = function({});
  else
    function_ = std::move(function);
}

}  // namespace atwood
