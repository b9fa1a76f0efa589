#pragma once

#include <deal.II/fe/fe.h>

#include <memory>
#include <string>
#include <vector>

namespace atwood {

/// Degrees of freedom inside a simplex or on its faces, for a DoFHandler to number. deal.II has no face
/// element for simplices, and no cell element above degree 2. The bases are tables of our own, so this one
/// has no shape functions.
template <int dim>
class SimplexElement : public dealii::FiniteElement<dim> {
  using Base = dealii::FiniteElement<dim>;
  using Data = typename Base::InternalDataBase;
  using Cell = typename dealii::Triangulation<dim>::cell_iterator;
  using Mapping = dealii::Mapping<dim>;
  using MappingData = typename Mapping::InternalDataBase;
  using Geometry = dealii::internal::FEValuesImplementation::MappingRelatedData<dim, dim>;
  using Values = dealii::internal::FEValuesImplementation::FiniteElementRelatedData<dim, dim>;

 public:
  SimplexElement(int in_cell, int on_face)
      : Base({dofs_per_object(in_cell, on_face), dealii::ReferenceCells::get_simplex<dim>(), 1, 0, Base::L2},
             {false}, {dealii::ComponentMask(1, true)}) {}

  std::unique_ptr<Base> clone() const override { return std::make_unique<SimplexElement>(*this); }
  std::string get_name() const override {
    return "SimplexElement<" + std::to_string(dim) + ">(" + std::to_string(this->n_dofs_per_cell()) + ", " +
           std::to_string(this->n_dofs_per_face()) + ")";
  }
  dealii::UpdateFlags requires_update_flags(dealii::UpdateFlags flags) const override { return flags; }

 private:
  static std::vector<unsigned> dofs_per_object(int in_cell, int on_face) {
    std::vector<unsigned> counts(dim + 1);
    counts[dim - 1] = on_face;
    counts[dim] = in_cell;
    return counts;
  }

  std::unique_ptr<Data> get_data(dealii::UpdateFlags, const Mapping&, const dealii::Quadrature<dim>&,
                                 Values&) const override {
    return std::make_unique<Data>();
  }
  void fill_fe_values(const Cell&, dealii::CellSimilarity::Similarity, const dealii::Quadrature<dim>&,
                      const Mapping&, const MappingData&, const Geometry&, const Data&,
                      Values&) const override {}
  void fill_fe_subface_values(const Cell&, unsigned, unsigned, const dealii::Quadrature<dim - 1>&,
                              const Mapping&, const MappingData&, const Geometry&, const Data&,
                              Values&) const override {}
};

}  // namespace atwood
