#pragma once

#include <algorithm>
#include <cstring>
#include <map>
#include <type_traits>
#include <vector>

#include "atwood/base/communicator.h"

namespace atwood {

using ListsByRank = std::map<int, std::vector<int>>;

/// Sends lists to a few ranks, which do not know who writes to them, and returns those received, by sender.
/// The cost does not grow with the number of ranks that are not concerned. Collective.
ListsByRank exchange_sparsely(const ListsByRank& outgoing, const Communicator& communicator);

/// The same for plain items of any type.
template <typename Item>
std::map<int, std::vector<Item>> exchange_items(const std::map<int, std::vector<Item>>& outgoing,
                                                const Communicator& communicator) {
  constexpr std::size_t word = sizeof(int);
  static_assert(std::is_trivially_copyable_v<Item> && sizeof(Item) % word == 0);
  constexpr std::size_t width = sizeof(Item) / word;
  ListsByRank words;
  for (const auto& [rank, items] : outgoing) {
    words[rank].resize(items.size() * width);
    std::memcpy(words[rank].data(), items.data(), items.size() * sizeof(Item));
  }
  std::map<int, std::vector<Item>> incoming;
  for (const auto& [rank, received] : exchange_sparsely(words, communicator)) {
    incoming[rank].resize(received.size() / width);
    std::memcpy(static_cast<void*>(incoming[rank].data()), received.data(), received.size() * sizeof(int));
  }
  return incoming;
}

/// For each other rank that has any of these distinct keys, the common ones in rising order. `number` gives
/// each key one that is not negative, and keys with close numbers should lie on few ranks. Collective.
template <typename Key, typename Number>
std::map<int, std::vector<Key>> find_shared_keys(const std::vector<Key>& keys, const Number& number,
                                                 const Communicator& communicator) {
  // Each rank keeps a directory for one range of numbers, and tells those who report a key of each other.
  int largest = 0;
  for (const Key& key : keys)
    largest = std::max(largest, number(key));
  const int range = static_cast<int>(communicator.max(largest) / communicator.size()) + 1;
  std::map<int, std::vector<Key>> reports;
  for (const Key& key : keys)
    reports[number(key) / range].push_back(key);

  std::map<Key, std::vector<int>> holders;
  for (const auto& [rank, reported] : exchange_items(reports, communicator))
    for (const Key& key : reported)
      holders[key].push_back(rank);
  struct Answer {
    Key key;
    int other_rank;
  };
  std::map<int, std::vector<Answer>> answers;
  for (const auto& [key, ranks] : holders)
    for (const int rank : ranks)
      for (const int other : ranks)
        if (other != rank)
          answers[rank].push_back({key, other});

  std::map<int, std::vector<Key>> shared;
  for (const auto& [directory, list] : exchange_items(answers, communicator))
    for (const Answer& answer : list)
      shared[answer.other_rank].push_back(answer.key);
  for (auto& [rank, common] : shared)
    std::sort(common.begin(), common.end());
  return shared;
}

/// The same for keys that are their own numbers.
inline ListsByRank find_shared_items(const std::vector<int>& items, const Communicator& communicator) {
  return find_shared_keys(
      items, [](int item) { return item; }, communicator);
}

}  // namespace atwood
