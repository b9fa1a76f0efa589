#include "atwood/input/command_line.h"

#include "refusal.h"

namespace atwood {
namespace {

TEST(CommandLine, TakesOptionsInAnyOrder) {
  const auto line = CommandLine::parse({"--set", "a/b=c", "case.prm", "--resume", "--set=d=-1"});
  EXPECT_EQ(line.action, CommandLine::Action::run);
  EXPECT_EQ(line.parameter_file, "case.prm");
  EXPECT_EQ(line.overrides, (std::vector<std::string>{"a/b=c", "d=-1"}));
  EXPECT_TRUE(line.resume && !line.check);
}

TEST(CommandLine, PrintingNeedsNoFile) {
  EXPECT_EQ(CommandLine::parse({"--print-reference"}).action, CommandLine::Action::print_reference);
  EXPECT_EQ(CommandLine::parse({"--help", "--version"}).action, CommandLine::Action::help);
}

TEST(CommandLine, RefusesMistakes) {
  EXPECT_TRUE(is_refused([] { CommandLine::parse({"--check"}); }, {"parameter file"}));
  EXPECT_TRUE(is_refused([] { CommandLine::parse({"a.prm", "b.prm"}); }, {"one parameter file"}));
  EXPECT_TRUE(is_refused([] { CommandLine::parse({"a.prm", "--set"}); }, {"--set needs"}));
  EXPECT_TRUE(is_refused([] { CommandLine::parse({"a.prm", "--resum"}); }, {"did you mean \"--resume\""}));
}

}  // namespace
}  // namespace atwood
