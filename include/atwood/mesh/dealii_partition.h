#pragma once

#include <deal.II/dofs/dof_accessor.h>
#include <deal.II/dofs/dof_handler.h>

#include "atwood/mesh/partition.h"

namespace atwood {

/// The element has the components of the cells, then those of the faces. Each part has the velocity, the
/// transported fields and the pressure, in this order, and its base elements are those three.
template <int dim>
class DealiiPartition : public Partition {
 public:
  using Iterator = typename dealii::DoFHandler<dim>::active_cell_iterator;

  DealiiPartition(const Grid& grid, const Spaces& spaces, const Communicator& communicator);

  std::vector<Cell> cells(const Grid& grid) const override;
  void loop(int batch_size, const Worker& worker, const Copier& copier) const override;

  const dealii::DoFHandler<dim>& dof_handler() const { return dof_handler_; }
  /// In the order of cells().
  const std::vector<Iterator>& iterators() const { return iterators_; }

 private:
  std::unique_ptr<dealii::Triangulation<dim>> triangulation_;
  dealii::DoFHandler<dim> dof_handler_;
  std::vector<Iterator> iterators_;
};

}  // namespace atwood
