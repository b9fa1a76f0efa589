#include "atwood/output/vtu.h"

#include <deal.II/base/data_out_base.h>

#include <sstream>

#include "atwood/output/drawing.h"

namespace atwood {
namespace {

namespace Base = dealii::DataOutBase;

/// The rows of a patch's data, in deal.II's terms. In 2D the vorticity is a scalar.
struct Fields {
  using Interpretation = dealii::DataComponentInterpretation::DataComponentInterpretation;

  explicit Fields(int dimension) {
    add("velocity", dimension);
    add("density", 1);
    add("pressure", 1);
    add("vorticity", dimension == 2 ? 1 : 3);
  }

  void add(const std::string& name, int n_components) {
    if (n_components > 1)
      vectors.emplace_back(names.size(), names.size() + n_components - 1, name,
                           dealii::DataComponentInterpretation::component_is_part_of_vector);
    names.insert(names.end(), n_components, name);
  }

  std::vector<std::string> names;
  std::vector<std::tuple<unsigned, unsigned, std::string, Interpretation>> vectors;
};

/// In the order of Fields, and then the position.
template <int dim>
void fill_column(dealii::Table<2, float>& data, int column, const Drawing::Vertex& vertex) {
  int row = 0;
  for (int a = 0; a < dim; ++a)
    data(row++, column) = vertex.velocity[a];
  data(row++, column) = vertex.density;
  data(row++, column) = vertex.pressure;
  for (int a = dim == 2 ? 2 : 0; a < 3; ++a)
    data(row++, column) = vertex.vorticity[a];
  for (int a = 0; a < dim; ++a)
    data(row++, column) = vertex.position[a];
}

template <int dim>
void write_patches(const Drawing& drawing, const Base::VtkFlags& flags, std::ostream& stream) {
  const Fields fields(dim);
  std::vector<Base::Patch<dim, dim>> patches(drawing.vertices.size() / drawing.vertices_per_patch);
  auto vertex = drawing.vertices.begin();
  for (Base::Patch<dim, dim>& patch : patches) {
    patch.reference_cell = drawing.shape.is_simplex ? dealii::ReferenceCells::get_simplex<dim>()
                                                    : dealii::ReferenceCells::get_hypercube<dim>();
    patch.n_subdivisions = drawing.n_intervals;
    patch.points_are_available = true;
    patch.data.reinit(fields.names.size() + dim, drawing.vertices_per_patch);
    for (int column = 0; column < drawing.vertices_per_patch; ++column)
      fill_column<dim>(patch.data, column, *vertex++);
  }
  Base::write_vtu_main(patches, fields.names, fields.vectors, flags, stream);
}

}  // namespace

void write_vtu(const Snapshot& snapshot, File& file) {
  Base::VtkFlags flags(snapshot.solution.time, snapshot.report.step, /*print_date_and_time=*/false,
                       Base::VtkFlags::best_speed);
  std::ostringstream text;
  text.precision(std::numeric_limits<double>::max_digits10);
  const auto flush = [&] {
    const std::string bytes = text.str();
    file.write(file.size(), bytes.data(), bytes.size());
    text.str("");
  };
  Base::write_vtu_header(text, flags);
  draw(snapshot, [&](const Drawing& drawing) {
    (drawing.shape.dimension == 2 ? write_patches<2> : write_patches<3>)(drawing, flags, text);
    flush();
    // Only the first piece comes with the time and the step.
    flags.time = Base::VtkFlags().time;
    flags.cycle = Base::VtkFlags().cycle;
  });
  Base::write_vtu_footer(text);
  flush();
}

std::string pvtu_text(int dimension, const std::vector<std::string>& pieces) {
  const Fields fields(dimension);
  std::ostringstream text;
  Base::write_pvtu_record(text, pieces, fields.names, fields.vectors, {});
  return text.str();
}

}  // namespace atwood
