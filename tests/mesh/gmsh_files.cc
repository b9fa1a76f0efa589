#include <gmsh.h>

#include <fstream>

#include "atwood/mesh/bisection.h"
#include "atwood/mesh/connectivity.h"
#include "atwood/mesh/gmsh_session.h"
#include "atwood/mesh/simplex_ranks.h"
#include "gmsh_fixture.h"

namespace atwood {
namespace {

class GmshFiles : public Gmsh {
 protected:
  const std::string channel = rectangle + R"(
    Periodic Curve{2} = {-4};
    Physical Curve("side walls", 7) = {1, 3}; Physical Curve(8) = {2}; Physical Curve("inlet", 9) = {4};
    Physical Surface("fluid") = {1}; Physical Surface("again") = {1};
  )";

  /// The contents of the file that Gmsh saves from a script.
  std::string saved(const std::string& geometry, double version = 4.1, bool is_binary = false) const {
    const GmshSession session({folder.write("source.geo", geometry)}, 2);
    gmsh::option::setNumber("Mesh.MshFileVersion", version);
    gmsh::option::setNumber("Mesh.Binary", is_binary ? 1 : 0);
    gmsh::write(folder.path() / "saved.msh");
    return concatenate(std::ifstream(folder.path() / "saved.msh", std::ios::binary).rdbuf());
  }
};

TEST_F(GmshFiles, EveryFormatGivesTheSameMesh) {
  const int n_cells = grid_from(2, {script(channel)}).n_cells();
  for (const std::string& contents :
       {saved(channel, 2.2), saved(channel, 2.2, true), saved(channel, 4.0), saved(channel),
        saved(channel, 4.1, true), replace_all(saved(channel), "\n", "\r\n")}) {
    SCOPED_TRACE(contents.substr(0, 20));
    const Grid grid = grid_from(2, {file("case.msh", contents)});
    EXPECT_EQ(grid.n_cells(), n_cells);
    EXPECT_EQ(check(grid, 2), "side walls: 16, 8: 4, inlet: 4");
    EXPECT_EQ(Mesh(grid, Communicator()).boundary_numbers(), (std::vector{7, 8, 9}));
  }
}

TEST_F(GmshFiles, APartitionedFileKeepsItsBoundaries) {
  const std::string partitioned = channel + "Mesh 2; PartitionMesh 3;\n";
  for (const double version : {2.2, 4.1})
    for (const bool is_binary : {false, true})
      EXPECT_EQ(check(grid_from(2, {file("case.msh", saved(partitioned, version, is_binary))}), 2),
                "side walls: 16, 8: 4, inlet: 4")
          << version;
}

TEST_F(GmshFiles, ABentPipeIsCutAcross) {
  // Bisection would cut both legs of this hairpin, and METIS cuts the bend.
  const Grid grid = grid_from(2, {script(R"(SetFactory("OpenCASCADE"); Mesh.CharacteristicLengthMax = 0.1;
    Rectangle(1) = {0, 0, 0, 6, 2.5}; Rectangle(2) = {-1, 1, 0, 6, 0.5};
    BooleanDifference{Surface{1}; Delete;}{Surface{2}; Delete;})")});
  const Communicator communicator;
  const auto n_shared = [&](const std::vector<int>& ranks) {
    const auto pairs = neighboring_cells(grid);
    return static_cast<double>(std::count_if(
        pairs.begin(), pairs.end(), [&](const auto& pair) { return ranks[pair[0]] != ranks[pair[1]]; }));
  };
  const std::vector<int> ranks = simplex_ranks(grid, communicator);
  EXPECT_LE(n_shared(ranks), 0.8 * n_shared(bisect(grid, communicator.size())));
  EXPECT_LE(std::count(ranks.begin(), ranks.end(), communicator.rank()),
            1.05 * grid.n_cells() / communicator.size());
}

TEST_F(GmshFiles, ConstantsReachAScriptAndDoNotLinger) {
  EXPECT_EQ(check(grid_from(2, {script(rectangle), "file constants = h = 1/2"}), 2), "boundary: 12");
  EXPECT_EQ(check(grid_from(2, {script(rectangle)}), 2), "boundary: 24");
  EXPECT_EQ(check(grid_from(2, {script(rectangle), "file constants = h = 2 * h"}, "h = 1/4"), 2),
            "boundary: 12");
  EXPECT_TRUE(is_refused(2, {script(rectangle), "file constants = size = 1"}, "\"size\""));
}

TEST_F(GmshFiles, AScriptFindsWhatItIncludes) {
  folder.write("part.geo", rectangle);
  EXPECT_EQ(check(grid_from(2, {script("Include \"part.geo\";\n"), "file constants = h = 0.5"}), 2),
            "boundary: 12");
}

TEST_F(GmshFiles, KeysOfTheBoxAreIgnoredWithANotice) {
  EXPECT_TRUE(has_notice(grid_from(2, {script(rectangle), "subdivisions = 3"}), "subdivisions"));
}

TEST_F(GmshFiles, AMeshIsNeverRunAsAScript) {
  const std::filesystem::path trace = folder.path() / "trace";
  const std::string command = "Printf(\"ran\") > \"" + trace.string() + "\";\n";
  EXPECT_TRUE(is_refused(2, {file("case.msh", command)}, "not a Gmsh mesh"));
  folder.write("case.msh.opt", command);
  grid_from(2, {file("case.msh", command + saved(channel))});
  EXPECT_FALSE(std::filesystem::exists(trace));
}

TEST_F(GmshFiles, RefusesBadFiles) {
  EXPECT_TRUE(is_refused(2, {"file = " + (folder.path() / "absent.msh").string()}, "no such file"));
  EXPECT_TRUE(is_refused(2, {file("case.msh", "")}, "empty"));
  EXPECT_TRUE(is_refused(2, {msh({}, {})}, "empty"));
  for (const std::string& contents : {saved(channel, 2.2), saved(channel, 4.1, true)})
    EXPECT_TRUE(is_refused(2, {file("case.msh", contents.substr(0, contents.size() / 2))}, "truncated"));
  EXPECT_TRUE(is_refused(2, {msh({"0 0 0", "1 0 0"}, {"2 2 1 1 1 2 3"})}, "node 3"));
  EXPECT_TRUE(is_refused(2, {msh({"0 0 0", "1 0 0"}, {"2 2 1 1 0 1 2"})}, "damaged"));
  EXPECT_TRUE(is_refused(2, {script("Point(1) = {;\n")}, "Gmsh reports"));
  EXPECT_TRUE(is_refused(2, {script(rectangle + "Mesh 2; Exit;\n")}, "Exit"));
}

TEST_F(GmshFiles, RefusesTheWrongDimension) {
  EXPECT_TRUE(is_refused(3, {script(rectangle)}, "the mesh is 2D"));
  EXPECT_TRUE(is_refused(2, {script(rectangle + "Extrude {0, 0, 1} { Surface{1}; }\n")}, "volumes"));
  EXPECT_TRUE(
      is_refused(2, {file("case.msh", saved(rectangle + "Physical Curve(1) = {1};\n"))}, "physical groups"));
  EXPECT_TRUE(is_refused(2, {msh({"0 0 0", "1 0 0", "0 1 1"}, {"2 2 1 1 1 2 3"})}, "constant z"));
}

TEST_F(GmshFiles, AConstantThatWouldChangeNothingIsRefused) {
  EXPECT_TRUE(is_refused(2, {script("h = 0.3;" + rectangle), "file constants = h = 1"}, "DefineConstant"));
  EXPECT_TRUE(is_refused(2, {script("Delete All;" + rectangle), "file constants = h = 1"}, "DefineConstant"));
  EXPECT_TRUE(is_refused(2, {script(rectangle + "// n\n"), "file constants = n = 1"}, "\"n\""));
}

TEST_F(GmshFiles, ExitIsFoundOutsideCommentsOnly) {
  EXPECT_TRUE(is_refused(2, {script(rectangle + "If (h > 0) Exit ; EndIf\n")}, "Exit"));
  EXPECT_EQ(check(grid_from(2, {script(rectangle + "/* Exit; */ Physical Curve(\"Exit\") = {1:4};\n")}), 2),
            "Exit: 24");
}

TEST_F(GmshFiles, AScriptIsScaledAsGmshWouldSaveIt) {
  const Grid grid = grid_from(2, {script(rectangle + "Point(9) = {0, 100, 0}; Mesh.ScalingFactor = 0.5;\n")});
  EXPECT_EQ(check(grid, 0.5), "boundary: 24");
  EXPECT_EQ(grid.bounds().upper, Point(1, 0.5, 0));
}

}  // namespace
}  // namespace atwood
