#include "atwood/output/sample_table.h"

#include <algorithm>
#include <cctype>

#include "atwood/base/collective.h"
#include "atwood/base/format.h"
#include "atwood/measure/row.h"

namespace atwood {
namespace {

constexpr const char* probes_name = "probes.csv";
constexpr std::size_t longest_file_name = 255;

/// Writes as in a URL what a file system or a shell might not take for a letter.
std::string escaped(const std::string& name) {
  constexpr std::string_view harmless = " -_.";
  constexpr std::string_view digits = "0123456789ABCDEF";
  std::string result;
  for (const char letter : name)
    if (const auto code = static_cast<unsigned char>(letter);
        code > 127 || std::isalnum(code) != 0 || harmless.find(letter) != std::string_view::npos)
      result += letter;
    else
      result += {'%', digits[code / 16], digits[code % 16]};
  return result;
}

bool is_outside(const Location& location) {
  return location.cell == Location::outside;
}

}  // namespace

SampleTable::SampleTable(std::filesystem::path path, const std::string& counter, const Space& space,
                         const std::vector<Point>& points)
    : path_(std::move(path)), columns_{"time", counter}, sampler_(space, locate(points, space.mesh())) {
  const int dimension = space.mesh().dimension();
  for (const auto& names :
       {axis_names(dimension), axis_names(dimension, {"u", "v", "w"}), scalar_names(space.layout())})
    columns_.insert(columns_.end(), names.begin(), names.end());
}

SampleTable SampleTable::for_probes(const OutputSettings& settings, const Space& space) {
  SampleTable table(settings.directory / probes_name, "probe", space, settings.probes);
  const Mesh& mesh = space.mesh();
  const auto text = [&](const Point& point) { return to_string(point, mesh.dimension()); };
  for (const Location& location : table.sampler_.locations())
    if (is_outside(location))
      settings.section.refuse(
          "probes",
          concatenate("the point ", text(location.position), " lies outside the mesh, which reaches from ",
                      text(mesh.bounding_box()[0]), " to ", text(mesh.bounding_box()[1])));
  return table;
}

SampleTable SampleTable::for_line(const LineSettings& line, const std::filesystem::path& directory,
                                  const Space& space) {
  line.check();
  const std::filesystem::path path = line_path(directory, line.section.name());
  if (path.filename().string().size() > longest_file_name)
    line.section.origin().refuse("this name is too long for a file");
  std::vector<Point> points(line.n_points);
  for (int i = 0; i < line.n_points; ++i)
    points[i] = line.at(i / (line.n_points - 1.));

  SampleTable table(path, "point", space, points);
  const std::vector<Location>& locations = table.sampler_.locations();
  if (std::all_of(locations.begin(), locations.end(), is_outside))
    line.section.origin().refuse("all of its points lie outside the mesh");
  return table;
}

std::filesystem::path SampleTable::line_path(const std::filesystem::path& directory,
                                             const std::string& name) {
  return directory / ("line_" + escaped(name) + ".csv");
}

std::optional<std::filesystem::path> SampleTable::find_probes(const std::filesystem::path& directory) {
  const std::filesystem::path path = directory / probes_name;
  return CsvFile(path).starts_with({"time", "probe", "x", "y"}) ? std::optional(path) : std::nullopt;
}

void SampleTable::append(const Snapshot& snapshot) {
  const Mesh& mesh = snapshot.solution.space.mesh();
  const std::vector<double> samples = sampler_.flow(snapshot);
  on_first_rank(mesh.communicator(), [&] {
    std::vector<double> rows;
    const auto n_fields = static_cast<std::ptrdiff_t>(samples.size() / sampler_.locations().size());
    auto sample = samples.begin();
    double index = 0;
    for (const Location& location : sampler_.locations()) {
      rows.insert(rows.end(), {snapshot.solution.time(), index++});
      rows.insert(rows.end(), location.position.begin(), location.position.begin() + mesh.dimension());
      rows.insert(rows.end(), sample, sample + n_fields);
      sample += n_fields;
    }
    if (!file_)
      file_ = std::make_unique<CsvFile>(path_);
    file_->append(columns_, rows);
  });
}

void SampleTable::close() {
  if (file_)
    file_->close();
}

}  // namespace atwood
