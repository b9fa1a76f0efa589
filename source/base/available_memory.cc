#include "atwood/base/available_memory.h"

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <limits>

#include "atwood/base/collective.h"

namespace atwood {

std::map<std::filesystem::path, double> control_group_limits(const std::filesystem::path& root) {
  std::map<std::filesystem::path, double> limits;
  std::ifstream groups(root / "proc/self/cgroup");
  for (std::string number, controllers, group; std::getline(groups, number, ':') &&
                                               std::getline(groups, controllers, ':') &&
                                               std::getline(groups, group);) {
    const bool is_version_2 = controllers.empty();
    if (!is_version_2 && (',' + controllers + ',').find(",memory,") == std::string::npos)
      continue;
    // A container may mount its own group as the top, and then has none of the folders below.
    for (auto path = std::filesystem::path(group).relative_path();; path = path.parent_path()) {
      const std::filesystem::path folder = root / "sys/fs/cgroup" / controllers / path;
      if (double bytes = 0;
          std::ifstream(folder / (is_version_2 ? "memory.max" : "memory.limit_in_bytes")) >> bytes)
        limits[folder] = bytes;
      if (path.empty())
        break;
    }
  }
  return limits;
}

/// What `ulimit -v` leaves to be used, beside what is only mapped.
static double room_in_address_space() {
  rlimit limit{};
  double mapped = 0, resident = 0;
  if (getrlimit(RLIMIT_AS, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY ||
      !(std::ifstream("/proc/self/statm") >> mapped >> resident))
    return std::numeric_limits<double>::infinity();
  return static_cast<double>(limit.rlim_cur) -
         (mapped - resident) * static_cast<double>(sysconf(_SC_PAGESIZE));
}

double available_memory(const Communicator& communicator) {
  std::map<std::filesystem::path, double> limits = control_group_limits();
  limits["machine"] =
      static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  std::vector<std::size_t> names;
  for (const auto& limit : limits)
    names.push_back(hash_value(limit.first));
  MPI_Comm machine = MPI_COMM_NULL;
  MPI_Comm_split_type(communicator.handle(), MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
  names = gather_lists(names, Communicator(machine));
  MPI_Comm_free(&machine);

  double least = room_in_address_space();
  for (const auto& [name, bytes] : limits)
    least = std::min(least,
                     bytes / static_cast<double>(std::count(names.begin(), names.end(), hash_value(name))));
  return communicator.min(least);
}

}  // namespace atwood
