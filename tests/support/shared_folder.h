#pragma once

#include <algorithm>
#include <fstream>

#include <gtest/gtest.h>

#include "atwood/base/collective.h"
#include "atwood/base/format.h"
#include "atwood/input/text.h"
#include "atwood/measure/row.h"
#include "atwood/mesh/temporary_folder.h"
#include "atwood/storage/file.h"

#include "sample_space.h"

namespace atwood {
/// One temporary folder for all ranks.
class SharedFolder {
 public:
  SharedFolder();
  ~SharedFolder();

  const std::filesystem::path& path() const { return path_; }
  std::string read(const std::string& name) const;
  /// Collective.
  void write(const std::string& name, const std::string& contents) const;
  /// Sorted.
  std::vector<std::string> names() const;
  /// The rows of a table whose names need no quotation marks.
  std::vector<Row> table(const std::string& name) const;

 private:
  std::optional<TemporaryFolder> folder_;
  std::filesystem::path path_;
};

inline SharedFolder::SharedFolder() {
  const Communicator world;
  path_ = world.broadcast(world.is_root() ? folder_.emplace().path() : "");
}

inline SharedFolder::~SharedFolder() {
  MPI_Barrier(MPI_COMM_WORLD);
}

inline std::string SharedFolder::read(const std::string& name) const {
  std::string contents;
  on_first_rank(Communicator(),
                [&] { contents = concatenate(std::ifstream(path_ / name, std::ios::binary).rdbuf()); });
  return Communicator().broadcast(contents);
}

inline void SharedFolder::write(const std::string& name, const std::string& contents) const {
  on_first_rank(Communicator(), [&] { write_atomically(path_ / name, contents); });
}

inline std::vector<std::string> SharedFolder::names() const {
  std::vector<std::string> result;
  Communicator().collectively([&] {
    for (const std::filesystem::path& path : list_files(path_))
      result.push_back(path.filename());
  });
  std::sort(result.begin(), result.end());
  return result;
}

inline std::vector<Row> SharedFolder::table(const std::string& name) const {
  const std::vector<std::string> lines = split(read(name), '\n');
  std::vector<Row> rows;
  for (std::size_t i = 1; i < lines.size(); ++i) {
    const std::vector<std::string> columns = split(lines[0], ',');
    Row& row = rows.emplace_back();
    for (const std::string& field : split(lines[i], ','))
      row.emplace_back(columns.at(row.size()), std::strtod(field.c_str(), nullptr));
  }
  return rows;
}

/// A test for each of the four shapes.
class OnEveryShape : public testing::TestWithParam<Shape> {
 public:
  static std::string name(const testing::TestParamInfo<Shape>& test) {
    return concatenate(test.param.is_simplex ? "Simplex" : "Hypercube", test.param.dimension);
  }

 protected:
  static int dimension() { return GetParam().dimension; }
  /// A graded box of that shape.
  static Overrides box();
  /// Completes a point or a vector in 3D.
  static std::string and_z(const std::string& text) { return dimension() == 3 ? text : ""; }

  SharedFolder folder;
};

inline Overrides OnEveryShape::box() {
  return {concatenate("dimension=", dimension()),
          GetParam().is_simplex ? "mesh/cells=simplex" : "mesh/cells=hypercube",
          "mesh/subdivisions=4, 2" + and_z(", 1"), "mesh/stretching=x; y + y^2" + and_z("; z")};
}
}  // namespace atwood
