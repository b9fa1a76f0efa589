#pragma once

#include <filesystem>
#include <map>

#include "atwood/base/communicator.h"

namespace atwood {

/// The bytes that each of this process's control groups allows, by its folder. Containers and batch systems
/// set such limits, at any level of the hierarchy. `root` is that of the file system.
std::map<std::filesystem::path, double> control_group_limits(const std::filesystem::path& root = "/");

/// The least that any rank may use, if those under one limit or on one machine share it equally. Collective.
double available_memory(const Communicator& communicator);

}  // namespace atwood
