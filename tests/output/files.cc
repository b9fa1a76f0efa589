#include <map>

#include "atwood/input/text.h"
#include "atwood/storage/checkpoint.h"
#include "sample_case.h"

namespace atwood {
namespace {

const Overrides everything{"output/probes=0, 0; 0.3, 0.3", "output/lines/a/from=0, 0",
                           "output/lines/a/to=1, 1"};

/// Fields are due at even steps.
void run(const SharedFolder& folder, const Overrides& overrides, std::optional<int> resumed, int last) {
  const SampleCase sample(folder, overrides);
  Output output(sample.settings, Communicator());
  output.attach(sample.space, sample.problem);
  output.open(sample.parameters.as_prm(false), resumed, resumed.value_or(0) / 3.);
  for (int step = resumed.value_or(0); step <= last; ++step)
    output.record(sample.solution(step / 3.), {step}, step % 2 == 0);
}

std::map<std::string, std::string> contents(const SharedFolder& folder) {
  std::map<std::string, std::string> files;
  for (const std::string& name : folder.names())
    files[name] = name.find(".pvtu") == std::string::npos ? replace_all(folder.read(name), folder.path(), "")
                                                          : "has a date";
  return files;
}

TEST(Files, SettingsHaveDefaults) {
  const Parameters parameters;
  const OutputSettings settings(parameters.root());
  EXPECT_EQ(settings.directory, "output");
  EXPECT_TRUE(std::isinf(settings.interval));
  EXPECT_EQ(CheckpointSettings(parameters.root()).steps, 0);
}

TEST(Files, ResumeWithoutGapOrRepeat) {
  const SharedFolder unbroken, broken;
  run(unbroken, everything, {}, 4);
  run(broken, everything, {}, 7);
  broken.write("statistics.csv", broken.read("statistics.csv") + "8,2.6");
  broken.write("solution_000008.5.vtu.partial", "");
  run(broken, everything, 2, 3);
  broken.write("probes.csv", broken.read("probes.csv") + "1");
  run(broken, everything, 3, 4);
  EXPECT_EQ(contents(broken), contents(unbroken));
  EXPECT_EQ(broken.table("statistics.csv").size(), 5);
  EXPECT_NE(broken.read("solution.pvd").find(R"(timestep="1.3333333333333333" file="solution_000004.pvtu")"),
            std::string::npos);
}

TEST(Files, RefuseToResumeWithOtherColumns) {
  const SharedFolder folder;
  run(folder, {"output/dissipation=true"}, {}, 2);
  const auto before = contents(folder);
  EXPECT_TRUE(
      is_refused([&] { run(folder, {}, 1, 2); }, {"statistics.csv", "columns have changed", "enstrophy"}));
  EXPECT_EQ(contents(folder), before);
}

TEST(Files, AFreshRunReplacesOnlyItsOwn) {
  const SharedFolder folder;
  run(folder, everything, {}, 4);
  for (const char* name : {"line_mine.csv", "solution_000002.png", "solution_mine.vtu"})
    folder.write(name, "time,value\n");
  folder.write("line_a_copy.csv", folder.read("line_a.csv"));
  run(folder, {"output/interval=0"}, {}, 0);
  EXPECT_EQ(folder.names(),
            (std::vector<std::string>{"line_a_copy.csv", "line_mine.csv", "parameters.prm",
                                      "solution_000002.png", "solution_mine.vtu", "statistics.csv"}));
  EXPECT_EQ(folder.table("statistics.csv").size(), 1);
}

TEST(Files, NameADirectoryThatCannotBeMade) {
  const SharedFolder folder;
  folder.write("file", "");
  EXPECT_TRUE(
      is_refused([&] { run(folder, {"output/directory=" + (folder.path() / "file/below").string()}, {}, 0); },
                 {"cannot create the directory", "file/below"}));
}

}  // namespace
}  // namespace atwood
