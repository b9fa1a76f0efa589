#include "atwood/storage/directory_lock.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <fstream>

#include "atwood/base/collective.h"
#include "atwood/base/error.h"
#include "atwood/storage/file.h"

namespace atwood {
namespace {

constexpr const char* lock_name = ".atwood.lock";

/// Unlike the older locks of fcntl, these outlast another descriptor's close; unlike flock, they can be
/// tested without being taken.
struct flock whole_file() {
  struct flock lock {};
  lock.l_type = F_WRLCK;
  lock.l_whence = SEEK_SET;
  return lock;
}

std::string this_process() {
  std::array<char, 256> host{};
  gethostname(host.data(), host.size() - 1);
  return concatenate("process ", getpid(), " on ", host.data());
}

[[noreturn]] void refuse_second_run(const std::filesystem::path& lock) {
  std::string holder;
  std::getline(std::ifstream(lock), holder);
  throw InputError(concatenate('"', lock.parent_path().string(), "\" is in use by another run",
                               holder.empty() ? "" : " (" + holder + ")",
                               "; wait for it to end, or choose another output/directory"));
}

bool is_still_at(int descriptor, const std::filesystem::path& path) {
  struct stat opened {};
  struct stat named {};
  return fstat(descriptor, &opened) == 0 && stat(path.c_str(), &named) == 0 && opened.st_ino == named.st_ino;
}

}  // namespace

DirectoryLock::DirectoryLock(const std::filesystem::path& directory, const Communicator& communicator)
    : path_(directory / lock_name) {
  on_first_rank(communicator, [&] {
    make_directory(directory);
    take();
  });
}

void DirectoryLock::take() {
  while (descriptor_ < 0) {
    const int descriptor = open(path_.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666);
    if (descriptor < 0)
      fail_on_file("write", path_, errno);
    struct flock lock = whole_file();
    is_unsupported_ = fcntl(descriptor, F_OFD_SETLK, &lock) != 0;
    if (is_unsupported_ && (errno == EAGAIN || errno == EACCES)) {
      close(descriptor);
      refuse_second_run(path_);
    }
    // A run that was just ending may have removed the file.
    if (is_unsupported_ || is_still_at(descriptor, path_))
      descriptor_ = descriptor;
    else
      close(descriptor);
  }
  fchmod(descriptor_, 0666);  // If this run is killed, the next may be another user's.
  // Only for the message, so a full disk is left for the results to report.
  const std::string holder = this_process() + '\n';
  [[maybe_unused]] const ssize_t count = pwrite(descriptor_, holder.data(), holder.size(), 0);
}

DirectoryLock::~DirectoryLock() {
  if (descriptor_ < 0)
    return;
  unlink(path_.c_str());
  close(descriptor_);
}

void DirectoryLock::warn_if_unsupported(std::ostream& log) const {
  if (is_unsupported_)
    log << "Notice: this file system has no locks, so nothing keeps a second run out of the output "
           "directory\n";
}

void DirectoryLock::refuse_if_taken(const std::filesystem::path& directory,
                                    const Communicator& communicator) {
  on_first_rank(communicator, [&] {
    const std::filesystem::path path = directory / lock_name;
    const int descriptor = open(path.c_str(), O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
      return;
    struct flock lock = whole_file();
    const bool is_taken = fcntl(descriptor, F_OFD_GETLK, &lock) == 0 && lock.l_type != F_UNLCK;
    close(descriptor);
    if (is_taken)
      refuse_second_run(path);
  });
}

}  // namespace atwood
