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

  std::vector<Leaf> leaves() const override;
  void adapt(const std::function<int(const Leaf&)>& change) override;
  void balance_load() override;
  int place_on_curve(int tree) const override;
  void arrange(const Grid& grid, const std::vector<int>& order) override;
  std::array<std::int64_t, max_faces_per_cell> side_dofs(const Grid& grid, int cell) const override;

  const dealii::DoFHandler<dim>& dof_handler() const { return dof_handler_; }
  /// In the order of the mesh's cells.
  const std::vector<Iterator>& iterators() const { return iterators_; }

 private:
  /// Calls `visit(cell, leaf)` for this rank's cells, in the order of leaves().
  template <typename Visit>
  void for_each_own(const Visit& visit) const;

  std::unique_ptr<dealii::Triangulation<dim>> triangulation_;
  std::unique_ptr<dealii::FiniteElement<dim>> element_;
  dealii::DoFHandler<dim> dof_handler_;
  std::vector<Iterator> iterators_;
};

}  // namespace atwood
