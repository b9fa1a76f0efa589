// deal.II's writer rounds the points to single precision, so the files are written here.

#include "atwood/output/vtu.h"

#include <zlib.h>

#include <cstdint>

#include "atwood/measure/sampler.h"
#include "atwood/output/drawing.h"

namespace atwood {
namespace {

struct FieldArray {
  std::string name;
  int n_components;
  std::function<const float*(const Drawing&, std::size_t vertex)> values;
};

/// In 2D the vorticity is a scalar.
std::vector<FieldArray> field_arrays(const Layout& layout) {
  std::vector<FieldArray> arrays{{"velocity", 3, [](const Drawing& drawing, std::size_t v) {
                                    return drawing.vertices[v].velocity.data();
                                  }}};
  for (const std::string& name : scalar_names(layout))
    arrays.push_back({name, 1, [scalar = arrays.size() - 1](const Drawing& drawing, std::size_t v) {
                        return &drawing.scalars[scalar][v];
                      }});
  const int first = layout.dimension == 2 ? 2 : 0;
  arrays.push_back({"vorticity", 3 - first, [first](const Drawing& drawing, std::size_t v) {
                      return &drawing.vertices[v].vorticity[first];
                    }});
  return arrays;
}

std::string base64(const void* data, std::size_t size) {
  constexpr const char* digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  const auto* bytes = static_cast<const unsigned char*>(data);
  std::string text;
  for (std::size_t i = 0; i < size; i += 3) {
    unsigned group = 0;
    for (std::size_t j = i; j < i + 3; ++j)
      group = group << 8 | (j < size ? bytes[j] : 0);
    for (std::size_t j = 0; j < 4; ++j)
      text += i + j <= size ? digits[group >> (18 - 6 * j) & 63] : '=';
  }
  return text;
}

std::string attributes(const char* type, const std::string& name, int n_components) {
  return concatenate("type=\"", type, "\" Name=\"", name, '"',
                     n_components > 1 ? concatenate(" NumberOfComponents=\"", n_components, '"') : "");
}

/// As one compressed block.
template <typename Number>
std::string data_array(const std::string& described_by, const std::vector<Number>& values) {
  const auto size = static_cast<std::uint32_t>(values.size() * sizeof(Number));
  uLongf packed_size = compressBound(size);
  std::vector<Bytef> packed(packed_size);
  if (compress2(packed.data(), &packed_size, reinterpret_cast<const Bytef*>(values.data()), size,
                Z_BEST_SPEED) != Z_OK)
    throw std::bad_alloc();
  const std::array<std::uint32_t, 4> header{1, size, size, static_cast<std::uint32_t>(packed_size)};
  return "<DataArray " + described_by + " format=\"binary\">\n" + base64(header.data(), sizeof(header)) +
         base64(packed.data(), packed_size) + "\n</DataArray>\n";
}

/// The corners of a patch's linear cells, in VTK's order.
std::vector<int> corners_in_patch(const Drawing& drawing) {
  if (drawing.shape.is_simplex)
    return drawing.shape.dimension == 2 ? std::vector{0, 1, 2} : std::vector{0, 1, 2, 3};
  const int n = drawing.n_intervals;
  const int row = n + 1;
  const int n_layers = drawing.shape.dimension - 1;
  std::vector<int> corners;
  for (int k = 0; k < (drawing.shape.dimension == 3 ? n : 1); ++k)
    for (int j = 0; j < n; ++j)
      for (int i = 0; i < n; ++i)
        for (int layer = k; layer < k + n_layers; ++layer)
          for (const int offset : {0, 1, row + 1, row})
            corners.push_back((layer * row + j) * row + i + offset);
  return corners;
}

std::string piece(const Drawing& drawing, const Layout& layout) {
  const Shape shape = drawing.shape;
  const std::vector<int> in_patch = corners_in_patch(drawing);
  std::vector<std::int32_t> corners;
  for (int first = 0; first < static_cast<int>(drawing.vertices.size()); first += drawing.vertices_per_patch)
    for (const int corner : in_patch)
      corners.push_back(first + corner);
  std::vector<std::int32_t> ends(corners.size() / shape.n_vertices());
  for (std::size_t cell = 0; cell < ends.size(); ++cell)
    ends[cell] = static_cast<std::int32_t>(cell + 1) * shape.n_vertices();
  constexpr std::array<std::array<std::uint8_t, 2>, 2> vtk_types{{{9, 5}, {12, 10}}};
  const std::vector<std::uint8_t> types(ends.size(),
                                        vtk_types[shape.dimension - 2][shape.is_simplex ? 1 : 0]);
  std::vector<double> positions;
  for (const Drawing::Vertex& vertex : drawing.vertices)
    positions.insert(positions.end(), vertex.position.begin(), vertex.position.end());

  std::string text = concatenate("<Piece NumberOfPoints=\"", drawing.vertices.size(), "\" NumberOfCells=\"",
                                 ends.size(), "\">\n");
  text += "<Points>\n" + data_array(attributes("Float64", "Points", 3), positions) + "</Points>\n<Cells>\n" +
          data_array(attributes("Int32", "connectivity", 1), corners) +
          data_array(attributes("Int32", "offsets", 1), ends) +
          data_array(attributes("UInt8", "types", 1), types) + "</Cells>\n<PointData>\n";
  for (const FieldArray& field : field_arrays(layout)) {
    std::vector<float> values;
    for (std::size_t vertex = 0; vertex < drawing.vertices.size(); ++vertex)
      std::copy_n(field.values(drawing, vertex), field.n_components, std::back_inserter(values));
    text += data_array(attributes("Float32", field.name, field.n_components), values);
  }
  text += "</PointData>\n";
  if (!drawing.levels.empty()) {
    std::vector<std::uint8_t> levels;
    for (const std::uint8_t level : drawing.levels)
      levels.insert(levels.end(), ends.size() / drawing.levels.size(), level);
    text += "<CellData>\n" + data_array(attributes("UInt8", "level", 1), levels) + "</CellData>\n";
  }
  return text + "</Piece>\n";
}

std::string opening(const std::string& type) {
  return "<?xml version=\"1.0\"?>\n<VTKFile type=\"" + type +
         R"(" version="0.1" compressor="vtkZLibDataCompressor" byte_order=")" +
         (__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? "Little" : "Big") + "Endian\">\n<" + type + ">\n";
}

std::string number_array(const char* name, double value) {
  return "<DataArray " + attributes("Float64", name, 1) + R"( NumberOfTuples="1" format="ascii">)" +
         exact_text(value) + "</DataArray>\n";
}

}  // namespace

void write_vtu(const Snapshot& snapshot, File& file) {
  const auto append = [&](const std::string& text) { file.write(file.size(), text.data(), text.size()); };
  append(opening("UnstructuredGrid") + "<FieldData>\n" + number_array("CYCLE", snapshot.report.step) +
         number_array("TIME", snapshot.solution.time()) + "</FieldData>\n");
  draw(snapshot, [&](const Drawing& drawing) { append(piece(drawing, snapshot.solution.space.layout())); });
  append("</UnstructuredGrid>\n</VTKFile>\n");
}

std::string pvtu_text(const Layout& layout, const std::vector<std::string>& pieces, bool has_levels) {
  std::string text = opening("PUnstructuredGrid") + "<PPointData>\n";
  for (const FieldArray& field : field_arrays(layout))
    text += "<PDataArray " + attributes("Float32", field.name, field.n_components) + "/>\n";
  text += "</PPointData>\n";
  if (has_levels)
    text += "<PCellData>\n<PDataArray " + attributes("UInt8", "level", 1) + "/>\n</PCellData>\n";
  text += "<PPoints>\n<PDataArray " + attributes("Float64", "Points", 3) + "/>\n</PPoints>\n";
  for (const std::string& name : pieces)
    text += "<Piece Source=\"" + name + "\"/>\n";
  return text + "</PUnstructuredGrid>\n</VTKFile>\n";
}

}  // namespace atwood
