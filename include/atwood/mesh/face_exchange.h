#pragma once

#include <vector>

#include "atwood/base/communicator.h"

namespace atwood {

/// Sums values over the two ranks that share a face.
class FaceExchange {
 public:
  /// Adds a face shared with `rank`. The faces shared with one rank must be consecutive, and both ranks must
  /// add them in the same order.
  void add(int face, int rank);

  /// See Mesh::sum_shared.
  void sum(const Communicator& communicator, double* values, int stride, int count) const;

 private:
  struct Neighbor {
    int rank, first_face, n_faces;
    mutable std::vector<double> outgoing, incoming;
  };

  std::vector<Neighbor> neighbors_;
  mutable std::vector<MPI_Request> requests_;
};

}  // namespace atwood
