#pragma once

#include "atwood/form/weak_form.h"
#include "atwood/space/space.h"

namespace atwood {

/// Takes a batch's unknowns from a State to the local vectors on which the weak form works.
class Gatherer {
 public:
  Gatherer(const Space& space, const Model& model);

  /// Fills what the weak form reads for `equations`. The result is valid until the next call, and for as long
  /// as the data.
  LocalState& operator()(int batch, const Selection& equations, const State& state, const Rate& rate,
                         const Data& data);

 private:
  const Space& space_;
  bool reads_face_rates_;
  LocalState local_;
};

}  // namespace atwood
