#include "sample_case.h"

namespace atwood {
Row SampleCase::record() const {
  Output output(settings, mesh.communicator());
  output.attach(space, problem);
  output.open("", {}, 0);
  return output.record(solution(), {}, true);
}

INSTANTIATE_TEST_SUITE_P(Output, OnEveryShape, testing::ValuesIn(all_shapes), OnEveryShape::name);
}  // namespace atwood
