#include "atwood/mesh/temporary_folder.h"

#include <cstdlib>
#include <fstream>

#include "atwood/base/error.h"

namespace atwood {

TemporaryFolder::TemporaryFolder() {
  std::error_code error;
  std::string name = std::filesystem::temp_directory_path(error) / "atwood-XXXXXX";
  if (error || mkdtemp(name.data()) == nullptr)
    throw InputError("cannot create a temporary folder; set TMPDIR to a writable one");
  path_ = name;
}

TemporaryFolder::~TemporaryFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

std::filesystem::path TemporaryFolder::write(const std::string& name, const std::string& contents) const {
  std::filesystem::path file = path_ / name;
  write_temporary_file(file, contents);
  return file;
}

void write_temporary_file(const std::filesystem::path& path, const std::string& contents) {
  std::ofstream file(path, std::ios::binary);
  file << contents;
  file.close();
  if (!file)
    throw InputError("cannot write the temporary file " + path.string());
}

}  // namespace atwood
