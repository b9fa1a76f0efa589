#include "atwood/base/sparse_exchange.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <random>

namespace atwood {
namespace {

std::vector<int> random_items(int rank, int trial) {
  std::mt19937 generator(100 * trial + rank);
  std::vector<int> items;
  for (int item = 0; item < 20 * trial; ++item)
    if (generator() % 3 == 0)
      items.push_back(item);
  return items;
}

TEST(SparseExchange, FindsWhatEachPairOfRanksShares) {
  const Communicator communicator;
  for (int trial = 0; trial < 10; ++trial) {
    const std::vector<int> own = random_items(communicator.rank(), trial);
    ListsByRank expected;
    for (int rank = 0; rank < communicator.size(); ++rank)
      for (const int item : random_items(rank, trial))
        if (rank != communicator.rank() && std::binary_search(own.begin(), own.end(), item))
          expected[rank].push_back(item);
    EXPECT_EQ(find_shared_items(own, communicator), expected);
  }
}

}  // namespace
}  // namespace atwood
