#pragma once

#include <optional>
#include <vector>

#include "atwood/data/point_laws.h"
#include "atwood/space/projector.h"

namespace atwood {

/// Evaluates the viscosity, the force, the diffusivities and the sources in all cells. While nothing that a
/// law depends on has changed, its last value is given again. All calls are collective.
class CellLaws {
 public:
  CellLaws(const Space& space, const Model& model, const Problem& problem,
           const std::vector<TransportedField>& fields);

  Data::Part<Coefficients> viscosity(double time, const State& state);
  Data::Part<Coefficients> diffusivity(int field, double time, const State& state);
  Data::Part<Loads> force(double time, const State& state);
  Data::Part<Loads> source(int field, double time, const State& state);

  LawSlopes force_slopes(double time, const State& state);
  LawSlopes source_slopes(int field, double time, const State& state);

  void start_run() { points_.start_run(); }

 private:
  struct Law {
    Expression expression;
    const char* name;
    PointLaws::Sign sign;
  };

  template <typename Value>
  struct KeptLaw : Law {
    Data::Part<Value> value = nullptr;
    double time = 0;
    std::uint64_t digest = 0;
  };

  template <typename Value, typename Evaluate>
  Data::Part<Value> look_up(KeptLaw<Value>& law, double time, const State& state, const Evaluate& evaluate);
  Data::Part<Coefficients> coefficients(KeptLaw<Coefficients>& law, double time, const State& state);
  /// The first `n_modes` of the first `n_components`, mode after mode.
  Data::Part<Loads> loads(KeptLaw<Loads>& law, double time, const State& state, int n_modes,
                          int n_components);
  /// To the velocity's degree, and per straight volume.
  /// Of a field's diffusivity.
  Simd largest_on_faces(int field, int batch, double time, const State& state);
  void tie_dry_faces(Coefficients& diffusivity) const;
  /// A force or a source.
  void load(const Law& law, int batch, double time, const State& state);
  const std::vector<Vector3>& project(const Law& law, double time, const State& state, const Batch& batch);
  /// Of a law that knows nothing of the state.
  void project_on_curved(const Law& law, double time, const Batch& batch);
  Vector3 per_straight_volume(const Law& law, const Curvature::Metric& metric, const Vector3& value) const;
  /// The law's components oppose the arguments from `own_argument` on.
  LawSlopes slopes(const Law& law, double time, const State& state, int own_argument, int n_components);
  std::vector<Slope> slopes_in(int batch, const Law& law, double time, const State& state);

  const Space& space_;
  const Model& model_;
  const Problem& problem_;
  PointLaws points_;
  Projector projector_;
  std::vector<Vector3> modes_;
  /// For each curved batch, at the projector's points. Kept only for laws that change in time.
  std::vector<std::vector<Curvature::Metric>> metrics_;
  KeptLaw<Coefficients> viscosity_;
  KeptLaw<Loads> force_;
  std::vector<KeptLaw<Coefficients>> diffusivities_;
  std::vector<KeptLaw<Loads>> sources_;
  std::vector<std::vector<FieldCondition>> conditions_;
};

}  // namespace atwood
