#include "atwood/output/drawing.h"
#include "sample_case.h"

namespace atwood {
namespace {

Overrides segment(const std::string& path, const std::string& from, const std::string& to) {
  return {"output/" + path + "/from=" + from, "output/" + path + "/to=" + to};
}

Overrides crossing(const std::string& name, const std::string& from, const std::string& to,
                   const std::string& density) {
  return segment("crossings/" + name, from, to) +
         Overrides{"output/crossings/" + name + "/density=" + density};
}

TEST_P(OnEveryShape, SamplesProbesAndLines) {
  SampleCase sample(folder,
                    box() + segment("lines/edge", "0, 1" + and_z(", 0"), "2, 1" + and_z(", 0")) +
                        Overrides{"output/lines/edge/points=5", "initial conditions/density=1 + x * y",
                                  "initial conditions/velocity=y^3; x" + and_z("; x * y"),
                                  "output/probes=0.3, 0.7" + and_z(", 0.2") + "; 1, 1" + and_z(", 1")});
  sample.record();
  for (const std::string name : {"probes.csv", "line_edge.csv"}) {
    const std::vector<Row> rows = folder.table(name);
    EXPECT_EQ(rows.size(), name == "probes.csv" ? 2 : 5);
    for (const Row& row : rows) {
      const double x = column(row, "x"), y = column(row, "y");
      EXPECT_EQ(row.size(), 2 * dimension() + 4);
      EXPECT_EQ(std::isnan(column(row, "pressure")), x > 1);
      if (x > 1)
        continue;
      EXPECT_NEAR(column(row, "u"), y * y * y, 1e-12);
      EXPECT_NEAR(column(row, dimension() == 2 ? "v" : "w"), dimension() == 2 ? x : x * y, 1e-12);
      EXPECT_NEAR(column(row, "density"), 1 + x * y, 1e-12);
    }
  }
}

TEST_P(OnEveryShape, FindsCrossingsToRoundOff) {
  const SampleCase sample(
      folder, box() + Overrides{"initial conditions/density=if(x < 0.5, 1, 3) + (y - 0.7)^2"} +
                  crossing("wall", "0, -1" + and_z(", 0"), "0, 2" + and_z(", 0"), "1.0001") +
                  crossing("face", "0.25, 1" + and_z(", 0.5"), "0.25, 0" + and_z(", 0.5"), "1.25") +
                  crossing("jump", "0.1, 0.2" + and_z(", 0.1"), "0.9, 0.8" + and_z(", 0.7"), "2") +
                  crossing("never", "0, 0" + and_z(", 0"), "1, 1" + and_z(", 1"), "9"));
  const Row row = sample.record();
  EXPECT_NEAR(column(row, "wall_y"), 0.69, 1e-12);
  EXPECT_NEAR(column(row, "face_y"), 0.2, 1e-13);
  EXPECT_NEAR(column(row, "jump_x"), 0.5, 1e-14);
  EXPECT_TRUE(std::isnan(column(row, "never_x")));
}

TEST_P(OnEveryShape, DrawsUprightPatchesThatFillTheMesh) {
  SampleCase sample(folder,
                    box() + Overrides{"initial conditions/density=2", "fluid/gravity=0, -1" + and_z(", 0")});
  sample.set_face_pressure("-2 * y");
  Drawing drawing{};
  draw(Snapshot(sample.solution(), {}, true), [&](const Drawing& only_part) { drawing = only_part; });
  const auto position = [&](std::size_t index) { return drawing.vertices[index].position; };
  double volume = 0;
  for (std::size_t first = 0; first < drawing.vertices.size(); first += drawing.vertices_per_patch) {
    AffineMap map{drawing.shape, position(first), {}};
    for (int a = 0, stride = drawing.n_intervals; a < dimension(); ++a, stride *= drawing.n_intervals + 1)
      map.axes[a] = position(first + (drawing.shape.is_simplex ? a + 1 : stride)) - map.origin;
    EXPECT_GT(determinant(map), 0);
    volume += map.measure();
  }
  EXPECT_NEAR(Communicator().sum(volume), 1, 1e-6);
  for (std::size_t vertex = 0; vertex < drawing.vertices.size(); ++vertex)
    EXPECT_NEAR(drawing.scalars[1][vertex], 1 - 2 * position(vertex)[1], 1e-6);
}

TEST(Samples, OnAFaceComeFromTheCellWithTheLowestIndex) {
  const SharedFolder folder;
  const SampleCase sample(
      folder, Overrides{"initial conditions/density=if(x < 0.5, 1, 3) + y", "output/probes=0.5, 0.5"} +
                  crossing("front", "0.5, 0", "0.5, 1", "1.75"));
  EXPECT_NEAR(column(sample.record(), "front_y"), 0.75, 1e-13);
  EXPECT_NEAR(column(folder.table("probes.csv").at(0), "density"), 1.5, 1e-13);
}

TEST(Samples, KeepUsersNamesAsText) {
  const SharedFolder folder;
  SampleCase sample(folder,
                    crossing("-1,a\"b", "0, 0", "1, 1", "2") + segment("lines/<a&b>%", "0, 0", "1, 1"));
  sample.record();
  EXPECT_NE(folder.read("statistics.csv").find(",\"'-1,a\"\"b_x\","), std::string::npos);
  EXPECT_EQ(folder.table("line_%3Ca%26b%3E%25.csv").size(), 101);
}

TEST(Samples, AreRefusedBeforeAnythingIsWritten) {
  const SharedFolder folder;
  const auto refuses = [&](const Overrides& overrides, const std::vector<std::string>& parts) {
    return is_refused([&] { SampleCase(folder, overrides).record(); }, parts);
  };
  EXPECT_TRUE(refuses({"output/probes=0, 0; 1.001, 0"}, {"output/probes", "1.001", "outside"}));
  EXPECT_TRUE(refuses({"output/boundaries=botom"}, {"output/boundaries", "did you mean", "left"}));
  EXPECT_TRUE(refuses({"output/lines/a/from=0, 0"}, {"output/lines/a", "\"to\""}));
  EXPECT_TRUE(refuses(segment("lines/a", "1, 1", "1, 1"), {"output/lines/a/to", "distance"}));
  EXPECT_TRUE(refuses(segment("lines/a", "2, 0", "2, 1"), {"outside"}));
  EXPECT_TRUE(refuses(segment("crossings/a", "0, 0", "1, 1"), {"density"}));
  EXPECT_TRUE(refuses(crossing("a", "2, 0", "2, 1", "1"), {"outside"}));
  EXPECT_TRUE(folder.names().empty());
}

}  // namespace
}  // namespace atwood
