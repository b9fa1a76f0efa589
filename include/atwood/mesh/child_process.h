#pragma once

#include <optional>
#include <string>

namespace atwood {

/// Makes child processes on behalf of a program that has started MPI, and so must not fork: some
/// interconnects do not survive that. It is a copy of the program from before, which sleeps until it is
/// asked.
class ProcessServer {
 public:
  /// Before MPI starts. A program has one at most.
  ProcessServer();
  ~ProcessServer();
  ProcessServer(const ProcessServer&) = delete;
  ProcessServer& operator=(const ProcessServer&) = delete;

 private:
  int process_ = -1;
};

/// It sees none of the caller's memory, and must use neither MPI nor threads.
using ChildTask = std::string (*)(const std::string& input);

/// Does a task in a child of the ProcessServer, where it can harm nothing, and returns its result: none if it
/// has crashed. An InputError comes through. Without a server, this process does the task.
std::optional<std::string> in_child_process(ChildTask task, const std::string& input);

}  // namespace atwood
