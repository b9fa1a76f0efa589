#include "atwood/base/sparse_exchange.h"

#include <deal.II/base/mpi.h>
#include <deal.II/base/mpi_consensus_algorithms.h>

#include <algorithm>

namespace atwood {

ListsByRank exchange_sparsely(const ListsByRank& outgoing, const Communicator& communicator) {
  if (communicator.size() == 1)
    return outgoing;
  ListsByRank incoming;
  std::vector<unsigned> targets;
  for (const auto& [rank, list] : outgoing)
    if (rank == communicator.rank())
      incoming[rank] = list;
    else
      targets.push_back(rank);
  dealii::Utilities::MPI::ConsensusAlgorithms::selector<std::vector<int>>(
      targets, [&](unsigned rank) { return outgoing.at(static_cast<int>(rank)); },
      [&](unsigned rank, const std::vector<int>& list) { incoming[static_cast<int>(rank)] = list; },
      communicator.handle());
  return incoming;
}

// Each rank keeps a directory for one range of numbers, and tells those who report an item of each other.
ListsByRank find_shared_items(const std::vector<int>& items, const Communicator& communicator) {
  const double largest = communicator.max(items.empty() ? 0 : *std::max_element(items.begin(), items.end()));
  const int range = static_cast<int>(largest / communicator.size()) + 1;
  ListsByRank reports;
  for (const int item : items)
    reports[item / range].push_back(item);

  std::map<int, std::vector<int>> holders;
  for (const auto& [rank, reported] : exchange_sparsely(reports, communicator))
    for (const int item : reported)
      holders[item].push_back(rank);
  ListsByRank answers;
  for (const auto& [item, ranks] : holders)
    for (const int rank : ranks)
      for (const int other : ranks)
        if (other != rank)
          answers[rank].insert(answers[rank].end(), {item, other});

  ListsByRank shared;
  for (const auto& [directory, pairs] : exchange_sparsely(answers, communicator))
    for (std::size_t i = 0; i < pairs.size(); i += 2)
      shared[pairs[i + 1]].push_back(pairs[i]);
  return shared;
}

}  // namespace atwood
