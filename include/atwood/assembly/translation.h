#pragma once

#include "atwood/assembly/assembler.h"
#include "atwood/bridge/cell_dofs.h"
#include "atwood/space/cell_modes.h"

namespace atwood::assembly {

/// Between a State, on which the time stepper works, and a vector on the DoFHandler. They hold the same
/// polynomials in different bases, except that a State has no cell pressure.
template <int dim>
class Translation {
  using Numbering = LocalNumbering<dim>;

 public:
  explicit Translation(const Space& space)
      : space_(space),
        layout_(space.layout()),
        partition_(partition_of<dim>(space.mesh())),
        numbering_(dof_handler().get_fe()),
        links_(dof_handler().get_triangulation().n_active_cells()),
        cell_dofs_(space) {
    for (int cell = 0; cell < n_cells(); ++cell) {
      cell_dofs_.visit(cell);
      for (unsigned f = 0; f < 2 * dim; ++f) {
        const int block = space.mesh().cells()[cell].faces[cell_dofs_.own_face(f)];
        links_[active_index(cell)][f] = {block, space.mesh().faces()[block].boundary,
                                         to_full(cell_dofs_.on_face(f, false)),
                                         to_full(cell_dofs_.on_face(f, true))};
      }
    }
  }

  const dealii::DoFHandler<dim>& dof_handler() const { return partition_.dof_handler(); }
  const std::vector<LinkedFaces<dim>>& links() const { return links_; }
  BlockOrder block_order() const { return {layout_.face_velocity, layout_.face_pressure}; }
  /// Of a cell of the Mesh.
  unsigned active_index(int cell) const { return partition_.iterators()[cell]->active_cell_index(); }

  /// Without ghost entries. Collective.
  DofVector to_vector(const State& state) {
    DofVector vector(dof_handler().locally_owned_dofs(), dof_handler().get_communicator());
    std::vector<Vector3> velocity(numbering_.n_in_cell(0));
    std::vector<dealii::types::global_dof_index> dofs(numbering_.size());
    for (int cell = 0; cell < n_cells(); ++cell) {
      const int batch = cell / lanes, lane = cell % lanes;
      if (lane == 0)
        VelocityExpansion(space_.element()).expand(space_.batch(batch), state.cells(batch), velocity.data());
      cell_dofs_.visit(cell);
      std::vector<double> local(dofs.size());
      const auto add_in_cell = [&](unsigned component, const auto& mode) {
        const Matrix& modes = cell_dofs_.in_cell(component < dim);
        for (int shape = 0; shape < modes.n_rows(); ++shape)
          for (int m = 0; m < modes.n_columns(); ++m)
            local[numbering_.in_cell(component, shape)] += modes(shape, m) * lanes_of(mode(m))[lane];
      };
      for (int c = 0; c < dim; ++c)
        add_in_cell(c, [&](int m) -> const Simd& { return velocity[m][c]; });
      add_in_cell(Numbering::density,
                  [&](int m) -> const Simd& { return state.cells(batch)[layout_.cell_density.first + m]; });

      for (unsigned f = 0; f < 2 * dim; ++f)
        for (unsigned component = 0; component <= Numbering::pressure; ++component) {
          const LinkedFace& face = links_[active_index(cell)][f];
          const dealii::FullMatrix<double>& modes = modes_of(face, component);
          for (unsigned shape = 0; shape < modes.m(); ++shape)
            for (unsigned m = 0; m < modes.n(); ++m)
              local[numbering_.on_face(f, component, shape)] +=
                  modes(shape, m) * state.face(face.block)[place(component, m)];
        }
      partition_.iterators()[cell]->get_dof_indices(dofs);
      set_owned(dofs, local, vector);
    }
    vector.compress(dealii::VectorOperation::insert);
    return vector;
  }

