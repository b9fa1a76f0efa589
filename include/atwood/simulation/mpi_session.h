#pragma once

#include <memory>

namespace atwood {

/// Starts MPI and the libraries that stand on it, with one thread for each rank, and ends them again.
/// A program has one, which outlives its simulations.
class MpiSession {
 public:
  MpiSession(int& argc, char**& argv);

 private:
  std::shared_ptr<void> process_server_;
  std::shared_ptr<void> libraries_;
};

}  // namespace atwood
