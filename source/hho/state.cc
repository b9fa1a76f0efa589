#include "atwood/hho/state.h"

#include "atwood/base/timers.h"

namespace atwood {

void State::assign(const std::vector<Term>& terms) {
  const Timer timer(Task::acceleration);
  using Chunk = Tuple<Simd, 4>;
  const auto combine = [&](auto zero, std::size_t first) {
    using Entry = decltype(zero);
    for (const auto& [factor, state] : terms)
      zero += Simd(factor) * *reinterpret_cast<const Entry*>(&state->values_[first]);
    *reinterpret_cast<Entry*>(&values_[first]) = zero;
  };
  std::size_t i = 0;
  for (; i + 4 <= values_.size(); i += 4)
    combine(Chunk{}, i);
  for (; i < values_.size(); ++i)
    combine(Simd(0), i);
}

}  // namespace atwood
