#include "atwood/mesh/child_process.h"

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <fstream>

#include "atwood/base/error.h"
#include "atwood/base/format.h"
#include "atwood/mesh/temporary_folder.h"

namespace atwood {
namespace {

/// No messages, no core file, no handlers of MPI's, and no litter outside the folder.
void crash_quietly(const TemporaryFolder& folder) {
  const int nowhere = open("/dev/null", O_WRONLY);
  dup2(nowhere, STDOUT_FILENO);
  dup2(nowhere, STDERR_FILENO);
  const rlimit none{0, 0};
  setrlimit(RLIMIT_CORE, &none);
  for (const int number : {SIGABRT, SIGBUS, SIGFPE, SIGSEGV})
    std::signal(number, SIG_DFL);
  setenv("TMPDIR", folder.path().c_str(), 1);
}

[[noreturn]] void act_as_child(const std::function<std::string()>& work,
                               const TemporaryFolder& folder) noexcept {
  crash_quietly(folder);
  const auto answer = [&](const std::string& name, const std::string& text) {
    std::filesystem::rename(folder.write("partial", text), folder.path() / name);
  };
  try {
    answer("result", work());
  } catch (const InputError& error) {
    answer("refusal", error.what());
  }
  _exit(EXIT_SUCCESS);
}

}  // namespace

std::optional<std::string> in_child_process(const std::function<std::string()>& work) {
  const TemporaryFolder folder;
  const pid_t child = fork();
  if (child < 0)
    return work();
  if (child == 0)
    act_as_child(work, folder);
  while (waitpid(child, nullptr, 0) < 0 && errno == EINTR) {
  }

  if (const std::ifstream refusal(folder.path() / "refusal"); refusal)
    throw InputError(concatenate(refusal.rdbuf()));
  if (const std::ifstream result(folder.path() / "result", std::ios::binary); result)
    return concatenate(result.rdbuf());
  return {};
}

}  // namespace atwood
