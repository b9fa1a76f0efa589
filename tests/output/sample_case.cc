#include "sample_case.h"

#include <algorithm>
#include <fstream>

#include "atwood/base/collective.h"
#include "atwood/base/format.h"
#include "atwood/hho/initial_state.h"
#include "atwood/input/text.h"

namespace atwood {

Overrides operator+(Overrides first, const Overrides& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

SharedFolder::SharedFolder() {
  const Communicator world;
  path_ = world.broadcast(world.is_root() ? folder_.emplace().path() : "");
}

SharedFolder::~SharedFolder() {
  MPI_Barrier(MPI_COMM_WORLD);
}

std::string SharedFolder::read(const std::string& name) const {
  std::string contents;
  on_first_rank(Communicator(),
                [&] { contents = concatenate(std::ifstream(path_ / name, std::ios::binary).rdbuf()); });
  return Communicator().broadcast(contents);
}

void SharedFolder::write(const std::string& name, const std::string& contents) const {
  on_first_rank(Communicator(), [&] { write_atomically(path_ / name, contents); });
}

std::vector<std::string> SharedFolder::names() const {
  std::vector<std::string> result;
  Communicator().collectively([&] {
    for (const std::filesystem::path& path : list_files(path_))
      result.push_back(path.filename());
  });
  std::sort(result.begin(), result.end());
  return result;
}

std::vector<Row> SharedFolder::table(const std::string& name) const {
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

SampleCase::SampleCase(const SharedFolder& folder, const Overrides& overrides, int degree)
    : parameters(Parameters::from_text(
          "", Overrides{"output/directory=" + folder.path().string(), "mesh/subdivisions=2",
                        "boundary conditions/default/type=no slip"} +
                  overrides)),
      settings(parameters.root()),
      mesh(make_grid(MeshSettings(parameters.root()), Communicator()), Communicator()),
      problem(
          make_problem(ProblemSettings(parameters.root()), mesh.boundary_names(), mesh.boundary_numbers())),
      discretization(mesh, degree),
      state(project_initial_conditions(discretization, problem)),
      zero(discretization.make_state()) {
  parameters.refuse_unknown();
  discretization.formulation().gravity = problem.fluid.gravity;
  ProblemData(discretization, problem, problem.transported(), 1).update(0, state);
}

void SampleCase::set_face_pressure(const std::string& expression) {
  const Expression pressure = Expression::from_text(expression);
  const Element& element = discretization.element();
  const Quadrature& quadrature = element.face_quadrature;
  const Matrix basis = Basis(element.shape.face(), element.degree + 1).values(quadrature.points);
  for (const Mesh::Cell& cell : mesh.cells())
    for (int f = 0; f < element.shape.n_faces(); ++f)
      for (int m = 0; m < basis.n_columns(); ++m) {
        double& mode = state.face(cell.faces[f])[discretization.layout().face_pressure[m]] = 0;
        for (int q = 0; q < quadrature.size(); ++q)
          mode +=
              quadrature.weights[q] * basis(q, m) * pressure.scalar({cell.map.face(f)(quadrature.points[q])});
      }
}

Row SampleCase::record() const {
  Output output(settings, mesh.communicator());
  output.attach(discretization, problem);
  output.open("", {}, 0);
  return output.record(solution(), {}, true);
}

Overrides OnEveryShape::box() {
  return {concatenate("dimension=", dimension()),
          GetParam().is_simplex ? "mesh/cells=simplex" : "mesh/cells=hypercube",
          "mesh/subdivisions=4, 2" + and_z(", 1"), "mesh/stretching=x; y + y^2" + and_z("; z")};
}

INSTANTIATE_TEST_SUITE_P(Output, OnEveryShape,
                         testing::Values(Shape{2, true}, Shape{2, false}, Shape{3, true}, Shape{3, false}),
                         [](const auto& test) {
                           return concatenate(test.param.is_simplex ? "Simplex" : "Hypercube",
                                              test.param.dimension);
                         });

}  // namespace atwood
