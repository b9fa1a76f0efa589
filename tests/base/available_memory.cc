#include "atwood/base/available_memory.h"

#include <gtest/gtest.h>

#include <fstream>
#include <set>

#include "atwood/mesh/temporary_folder.h"

namespace atwood {
namespace {

/// The limits in a file system that holds these files.
std::multiset<double> limits_among(const std::map<std::string, std::string>& files) {
  const TemporaryFolder root;
  for (const auto& [name, text] : files) {
    std::filesystem::create_directories((root.path() / name).parent_path());
    root.write(name, text);
  }
  std::multiset<double> limits;
  for (const auto& limit : control_group_limits(root.path()))
    limits.insert(limit.second);
  return limits;
}

TEST(ControlGroups, AJobsLimitIsFoundAboveItsTask) {
  EXPECT_EQ(limits_among({{"proc/self/cgroup", "0::/slurm/job_7/step_0/task_1\n"},
                          {"sys/fs/cgroup/slurm/memory.max", "9000\n"},
                          {"sys/fs/cgroup/slurm/job_7/memory.max", "4000\n"},
                          {"sys/fs/cgroup/slurm/job_8/memory.max", "1000\n"},
                          {"sys/fs/cgroup/slurm/job_7/step_0/task_1/memory.max", "max\n"}}),
            (std::multiset<double>{4000, 9000}));
}

TEST(ControlGroups, TheFirstVersionHasAHierarchyForMemory) {
  EXPECT_EQ(limits_among({{"proc/self/cgroup", "5:cpu,cpuacct:/other\n4:memory:/slurm/job_7\n0::/\n"},
                          {"sys/fs/cgroup/memory/other/memory.limit_in_bytes", "1000\n"},
                          {"sys/fs/cgroup/memory/slurm/job_7/memory.limit_in_bytes", "4000\n"}}),
            std::multiset<double>{4000});
}

TEST(ControlGroups, AContainerMayShowOnlyItsOwnGroup) {
  EXPECT_EQ(limits_among({{"proc/self/cgroup", "0::/docker/1f\n"}, {"sys/fs/cgroup/memory.max", "4000\n"}}),
            std::multiset<double>{4000});
  EXPECT_TRUE(limits_among({}).empty());
}

TEST(AvailableMemory, RanksOfOneMachineShareIt) {
  const Communicator all;
  EXPECT_DOUBLE_EQ(available_memory(all) * all.size(), available_memory(Communicator(MPI_COMM_SELF)));
}

}  // namespace
}  // namespace atwood
