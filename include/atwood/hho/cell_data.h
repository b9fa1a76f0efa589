#pragma once

#include <functional>
#include <optional>

#include "atwood/hho/point_laws.h"
#include "atwood/hho/projector.h"

namespace atwood {

/// Keeps the batches' viscosity, force, diffusivities and sources up to date. A law is evaluated again only
/// if what it depends on may have changed. All calls are collective.
class CellData {
 public:
  CellData(Discretization& discretization, const Problem& problem,
           const std::vector<TransportedField>& fields);

  /// The viscosity and the body force.
  void update_flow(double time, const State& state);
  void update_diffusivities(const Selection& fields, double time, const State& state);
  void update_sources(const Selection& fields, double time, const State& state);
  /// Gives the batches the Slopes of these equations' force and sources.
  void linearize(const Selection& equations, double time, const State& state);
  void start_run() { laws_.start_run(); }

 private:
  struct Law {
    Expression expression;
    const char* name;
    PointLaws::Sign sign;
    std::optional<double> time = {};  ///< For which the batches hold it.
  };
  using Store = std::function<void(CellBatch&)>;

  /// Calls `store` for each batch, unless they are up to date. Returns whether it has.
  bool update(Law& law, double time, const Store& store);
  /// A viscosity or a diffusivity.
  void evaluate(const Law& law, const State& state, int batch, std::vector<Simd>& at_points, Simd& largest);
  /// To the velocity's degree, and per straight volume.
  const std::vector<Vector3>& project(const Law& law, const State& state, const CellBatch& batch);
  /// Of a law that knows nothing of the state.
  void project_on_curved(const Law& law, const CellBatch& batch);
  Vector3 per_straight_volume(const Law& law, const Curvature::Metric& metric, const Vector3& value) const;
  /// See Formulation::force_gains.
  std::vector<double> gains(
      const Law& law, const std::function<const std::vector<Slope>&(const CellBatch&)>& slopes_of) const;
  std::vector<Slope> slopes(const Law& law, double time, const State& state, int batch);

  Discretization& discretization_;
  const Problem& problem_;
  PointLaws laws_;
  Projector projector_;
  std::vector<Vector3> modes_;
  /// For each curved batch, at the projector's points. Kept only for laws that change in time.
  std::vector<std::vector<Curvature::Metric>> metrics_;
  Law viscosity_, force_;
  std::vector<Law> diffusivities_, sources_;
};

}  // namespace atwood
