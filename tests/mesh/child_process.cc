#include "atwood/mesh/child_process.h"

#include <gtest/gtest.h>

#include <cstdlib>

#include "atwood/base/error.h"

namespace atwood {
namespace {

TEST(ChildProcess, GivesItsResultOrItsRefusalAndMayCrash) {
  const std::string bytes("a\0b", 3);
  EXPECT_EQ(in_child_process([](const std::string& input) { return input + input; }, bytes), bytes + bytes);
  EXPECT_THROW(
      in_child_process([](const std::string& input) -> std::string { throw InputError(input); }, "no"),
      InputError);
  EXPECT_FALSE(in_child_process([](const std::string&) -> std::string { std::abort(); }, ""));
}

}  // namespace
}  // namespace atwood
