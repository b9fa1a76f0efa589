#include "atwood/mesh/face_exchange.h"

#include <algorithm>
#include <cstddef>

namespace atwood {

void FaceExchange::add(int face, int rank) {
  if (neighbors_.empty() || neighbors_.back().rank != rank) {
    neighbors_.push_back({rank, face, 0, {}, {}});
    requests_.resize(2 * neighbors_.size());
  }
  ++neighbors_.back().n_faces;
}

void FaceExchange::sum(const Communicator& communicator, double* values, int stride, int count) const {
  if (neighbors_.empty())
    return;
  // Any tag that deal.II and Trilinos do not use on the same communicator.
  constexpr int tag = 7919;
  const auto values_of = [=](std::ptrdiff_t face) { return values + face * stride; };

  MPI_Request* request = requests_.data();
  for (const Neighbor& neighbor : neighbors_) {
    const int size = neighbor.n_faces * count;
    if (static_cast<int>(neighbor.incoming.size()) < size) {
      neighbor.incoming.resize(size);
      neighbor.outgoing.resize(size);
    }
    MPI_Irecv(neighbor.incoming.data(), size, MPI_DOUBLE, neighbor.rank, tag, communicator.handle(),
              request++);
    double* outgoing = neighbor.outgoing.data();
    for (int face = 0; face < neighbor.n_faces; ++face)
      outgoing = std::copy_n(values_of(neighbor.first_face + face), count, outgoing);
    MPI_Isend(neighbor.outgoing.data(), size, MPI_DOUBLE, neighbor.rank, tag, communicator.handle(),
              request++);
  }
  MPI_Waitall(static_cast<int>(requests_.size()), requests_.data(), MPI_STATUSES_IGNORE);

  for (const Neighbor& neighbor : neighbors_) {
    const double* incoming = neighbor.incoming.data();
    for (int face = 0; face < neighbor.n_faces; ++face) {
      double* own = values_of(neighbor.first_face + face);
      for (int i = 0; i < count; ++i)
        own[i] += *incoming++;
    }
  }
}

}  // namespace atwood
