#pragma once

#ifndef OMPI_SKIP_MPICXX
#define OMPI_SKIP_MPICXX
#endif
#include <mpi.h>

#include <cstddef>
#include <functional>
#include <string>

namespace atwood {

/// The ranks that share a run, and their collective operations.
class Communicator {
 public:
  explicit Communicator(MPI_Comm handle = MPI_COMM_WORLD);

  MPI_Comm handle() const { return handle_; }
  int rank() const { return rank_; }
  int size() const { return size_; }
  bool is_root() const { return rank_ == 0; }

  double sum(double value) const;
  double max(double value) const;
  double min(double value) const { return -max(-value); }
  bool any(bool value) const { return max(value ? 1 : 0) > 0; }
  /// In place, entry by entry.
  void sum(double* values, std::size_t count) const;
  void max(double* values, std::size_t count) const;
  void min(double* values, std::size_t count) const;

  /// The lowest rank among those with the largest value.
  int rank_of_max(double value) const;
  std::string broadcast(std::string text, int root = 0) const;

  /// Runs `work`, which must not communicate. If it throws an InputError or a SolveError on any rank,
  /// every rank throws that of the lowest.
  void collectively(const std::function<void()>& work) const;

 private:
  MPI_Comm handle_;
  int rank_ = 0;
  int size_ = 1;
};

}  // namespace atwood
