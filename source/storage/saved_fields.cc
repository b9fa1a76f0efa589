#include "atwood/storage/saved_fields.h"

#include "atwood/adapt/sampled_transfer.h"
#include "atwood/adapt/transfer.h"
#include "atwood/base/collective.h"
#include "atwood/base/error.h"
#include "atwood/base/format.h"
#include "atwood/storage/binary.h"
#include "atwood/storage/checkpoint.h"
#include "atwood/storage/record_format.h"
#include "atwood/storage/run_memory.h"

namespace atwood {
namespace {

/// Nothing here communicates.
class SavedFields {
 public:
  explicit SavedFields(const std::filesystem::path& path) : file_(path, File::Mode::read) {
    format_.check_size(file_);
  }

  const CheckpointHeader& header() const { return header_; }

  /// With the first state's fields.
  ForeignCell read(std::int64_t index) {
    record_.resize(format_.record_size());
    file_.read(format_.offset(index), record_.data(), record_.size());
    RecordFormat::Cell saved = format_.take_record(index, record_);
    const int dimension = header_.shape.dimension;
    const AffineMap& map = saved.map;
    const double size = std::pow(map.measure() / AffineMap::identity(map.shape).measure(), 1. / dimension);

    ForeignCell cell{
        map,
        std::vector<Point>(n_polynomials(dimension, Element::velocity_degree_of(map.shape, header_.degree))),
        {}};
    if (!saved.nodes.empty())
      cell.curve.emplace(map.shape, header_.geometry_degree, saved.nodes.data());
    for (Point& mode : cell.velocity)
      for (int a = 0; a < dimension; ++a)
        mode = mode + take<double>(saved.values) / size * map.axes[a];
    cell.fields.resize(header_.fields.size(), std::vector<double>(n_polynomials(dimension, header_.degree)));
    for (std::vector<double>& modes : cell.fields)
      for (double& mode : modes)
        mode = take<double>(saved.values);
    return cell;
  }

 private:
  File file_;
  CheckpointHeader header_ = CheckpointHeader::read(file_);
  RecordFormat format_{header_};
  std::string record_;
};

}  // namespace

std::int64_t project_checkpoint(const std::filesystem::path& path, const Space& space, Start& start) {
  const Communicator& communicator = space.communicator();
  const auto reading = [&](const std::function<void()>& work) {
    try {
      read_collectively(path, "cannot start from", communicator, work);
    } catch (const DamagedCheckpoint& error) {
      throw InputError(error.what());
    }
  };

  // Each rank checks a share of the records, and tells all where those cells are.
  std::optional<SavedFields> saved;
  std::vector<Bounds> boxes;
  reading([&] {
    const CheckpointHeader& header = saved.emplace(path).header();
    if (header.shape.dimension != space.mesh().dimension())
      throw ForeignCheckpoint(concatenate("it is ", header.shape.dimension, "D, and this case is ",
                                          space.mesh().dimension(), "D"));
    if (header.n_states == 0)
      throw ForeignCheckpoint("it holds no fields");
    const auto share = [&](int rank) { return header.n_cells * rank / communicator.size(); };
    for (std::int64_t index = share(communicator.rank()); index < share(communicator.rank() + 1); ++index)
      boxes.push_back(saved->read(index).bounds());
  });
  boxes = gather_lists(boxes, communicator);

  const CheckpointHeader& header = saved->header();
  const auto project = [&](auto transfer) {
    reading([&] {
      for (std::int64_t index = 0; index < header.n_cells; ++index)
        if (transfer.may_need(boxes[index].widened(0.3)))
          transfer.add(saved->read(index));
    });
    return transfer.finish();
  };
  const std::int64_t n_outside =
      header.geometry_degree > 1 || space.mesh().is_curved()
          ? project(SampledTransfer(space, start.state, header.shape, header.degree, header.fields))
          : project(Transfer(space, start.state, header.shape, header.degree, header.fields));
  start.memory.keeps_expressions = n_outside > 0;
  for (const auto& [name, field] : read_flow_memory(header.numbers, header.fields).fields)
    start.memory.fields[name] = {field.range};
  return n_outside;
}

}  // namespace atwood
