// Preloaded into the program by test_batch.py. It reports syncs, renames and forks after MPI's start to the
// file SPY_LOG, fails the closing of files whose path holds SPY_QUOTA, and with SPY_NO_LOCKS refuses locks.

#include <dlfcn.h>
#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <cstdarg>
#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <string>

namespace {

template <typename Function>
Function* original(const char* name) {
  return reinterpret_cast<Function*>(dlsym(RTLD_NEXT, name));
}

std::string path_of(int descriptor) {
  std::error_code ignored;
  return std::filesystem::read_symlink("/proc/self/fd/" + std::to_string(descriptor), ignored);
}

void report(const std::string& line) {
  if (const char* path = std::getenv("SPY_LOG"))
    if (std::FILE* log = std::fopen(path, "a")) {
      std::fputs((line + '\n').c_str(), log);
      std::fclose(log);
    }
}

}  // namespace

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name)
extern "C" {

int close(int descriptor) {
  const char* part = std::getenv("SPY_QUOTA");
  const bool fails = part != nullptr && (fcntl(descriptor, F_GETFL) & O_ACCMODE) == O_WRONLY &&
                     path_of(descriptor).find(part) != std::string::npos;
  const int result = original<int(int)>("close")(descriptor);
  errno = fails ? EDQUOT : errno;
  return fails ? -1 : result;
}

int fsync(int descriptor) {
  report("sync " + path_of(descriptor));
  return original<int(int)>("fsync")(descriptor);
}

int rename(const char* from, const char* to) noexcept {
  report(std::string("rename ") + to);
  return original<int(const char*, const char*)>("rename")(from, to);
}

pid_t fork() noexcept {
  int has_started = 0;
  if (const auto ask = original<int(int*)>("MPI_Initialized"))
    ask(&has_started);
  report(has_started != 0 ? "fork after" : "fork before");
  return original<pid_t()>("fork")();
}

int fcntl(int descriptor, int command, ...) {
  std::va_list arguments;
  va_start(arguments, command);
  void* argument = va_arg(arguments, void*);
  va_end(arguments);
  if (command != F_OFD_SETLK || std::getenv("SPY_NO_LOCKS") == nullptr)
    return original<int(int, int, ...)>("fcntl")(descriptor, command, argument);
  errno = ENOSYS;
  return -1;
}
}
// NOLINTEND(readability-inconsistent-declaration-parameter-name)
