#include "machine.h"

#include "atwood/base/large_vector.h"
#include "atwood/base/simd.h"
#include "atwood/base/timers.h"

using atwood::Simd;

namespace {

volatile double sink = 1;

}  // namespace

double best_seconds(const std::function<void()>& work, double for_seconds) {
  const atwood::Stopwatch total;
  double best = 1e300;
  for (int call = 0; call < 3 || total.seconds() < for_seconds; ++call) {
    const atwood::Stopwatch one;
    work();
    best = std::min(best, one.seconds());
  }
  return best;
}

double peak_arithmetic() {
  constexpr int n_sums = 12;
  constexpr int n_rounds = 50'000;
  const double seconds = best_seconds([] {
    const Simd factor = 1e-9 * sink;
    std::array<Simd, n_sums> sums;
    for (Simd& sum : sums)
      sum = +sink;
    for (int round = 0; round < n_rounds; ++round)
#pragma GCC unroll 12
      for (Simd& sum : sums)
        sum += factor * sum;
    for (const Simd& sum : sums)
      sink = reduce(sum) > 0 ? 1 : 0;
  });
  return 2. * n_sums * n_rounds * atwood::lanes / seconds;
}

double memory_bandwidth() {
  using Chunk = atwood::Tuple<Simd, 4>;
  constexpr double bytes = 1 << 30;
  const atwood::LargeVector<Chunk> array(static_cast<std::size_t>(bytes) / sizeof(Chunk),
                                         Chunk{{1, 1, 1, 1}});
  const atwood::Communicator ranks;
  double best = 1e300;
  for (int pass = 0; pass < 8; ++pass) {
    MPI_Barrier(ranks.handle());
    const atwood::Stopwatch clock;
    Chunk sum{};
    for (const Chunk& chunk : array) {
      atwood::prefetch_ahead<1>(&chunk);
      sum += chunk;
    }
    sink = reduce(dot(sum, sum)) > 0 ? 1 : 0;
    best = std::min(best, ranks.max(clock.seconds()));
  }
  return ranks.size() * bytes / best;
}
