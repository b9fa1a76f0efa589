#include <gtest/gtest.h>

#include "atwood/storage/run_memory.h"

namespace atwood {
namespace {

TEST(RunMemory, KeepsEveryNumberOfFormat2UnderItsName) {
  const NamedNumbers common{{"step", 7},
                            {"time", 0.5},
                            {"time step", 0.1},
                            {"rejected steps", 2},
                            {"wall seconds", 3},
                            {"keeps expressions", 0},
                            {"velocity scale", 4},
                            {"density scale", 5},
                            {"ambient density", 6},
                            {"driving force y", -8},

                            {"told of density", 1},
                            {"lowest density", 9},
                            {"highest density", 10},
                            {"lowest c", -11},
                            {"highest c", 12},
                            {"lowest mean c", -1},
                            {"highest mean c", 1.5},
                            {"uniform initial c", 0.25}};
  const NamedNumbers transient{{"wanted step", 13},     {"largest step", 14},    {"step ceiling", 15},
                               {"ceiling growth", 16},  {"error constant", 17},  {"was limited", 1},
                               {"last forced step", 6}, {"data fingerprint", 18}};
  for (NamedNumbers numbers : {transient, NamedNumbers{{"pseudo-time step", 19}}}) {
    numbers.insert(common.begin(), common.end());
    NamedNumbers saved = numbers;
    saved["runaway at boundary 3"] = 2;  // The drag on backflow no longer depends on the past.
    const RunMemory memory = read_run_memory(saved, {"density", "c"});
    EXPECT_EQ(to_numbers(memory), numbers);

    EXPECT_EQ(memory.flow.fields.at("c").range_of_means, (Interval{-1, 1.5}));
  }
}

TEST(RunMemory, WhatAnOldCheckpointLacksIsNotRemembered) {
  const FlowMemory memory =
      read_flow_memory({{"lowest density", 1}, {"highest density", 2}}, {"density", "c"});
  EXPECT_TRUE(memory.keeps_expressions);
  EXPECT_FALSE(memory.ambient_density);
  EXPECT_EQ(memory.fields.count("c"), 0);
}

}  // namespace
}  // namespace atwood
