#include "atwood/mesh/exchange.h"

#include <algorithm>
#include <cstddef>

namespace atwood {

void Exchange::add(int item, int rank) {
  if (neighbors_.empty() || neighbors_.back().rank != rank) {
    neighbors_.push_back({rank, {}, {}, {}});
    requests_.resize(2 * neighbors_.size());
  }
  neighbors_.back().items.push_back(item);
}

void Exchange::sum(const Communicator& communicator, double* values, int stride, int count) const {
  if (neighbors_.empty())
    return;
  // Any tag that deal.II and Trilinos do not use on the same communicator.
  constexpr int tag = 7919;
  const auto values_of = [=](std::ptrdiff_t item) { return values + item * stride; };

  MPI_Request* request = requests_.data();
  for (const Neighbor& neighbor : neighbors_) {
    const int size = static_cast<int>(neighbor.items.size()) * count;
    if (static_cast<int>(neighbor.incoming.size()) < size) {
      neighbor.incoming.resize(size);
      neighbor.outgoing.resize(size);
    }
    MPI_Irecv(neighbor.incoming.data(), size, MPI_DOUBLE, neighbor.rank, tag, communicator.handle(),
              request++);
    double* outgoing = neighbor.outgoing.data();
    for (const int item : neighbor.items)
      outgoing = std::copy_n(values_of(item), count, outgoing);
    MPI_Isend(neighbor.outgoing.data(), size, MPI_DOUBLE, neighbor.rank, tag, communicator.handle(),
              request++);
  }
  MPI_Waitall(static_cast<int>(requests_.size()), requests_.data(), MPI_STATUSES_IGNORE);

  for (const Neighbor& neighbor : neighbors_) {
    const double* incoming = neighbor.incoming.data();
    for (const int item : neighbor.items) {
      double* own = values_of(item);
      for (int i = 0; i < count; ++i)
        own[i] += *incoming++;
    }
  }
}

}  // namespace atwood
