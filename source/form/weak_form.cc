#include "kernel.h"

#include "atwood/form/terms/straight_geometry.h"
#include "atwood/form/weak_form.h"

namespace atwood {
namespace {
/// Hands each batch to the kernel for its geometry.
class KernelsByGeometry final : public WeakForm {
 public:
  KernelsByGeometry(const Element& element, const Layout& layout, const Model& model)
      : element_(element),
        layout_(layout),
        model_(model),
        straight_(terms::make_kernel<terms::StraightGeometry>(element, layout, model)) {}

  void residual(const Selection& equations, const LocalState& local, Terms terms, Simd* result) override {
    kernel(local).residual(equations, local, terms, result);
  }
  void face_mass_terms(const Selection& fields, const LocalState& local, double rate_shift,
                       Simd* result) override {
    kernel(local).face_mass_terms(fields, local, rate_shift, result);
  }
  void face_ties(const LocalState& local, Simd* ties) override { kernel(local).face_ties(local, ties); }
  void field_fluxes(const LocalState& local, int field, Vector3* in_cell, Simd* on_faces) override {
    kernel(local).field_fluxes(local, field, in_cell, on_faces);
  }
  void cell_pressure(const LocalState& local, Simd* modes) override {
    kernel(local).cell_pressure(local, modes);
  }
  void viscous_fluxes(const LocalState& local, Vector3* fluxes) override {
    kernel(local).viscous_fluxes(local, fluxes);
  }

 private:
  WeakForm& kernel(const LocalState& local) {
    if (!local.batch->curvature)
      return *straight_;
    if (!curved_)
      curved_ = terms::make_curved_kernel(element_, layout_, model_);
    return *curved_;
  }

  const Element& element_;
  const Layout& layout_;
  const Model& model_;
  std::unique_ptr<WeakForm> straight_, curved_;
};
}  // namespace

std::unique_ptr<WeakForm> WeakForm::make(const Element& element, const Layout& layout, const Model& model) {
  return std::make_unique<KernelsByGeometry>(element, layout, model);
}
}  // namespace atwood
