#pragma once

#include <gtest/gtest.h>

#include <sstream>

#include "atwood/mesh/temporary_folder.h"
#include "atwood/simulation/simulation.h"

namespace atwood {

using Overrides = std::vector<std::string>;

/// Runs cases into one folder, which all ranks share.
class SampleRun : public testing::Test {
 protected:
  ~SampleRun() override { MPI_Barrier(MPI_COMM_WORLD); }

  Case read(Overrides overrides) const {
    overrides.insert(overrides.begin(), {"output/directory=" + directory.string(), "output/interval=0"});
    return Case(Parameters::from_text("", overrides));
  }

  const Communicator world;
  TemporaryFolder folder;
  std::filesystem::path directory = world.broadcast(folder.path());
  std::ostringstream log;
};

}  // namespace atwood
