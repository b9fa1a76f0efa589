#include "atwood/storage/checkpoint.h"

#include <sys/resource.h>

#include <csignal>
#include <random>

#include "../input/refusal.h"
#include "../support/sample_model.h"
#include "../support/shared_folder.h"
#include "atwood/storage/binary.h"

namespace atwood {
namespace {

const Overrides small_case{"mesh/cells=simplex", "mesh/subdivisions=2, 1",
                           "initial conditions/density=2 + x - y", "initial conditions/velocity=y^2; x"};

void expect_equal(const Space& space, const State& a, const State& b) {
  const Layout& layout = space.layout();
  double difference = 0;
  for (int batch = 0; batch < space.n_batches(); ++batch)
    for (int i = 0; i < layout.cell_size; ++i)
      difference += reduce(abs(a.cells(batch)[i] - b.cells(batch)[i])) / lanes / space.n_batches();
  for (int face = 0; face < static_cast<int>(space.mesh().faces().size()); ++face)
    for (int i = 0; i < layout.face_size; ++i)
      EXPECT_NEAR(a.face(face)[i], b.face(face)[i], 1e-14);
  EXPECT_LT(difference, 1e-13);
}

TEST_P(OnEveryShape, CheckpointsRestoreOnAnotherNumberOfRanks) {
  SampleModel sample(box() + Overrides{"initial conditions/velocity=sin(y); x" + and_z("; x * y"),
                                       "initial conditions/density=exp(x - y)"},
                     2);
  sample.set_face_pressure("x * y");
  const std::map<std::string, double> numbers{{"time", 0.1 + 0.2}, {"tiny", 5e-324}, {"", HUGE_VAL}};
  CheckpointStore(folder.path(), sample.space.communicator())
      .save(sample.space, {numbers, {sample.zero, sample.state}});

  // Each rank reads the whole on its own, and the first saves it again.
  const Communicator alone(MPI_COMM_SELF);
  const Mesh mesh(make_grid(MeshSettings(sample.parameters.root()), alone), alone);
  const Space serial(mesh, 2);
  std::vector<std::string> notices;
  const Checkpoint whole =
      CheckpointStore(folder.path(), serial.communicator()).load(serial, notices).value();
  if (Communicator().is_root())
    CheckpointStore(folder.path() / "again", serial.communicator()).save(serial, whole);

  const Checkpoint loaded = CheckpointStore(folder.path() / "again", sample.space.communicator())
                                .load(sample.space, notices)
                                .value();
  EXPECT_TRUE(notices.empty());
  EXPECT_EQ(loaded.numbers, numbers);
  expect_equal(sample.space, loaded.states.at(0), sample.zero);
  expect_equal(sample.space, loaded.states.at(1), sample.state);
}

INSTANTIATE_TEST_SUITE_P(Storage, OnEveryShape, testing::ValuesIn(all_shapes), OnEveryShape::name);

class Checkpoints : public testing::Test {
 protected:
  void save(double step) { store.save(sample.space, {{{"step", step}}, {sample.state}}); }
  double load_step() { return store.load(sample.space, notices).value().numbers.at("step"); }

