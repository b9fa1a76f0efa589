#include <map>
#include "atwood/base/error.h"
#include "atwood/base/format.h"
#include "atwood/input/text.h"
#include "atwood/mesh/box.h"
#include "atwood/mesh/box_lines.h"
#include "atwood/mesh/connectivity.h"
#include "atwood/mesh/mesh_settings.h"
#include "atwood/mesh/periodic.h"
#include "atwood/mesh/read_grid.h"

namespace atwood {
namespace {

Grid box_grid(const MeshSettings& settings) {
  if (const std::int64_t n_cells = settings.n_box_cells().value(); n_cells > Grid::max_cells)
    settings.section.refuse(
        "subdivisions", concatenate("the box would have ", n_cells, " cells, but 32-bit indices allow only ",
                                    Grid::max_cells));
  std::array<std::vector<double>, 3> lines;
  for (int a = 0; a < settings.shape.dimension; ++a)
    lines[a] = box_lines(settings, a);
  if (settings.shape.is_simplex)
    return make_box(settings.shape, lines);
  return make_box_of_trees(settings.shape.dimension, lines, settings.uniform_levels());
}

/// Makes an InputError of `work` name the key and the file.
template <typename Work>
auto blaming_file(const MeshSettings& settings, const Work& work) {
  try {
    return work();
  } catch (const InputError& error) {
    settings.section.refuse("file", concatenate(settings.file.path.string(), ": ", error.what()));
  }
}

Grid file_grid(const MeshSettings& settings, const Communicator& communicator) {
  Grid grid = blaming_file(settings, [&] { return read_grid(settings.file, settings.shape, communicator); });
  if (!settings.file.is_script() && settings.file.order.value_or(0) > grid.geometry_degree)
    grid.notices.push_back(
        concatenate("The file's cells are of order ", grid.geometry_degree,
                    ", which `mesh/order` cannot raise. Give the .geo script, or mesh it anew."));
  if (!settings.box_keys.empty())
    grid.notices.push_back("The mesh comes from a file, so these are ignored: " + join(settings.box_keys) +
                           ".");
  return grid;
}

void check_periodic_mapping(const MeshSettings& settings, const Grid& grid) {
  std::map<Point, Point> shifts;
  for (const auto& [face, image] : grid.periodic_faces) {
    const Grid::Face partners = grid.partners(face, image);
    const Point in_box = grid.vertices[partners[0]] - grid.vertices[face[0]];
    const double size = norm(grid.mapping(grid.center(face)) - grid.mapping(grid.vertices[face[0]]));
    for (int v = 0; v <= grid.shape.face().n_vertices(); ++v) {
      const Point point = v == 0 ? grid.center(face) : grid.vertices[face[v - 1]];
      const Point shift = grid.mapping(point + in_box) - grid.mapping(point);
      if (norm(shift - shifts.try_emplace(in_box, shift).first->second) >
          1e-6 * size + 1e-14 * norm(grid.mapping(point)))
        settings.mapping.refuse(
            concatenate("it must bring periodic sides together, or leave one a translated copy of the other, "
                        "and does neither at the box's point ",
                        to_string(point, grid.shape.dimension)));
    }
  }
}

void bend_box(const MeshSettings& settings, Grid& grid) {
  const int dimension = grid.shape.dimension;
  if (settings.mapping.depends_on_time())
    settings.mapping.refuse("it must not depend on t");
  grid.mapping = [mapping = settings.mapping, dimension](const Point& point) {
    const Point image = mapping.vector({point});
    if (!std::isfinite(image[0] + image[1] + image[2]))
      mapping.refuse("it is not finite at " + to_string(point, dimension));
    return image;
  };
  // Even nodes, which simplices have, lose digits at a higher degree.
  const int finest = dimension == 3 ? 6 : grid.shape.is_simplex ? 7 : 12;
  grid.geometry_degree = settings.file.order.value_or(finest);
  check_periodic_mapping(settings, grid);
}

std::array<std::string, 2> periodic_pair(const MeshSettings& settings, const std::string& item) {
  if (const auto names = split(item, ':'); names.size() == 2)
    return {unquote(names[0]), unquote(names[1])};
  if (!settings.is_box())
    throw InputError("expected a pair of boundaries, such as \"inlet: outlet\", not " + quote(item));
  for (int a = 0; a < settings.shape.dimension; ++a)
    if (canonical(item) == std::string{axis_names[a]})
      return {box_sides[a][0], box_sides[a][1]};
  throw InputError(concatenate(quote(item), " is not an axis of a ", settings.shape.dimension, "D box"));
}

}  // namespace

Grid make_grid(const MeshSettings& settings, const Communicator& communicator) {
  if (!settings.file.constants.empty() && !settings.file.is_script())
    settings.section.refuse("file constants", "only a .geo file takes constants");
  Grid grid = settings.is_box() ? box_grid(settings) : file_grid(settings, communicator);
  settings.adaptivity.check(grid, settings.shape.is_simplex);
  grid.adaptive_levels = settings.adaptivity.levels;
  try {
    for (const std::string& item : settings.periodic) {
      const auto [first, second] = periodic_pair(settings, item);
      join_periodic(grid, first, second);
    }
  } catch (const InputError& error) {
    settings.section.refuse("periodic", error.what());
  }
  grid.refuse_shape = [section = settings.section, is_box = settings.is_box()](const std::string& cause) {
    section.refuse(is_box ? "mapping" : "file", cause);
  };
  if (settings.is_box() && (!settings.mapping.is_zero() || settings.section.is_set("mapping")))
    bend_box(settings, grid);
  if (!settings.is_box())
    blaming_file(settings, [&] {
      communicator.collectively([&] {
        if (communicator.is_root())
          refuse_separate_pieces(grid);
      });
    });
  return grid;
}

}  // namespace atwood
