#include <unistd.h>

#include <fstream>

#include "atwood/base/format.h"
#include "sample.h"

namespace atwood {
namespace {

/// Each rank has a folder of its own and only the root fills it, so on several ranks these tests also show
/// that the others read nothing.
class Files : public testing::Test {
 protected:
  ~Files() override { std::filesystem::remove_all(folder); }

  void write(const std::string& name, const std::string& text) const {
    if (!communicator.is_root())
      return;
    std::filesystem::create_directories((folder / name).parent_path());
    std::ofstream(folder / name) << text;
  }

  Sample read(const std::string& name) const {
    return Sample(Parameters::read(folder / name, {}, communicator));
  }

  testing::AssertionResult is_file_refused(const std::string& name,
                                           const std::vector<std::string>& parts) const {
    return is_refused([&] { read(name); }, parts);
  }

  const Communicator communicator;
  const std::filesystem::path folder =
      std::filesystem::temp_directory_path() / concatenate("atwood #", getpid());
};

TEST_F(Files, PathsAreRelativeToTheFileThatNamesThem) {
  write("case.prm", "subsection mesh\ninclude donn\u00E9es 1/mesh.prm\nend");
  write("donn\u00E9es 1/mesh.prm", "include \"file.json\"");
  write("donn\u00E9es 1/file.json", R"({"file": "my  mesh.msh"})");
  const Sample sample = read("case.prm");
  EXPECT_EQ(sample.file, communicator.broadcast(folder / "donn\u00E9es 1/my  mesh.msh"));
  EXPECT_EQ(Sample(sample.listing()).file, sample.file);
}

TEST_F(Files, TheIncludingFileWins) {
  write("base.prm", sample_prm);
  write("case.prm", "set constants = Re = 10\ninclude base.prm\nsubsection time\nset steps = 5\nend");
  const Sample sample = read("case.prm");
  EXPECT_EQ(sample.steps, 5);
  EXPECT_EQ(sample.corner, Point(-0.5, 0.2));
}

TEST_F(Files, RefusesWhatCannotBeRead) {
  write("case.prm", "\ninclude absent.prm");
  EXPECT_TRUE(is_file_refused("case.prm", {"case.prm:2", "absent.prm", "No such file"}));
  EXPECT_TRUE(is_file_refused(".", {"directory"}));
}

TEST_F(Files, RefusesEndlessIncludes) {
  write("a.prm", "include b.prm");
  write("b.prm", "include ./a.prm");
  EXPECT_TRUE(is_file_refused("a.prm", {"b.prm:1", "include cycle"}));

  for (int level = 0; level < 20; ++level)
    write(concatenate(level), concatenate("include ", level + 1, "\ninclude ", level + 1));
  write("20", "");
  EXPECT_TRUE(is_file_refused("0", {"nested"}));
  EXPECT_TRUE(is_file_refused("10", {"more than 100 files"}));
}

}  // namespace
}  // namespace atwood
