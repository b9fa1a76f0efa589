#include "kernel.h"

#include "atwood/form/terms/curved_geometry.h"

namespace atwood {
std::unique_ptr<WeakForm> terms::make_curved_kernel(const Element& element, const Layout& layout,
                                                    const Model& model) {
  return make_kernel<CurvedGeometry>(element, layout, model);
}
}  // namespace atwood
