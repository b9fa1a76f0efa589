#pragma once

#include <vector>

#include "atwood/base/communicator.h"

namespace atwood {

/// Sums values over the ranks that share a face or a vertex.
class Exchange {
 public:
  /// Adds an item shared with `rank`. Those shared with one rank must be added one after the other, and in
  /// the same order on both ranks.
  void add(int item, int rank);

  /// See Mesh::sum_shared.
  void sum(const Communicator& communicator, double* values, int stride, int count) const;

 private:
  struct Neighbor {
    int rank;
    std::vector<int> items;
    mutable std::vector<double> outgoing, incoming;
  };

  std::vector<Neighbor> neighbors_;
  mutable std::vector<MPI_Request> requests_;
};

}  // namespace atwood