  SharedFolder folder;
  SampleModel sample{small_case, 1};
  CheckpointStore store{folder.path(), Communicator()};
  std::vector<std::string> notices;
};

TEST_F(Checkpoints, AreNotOverwrittenByAFreshRun) {
  EXPECT_FALSE(store.load(sample.space, notices));
  store.refuse_to_overwrite();
  save(1);
  EXPECT_TRUE(is_refused([&] { store.refuse_to_overwrite(); }, {"--resume", "output/directory"}));
}

TEST_F(Checkpoints, FallBackAfterAnyMutation) {
  save(1);
  save(2);
  const std::string sound = folder.read("checkpoint.bin");
  std::mt19937 generator(7);
  for (int trial = 0; trial < 1000; ++trial) {
    std::string bytes = sound;
    const std::size_t place = generator() % (trial % 3 == 0 ? 100 : bytes.size());
    if (trial % 4 == 0)
      bytes.resize(place);
    else if (trial % 4 == 1)
      bytes.insert(place, 1 + generator() % 16, 'x');
    else if (trial % 4 == 2)
      bytes[place] = static_cast<char>(bytes[place] ^ (1 << generator() % 8));
    else
      bytes.replace(place, word_size, word_size, sound[place] == '\xff' ? '\xfe' : '\xff');
    folder.write("checkpoint.bin", bytes);
    notices.clear();
    EXPECT_EQ(load_step(), 1) << trial;
    EXPECT_EQ(notices.size(), 1) << trial;
  }
}

TEST_F(Checkpoints, KeepTheSoundOneWhenTheNewestWasDamaged) {
  save(1);
  save(2);
  folder.write("checkpoint.bin", "");
  load_step();
  save(3);
  folder.write("checkpoint.bin", "");
  EXPECT_EQ(load_step(), 1);
  folder.write("checkpoint.previous.bin", "");
  EXPECT_TRUE(is_refused([&] { load_step(); }, {"checkpoint.bin\" is damaged", "previous.bin\" is damaged"}));
}

TEST_F(Checkpoints, SurviveASaveThatRunsOutOfSpace) {
  save(1);
  rlimit usual{};
  getrlimit(RLIMIT_FSIZE, &usual);
  const rlimit small{1000, usual.rlim_max};
  const auto handler = std::signal(SIGXFSZ, SIG_IGN);
  setrlimit(RLIMIT_FSIZE, &small);
  const auto outcome = is_refused([&] { save(2); }, {"cannot write", "too large"});
  setrlimit(RLIMIT_FSIZE, &usual);
  std::signal(SIGXFSZ, handler);
  EXPECT_TRUE(outcome);
  EXPECT_EQ(load_step(), 1);
  EXPECT_EQ(folder.names(), std::vector<std::string>{"checkpoint.bin"});
}

TEST_F(Checkpoints, RefuseAnotherMeshOrDegree) {
  save(1);
  const auto refuses = [&](const Overrides& overrides, int degree, const std::string& part) {
    const SampleModel other(small_case + overrides, degree);
    return is_refused(
        [&] { CheckpointStore(folder.path(), other.space.communicator()).load(other.space, notices); },
        {part});
  };
  EXPECT_TRUE(refuses({}, 2, "degree has changed from 1 to 2"));
  EXPECT_TRUE(refuses({"mesh/subdivisions=2"}, 1, "number of cells has changed from 4 to 8"));
  EXPECT_TRUE(refuses({"mesh/cells=hypercube"}, 1, "vertices per cell"));
  EXPECT_TRUE(refuses({"mesh/upper corner=1, 1.001"}, 1, "mesh has changed"));
  EXPECT_TRUE(refuses({"mesh/periodic=x"}, 1, "boundary"));
}

TEST_F(Checkpoints, RefuseALaterVersion) {
  std::string bytes = "ATWOODCP";
  put(bytes, std::int64_t{3});
  put(bytes, 4 * word_size);
  put(bytes, checksum(bytes));
  folder.write("checkpoint.bin", bytes);
  EXPECT_TRUE(is_refused([&] { load_step(); }, {"format version 3"}));
}

TEST_F(Checkpoints, OfVersion1StillLoad) {
  sample.set_face_pressure("x * y");
  const std::filesystem::path fixture = std::filesystem::path(__FILE__).parent_path() / "version_1";
  const Checkpoint loaded =
      CheckpointStore(fixture, sample.space.communicator()).load(sample.space, notices).value();
  EXPECT_EQ(loaded.numbers, (std::map<std::string, double>{{"step", 3}, {"time", 0.1}}));
  expect_equal(sample.space, loaded.states.at(0), sample.state);
}

}  // namespace
}  // namespace atwood
