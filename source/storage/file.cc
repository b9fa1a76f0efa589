#include "atwood/storage/file.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <utility>

#include "atwood/base/error.h"
#include "atwood/base/format.h"

namespace atwood {
namespace {

int flags(File::Mode mode) {
  if (mode == File::Mode::read)
    return O_RDONLY;
  return mode == File::Mode::create ? O_WRONLY | O_CREAT | O_TRUNC : O_WRONLY;
}

/// Repeats `step(bytes_done)`, because a signal or the system may cut a transfer short.
template <typename Step>
void transfer(std::size_t n_bytes, const char* action, const std::filesystem::path& path, const Step& step) {
  for (std::int64_t done = 0; done < static_cast<std::int64_t>(n_bytes);) {
    const ssize_t count = step(done);
    if (count > 0)
      done += count;
    else if (count == 0 || errno != EINTR)
      fail_on_file(action, path, count == 0 ? EIO : errno);
  }
}

}  // namespace

void fail_on_file(const char* action, const std::filesystem::path& path, int code) {
  throw InputError(
      concatenate("cannot ", action, " \"", path.string(), "\": ", std::generic_category().message(code)));
}

File::File(std::filesystem::path path, Mode mode)
    : path_(std::move(path)), descriptor_(open(path_.c_str(), flags(mode) | O_CLOEXEC, 0666)) {
  if (descriptor_ < 0)
    fail_on_file(mode == Mode::read ? "read" : "write", path_);
}

File::~File() {
  if (descriptor_ >= 0)
    ::close(descriptor_);
}

void File::close() {
  if (::close(std::exchange(descriptor_, -1)) != 0 && errno != EINTR)
    fail_on_file("write", path_);
}

std::int64_t File::size() const {
  struct stat status {};
  if (fstat(descriptor_, &status) != 0)
    fail_on_file("read", path_);
  return status.st_size;
}

void File::read(std::int64_t offset, void* target, std::size_t n_bytes) const {
  transfer(n_bytes, "read", path_, [&](std::int64_t done) {
    return pread(descriptor_, static_cast<char*>(target) + done, n_bytes - done, offset + done);
  });
}

void File::write(std::int64_t offset, const void* source, std::size_t n_bytes) {
  transfer(n_bytes, "write", path_, [&](std::int64_t done) {
    return pwrite(descriptor_, static_cast<const char*>(source) + done, n_bytes - done, offset + done);
  });
}

void File::truncate(std::int64_t size) {
  if (ftruncate(descriptor_, size) != 0)
    fail_on_file("write", path_);
}

void File::sync() {
  // Some file systems have no way to do it.
  if (fsync(descriptor_) != 0 && errno != EINVAL)
    fail_on_file("write", path_);
}

void sync_file(const std::filesystem::path& path) {
  File file(path, File::Mode::read);
  file.sync();
  file.close();
}

bool file_exists(const std::filesystem::path& path) {
  if (access(path.c_str(), F_OK) == 0)
    return true;
  if (errno != ENOENT && errno != ENOTDIR)
    fail_on_file("read", path);
  return false;
}

std::vector<std::filesystem::path> list_files(const std::filesystem::path& directory) {
  std::vector<std::filesystem::path> paths;
  std::error_code error, ignored;
  for (std::filesystem::directory_iterator entry(directory, error), end; entry != end; entry.increment(error))
    if (entry->is_regular_file(ignored))
      paths.push_back(entry->path());
  if (error)
    fail_on_file("read", directory, error.value());
  return paths;
}

void make_directory(const std::filesystem::path& path) {
  std::error_code error;
  std::filesystem::create_directories(path, error);
  if (error)
    fail_on_file("create the directory", path, error.value());
}

void remove_file(const std::filesystem::path& path) {
  if (unlink(path.c_str()) != 0 && errno != ENOENT)
    fail_on_file("remove", path);
}

void rename_file(const std::filesystem::path& from, const std::filesystem::path& to) {
  if (std::rename(from.c_str(), to.c_str()) != 0)
    fail_on_file("write", to);
}

std::filesystem::path partial_path(std::filesystem::path path) {
  return path += ".partial";
}

void write_atomically(const std::filesystem::path& path, std::string_view contents) {
  write_atomically(path, [&](File& file) { file.write(0, contents.data(), contents.size()); });
}

void write_atomically(const std::filesystem::path& path, const std::function<void(File&)>& write) {
  const std::filesystem::path partial = partial_path(path);
  try {
    File file(partial, File::Mode::create);
    write(file);
    file.close();
    rename_file(partial, path);
  } catch (const InputError&) {
    unlink(partial.c_str());
    throw;
  }
}

}  // namespace atwood
