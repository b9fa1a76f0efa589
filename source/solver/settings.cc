#include "atwood/solver/settings.h"

namespace atwood {

SolverSettings::SolverSettings(const Section& root) {
  const Section section = root.subsection(
      "solver", "How each implicit stage is solved. The choices change the cost, not the answer.");
  nonlinear = section.choice<Nonlinear>("nonlinear", "split",
                                        {{"split", Nonlinear::split}, {"newton", Nonlinear::newton}},
                                        "`split` alternates between density and flow with kept Jacobians, "
                                        "and accelerates the pair. `newton` is "
                                        "the paper's coupled method, with a new Jacobian at each iteration.");
  linear = section.choice<Linear>("linear", "multigrid",
                                  {{"multigrid", Linear::multigrid}, {"direct", Linear::direct}},
                                  "FGMRES with p-multigrid, or a sparse factorisation.");
  coarse = section.choice<Coarse>(
      "coarse level", "automatic",
      {{"automatic", Coarse::automatic}, {"direct", Coarse::direct}, {"amg", Coarse::algebraic}},
      "How p-multigrid solves its coarse level. `automatic` factorises it in 2D where that is quicker, and "
      "uses algebraic multigrid otherwise.");
  tolerance =
      section
          .optional_real(
              "tolerance", {1e-16, 0.1},
              "The error that may remain in a stage, relative to the stage's change plus the "
              "share of the solution that the flow moves on. For a steady flow, relative to the solution. "
              "If not set, it is 1e-8, or with adaptive steps 10 times `time/tolerance` but at most 0.01.")
          .value_or(unset_tolerance);
  max_iterations = section.integer("iteration limit", "50", {1, 10'000},
                                   "After this many nonlinear iterations a stage counts as failed.");
  assembly = section.choice<Assembly>(
      "assembly", "kernels", {{"kernels", Assembly::kernels}, {"deal.II", Assembly::dealii}},
      "Who evaluates the weak form: the tuned kernels, or a plain and far slower loop over "
      "deal.II's FEValues, which covers the paper's equations on straight quadrilaterals and "
      "hexahedra.");
  assembly_origin = section.origin("assembly");
}

}  // namespace atwood
