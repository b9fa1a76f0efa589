#include "atwood/base/communicator.h"

#include "atwood/base/error.h"

namespace atwood {

Communicator::Communicator(MPI_Comm handle) : handle_(handle) {
  MPI_Comm_rank(handle_, &rank_);
  MPI_Comm_size(handle_, &size_);
}

double Communicator::sum(double value) const {
  sum(&value, 1);
  return value;
}

double Communicator::max(double value) const {
  max(&value, 1);
  return value;
}

void Communicator::sum(double* values, std::size_t count) const {
  if (size_ > 1)
    MPI_Allreduce(MPI_IN_PLACE, values, static_cast<int>(count), MPI_DOUBLE, MPI_SUM, handle_);
}

void Communicator::max(double* values, std::size_t count) const {
  if (size_ > 1)
    MPI_Allreduce(MPI_IN_PLACE, values, static_cast<int>(count), MPI_DOUBLE, MPI_MAX, handle_);
}

void Communicator::min(double* values, std::size_t count) const {
  if (size_ > 1)
    MPI_Allreduce(MPI_IN_PLACE, values, static_cast<int>(count), MPI_DOUBLE, MPI_MIN, handle_);
}

int Communicator::rank_of_max(double value) const {
  struct {
    double value;
    int rank;
  } largest{value, rank_};
  MPI_Allreduce(MPI_IN_PLACE, &largest, 1, MPI_DOUBLE_INT, MPI_MAXLOC, handle_);
  return largest.rank;
}

std::string Communicator::broadcast(std::string text, int root) const {
  int length = static_cast<int>(text.size());
  MPI_Bcast(&length, 1, MPI_INT, root, handle_);
  text.resize(length);
  MPI_Bcast(text.data(), length, MPI_CHAR, root, handle_);
  return text;
}

void Communicator::collectively(const std::function<void()>& work) const {
  enum Outcome { success, failed_solve, refused_input } outcome = success;
  std::string message;
  try {
    work();
  } catch (const InputError& error) {
    outcome = refused_input;
    message = error.what();
  } catch (const SolveError& error) {
    outcome = failed_solve;
    message = error.what();
  }
  const double worst = max(outcome);
  if (worst == success)
    return;
  message = broadcast(message, rank_of_max(outcome));
  if (worst == refused_input)
    throw InputError(message);
  throw SolveError(message);
}

}  // namespace atwood
