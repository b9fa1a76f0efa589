#include "atwood/space/state.h"

#include <algorithm>

#include "atwood/base/timers.h"

namespace atwood {

void State::assign(const std::vector<Term>& terms) {
  combine(terms, values_.size());
  Point sum;
  for (const auto& [factor, state] : terms)
    sum = sum + factor * state->driving_force;
  driving_force = sum;
}

void State::combine(const std::vector<Term>& terms, std::size_t size) {
  const Timer timer(Task::acceleration);
  assert(std::all_of(terms.begin(), terms.end(), [&](const Term& term) {
    return term.state->first_face_ == first_face_ && term.state->values_.size() >= size;
  }));
  using Chunk = Tuple<Simd, 4>;
  const auto sum_at = [&](auto zero, std::size_t first) {
    using Entry = decltype(zero);
    for (const auto& [factor, state] : terms)
      zero += Simd(factor) * *reinterpret_cast<const Entry*>(&state->values_[first]);
    *reinterpret_cast<Entry*>(&values_[first]) = zero;
  };
  std::size_t i = 0;
  for (; i + 4 <= size; i += 4)
    sum_at(Chunk{}, i);
  for (; i < size; ++i)
    sum_at(Simd(0), i);
}

}  // namespace atwood
