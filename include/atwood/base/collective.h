#pragma once

#include <numeric>
#include <type_traits>
#include <vector>

#include "atwood/base/communicator.h"

namespace atwood {

/// Only the first rank does `work`, but all wait for it and throw what it throws.
inline void on_first_rank(const Communicator& communicator, const std::function<void()>& work) {
  communicator.collectively([&] {
    if (communicator.is_root())
      work();
  });
}

/// The short lists of all ranks, one after the other, on every rank.
template <typename Item>
std::vector<Item> gather_lists(const std::vector<Item>& own, const Communicator& communicator) {
  static_assert(std::is_trivially_copyable_v<Item>);
  const int n_bytes = static_cast<int>(own.size() * sizeof(Item));
  std::vector<int> counts(communicator.size());
  MPI_Allgather(&n_bytes, 1, MPI_INT, counts.data(), 1, MPI_INT, communicator.handle());
  std::vector<int> starts(counts.size() + 1);
  std::partial_sum(counts.begin(), counts.end(), starts.begin() + 1);
  std::vector<Item> all(starts.back() / sizeof(Item));
  MPI_Allgatherv(own.data(), n_bytes, MPI_BYTE, all.data(), counts.data(), starts.data(), MPI_BYTE,
                 communicator.handle());
  return all;
}

}  // namespace atwood
