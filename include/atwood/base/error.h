#pragma once

#include <stdexcept>

namespace atwood {

// Both errors are thrown on every rank at once, so that one rank can report them and all can stop.
// Work that may fail on some ranks only goes through Communicator::collectively.

/// Input that is refused, or a file that cannot be read or written. The program exits with status 2.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A solution that cannot be continued. The program exits with status 3.
class SolveError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace atwood
