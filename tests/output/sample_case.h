#pragma once

#include <gtest/gtest.h>

#include "../input/refusal.h"
#include "atwood/hho/problem_data.h"
#include "atwood/input/parameters.h"
#include "atwood/mesh/mesh_settings.h"
#include "atwood/mesh/temporary_folder.h"
#include "atwood/output/output.h"

namespace atwood {

using Overrides = std::vector<std::string>;
Overrides operator+(Overrides first, const Overrides& second);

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

/// The initial state of a case, by default in a closed unit box, with a time derivative of zero.
struct SampleCase {
  SampleCase(const SharedFolder& folder, const Overrides& overrides, int degree = 2);

  void set_face_pressure(const std::string& expression);
  Solution solution(double time = 0) const { return {discretization, state, Rate::given(zero), time}; }
  /// Starts the output afresh and records the state.
  Row record() const;

  Parameters parameters;
  OutputSettings settings;
  Mesh mesh;
  Problem problem;
  Discretization discretization;
  State state;
  State zero;
};

/// A test for each of the four shapes.
class OnEveryShape : public testing::TestWithParam<Shape> {
 protected:
  static int dimension() { return GetParam().dimension; }
  /// A graded box of that shape.
  static Overrides box();
  /// Completes a point or a vector in 3D.
  static std::string and_z(const std::string& text) { return dimension() == 3 ? text : ""; }

  SharedFolder folder;
};

}  // namespace atwood