  /// Writes these fields alone. The vector must have ghost entries. Collective.
  void to_state(const DofVector& vector, Fields fields, State& state) {
    std::vector<Vector3> velocity(numbering_.n_in_cell(0), Vector3{});
    for (int b = 0; b < space_.n_batches(); ++b) {
      for (int c = 0; c < dim && (fields & cell_velocity) != 0; ++c)
        read_cells(vector, b, c, [&](int m) -> Simd& { return velocity[m][c]; });
      if ((fields & cell_velocity) != 0)
        VelocityExpansion(space_.element()).fit(space_.batch(b), velocity, state.cells(b));
      if ((fields & cell_density) != 0)
        read_cells(vector, b, Numbering::density,
                   [&](int m) -> Simd& { return state.cells(b)[layout_.cell_density.first + m]; });
    }
    for (int cell = 0; cell < n_cells(); ++cell) {
      const dealii::Vector<double> local = local_values(vector, cell);
      for (unsigned f = 0; f < 2 * dim; ++f)
        for (unsigned component = 0; component <= Numbering::pressure; ++component)
          if ((fields & (component == Numbering::density ? face_density : face_flow)) != 0)
            read_face(local, f, links_[active_index(cell)][f], component, state);
    }
  }

  /// Sets `mode(m)` to the mode m of a component in the cells of a batch.
  template <typename Mode>
  void read_cells(const DofVector& vector, int batch, unsigned component, const Mode& mode) {
    for (int lane = 0; lane < lanes; ++lane) {
      const int cell = space_.batch(batch).cell(lane);
      cell_dofs_.visit(cell);
      const dealii::Vector<double> local = local_values(vector, cell);
      // Both bases are orthonormal, so the transpose is the inverse.
      const Matrix& modes = cell_dofs_.in_cell(component < dim);
      for (int m = 0; m < modes.n_columns(); ++m) {
        double sum = 0;
        for (int shape = 0; shape < modes.n_rows(); ++shape)
          sum += modes(shape, m) * local[numbering_.in_cell(component, shape)];
        lanes_of(mode(m))[lane] = sum;
      }
    }
  }

 private:
  int n_cells() const { return static_cast<int>(space_.mesh().cells().size()); }

  static dealii::FullMatrix<double> to_full(const Matrix& matrix) {
    return dealii::FullMatrix<double>(matrix.n_rows(), matrix.n_columns(), matrix.row(0));
  }

  static const dealii::FullMatrix<double>& modes_of(const LinkedFace& face, unsigned component) {
    return component == Numbering::pressure ? face.pressure_modes : face.trace_modes;
  }

  /// Of a component's mode, among a face's numbers in a State.
  int place(unsigned component, unsigned mode) const {
    if (component == Numbering::pressure)
      return layout_.face_pressure[mode];
    return component == Numbering::density ? layout_.face_density.first + static_cast<int>(mode)
                                           : layout_.face_velocity[mode] + static_cast<int>(component);
  }

  dealii::Vector<double> local_values(const DofVector& vector, int cell) const {
    dealii::Vector<double> local(numbering_.size());
    partition_.iterators()[cell]->get_dof_values(vector, local);
    return local;
  }

  void read_face(const dealii::Vector<double>& local, unsigned f, const LinkedFace& face, unsigned component,
                 State& state) const {
    dealii::FullMatrix<double> to_modes = modes_of(face, component);
    to_modes.gauss_jordan();
    for (unsigned m = 0; m < to_modes.m(); ++m) {
      double& mode = state.face(face.block)[place(component, m)] = 0;
      for (unsigned shape = 0; shape < to_modes.n(); ++shape)
        mode += to_modes(m, shape) * local[numbering_.on_face(f, component, shape)];
    }
  }

  const Space& space_;
  const Layout& layout_;
  const DealiiPartition<dim>& partition_;
  Numbering numbering_;
  std::vector<LinkedFaces<dim>> links_;
  CellDofs<dim> cell_dofs_;
};

}  // namespace atwood::assembly
