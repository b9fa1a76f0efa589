#include "atwood/storage/shared_file.h"

#include <array>
#include <cerrno>
#include <cstring>

#include "atwood/base/collective.h"
#include "atwood/base/error.h"
#include "atwood/storage/file.h"

namespace atwood {

SharedFile::SharedFile(std::filesystem::path path, const Communicator& communicator)
    : path_(std::move(path)), communicator_(communicator) {
  // This gives the system's own reason, where MPI would give a code.
  on_first_rank(communicator_, [&] { File(path_, File::Mode::create).close(); });
  errno = 0;
  const int code =
      MPI_File_open(communicator_.handle(), path_.c_str(), MPI_MODE_WRONLY, MPI_INFO_NULL, &file_);
  communicator_.collectively([&] { check(code); });
}

SharedFile::~SharedFile() {
  if (file_ != MPI_FILE_NULL)
    MPI_File_close(&file_);
}

void SharedFile::write(std::int64_t offset, std::string_view bytes) {
  while (!bytes.empty()) {
    MPI_Status status{};
    int count = 0;
    errno = 0;
    check(MPI_File_write_at(file_, offset, bytes.data(), static_cast<int>(bytes.size()), MPI_BYTE, &status));
    MPI_Get_count(&status, MPI_BYTE, &count);
    check(count > 0 ? MPI_SUCCESS : MPI_ERR_IO);
    offset += count;
    bytes.remove_prefix(count);
  }
}

void SharedFile::close() {
  errno = 0;
  const int synced = MPI_File_sync(file_);
  const int closed = MPI_File_close(&file_);
  communicator_.collectively([&] { check(synced != MPI_SUCCESS ? synced : closed); });
}

void SharedFile::check(int code) const {
  if (code == MPI_SUCCESS)
    return;
  const int system_error = errno;
  std::array<char, MPI_MAX_ERROR_STRING> text{};
  int length = 0;
  MPI_Error_string(code, text.data(), &length);
  throw InputError("cannot write \"" + path_.string() +
                   "\": " + (system_error != 0 ? std::strerror(system_error) : text.data()));
}

}  // namespace atwood
