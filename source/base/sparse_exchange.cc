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

}  // namespace atwood
