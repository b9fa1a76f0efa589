#include <deal.II/base/mpi.h>
#include <gtest/gtest.h>

#include "atwood/mesh/child_process.h"

int main(int argc, char** argv) {
  testing::InitGoogleTest(&argc, argv);
  const atwood::ProcessServer server;
  const dealii::Utilities::MPI::MPI_InitFinalize mpi(argc, argv, 1);
  return RUN_ALL_TESTS();
}
