#pragma once

#include <deal.II/fe/fe.h>

#include <algorithm>
#include <memory>
#include <numeric>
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
  using Counts = std::vector<unsigned>;
  using Places = std::vector<std::pair<unsigned, unsigned>>;

 public:
  /// The numbers of each component's degrees of freedom; the components on the faces follow those in the
  /// cell. An FESystem cannot join them: it takes a tetrahedron's faces for quadrilaterals, and overruns its
  /// tables.
  SimplexElement(const Counts& in_cell, const Counts& on_face)
      : SimplexElement(in_cell, on_face, places(in_cell, on_face)) {}

  std::unique_ptr<Base> clone() const override { return std::make_unique<SimplexElement>(*this); }
  std::string get_name() const override {
    return "SimplexElement<" + std::to_string(dim) + ">(" + std::to_string(this->n_dofs_per_cell()) + ", " +
           std::to_string(this->n_dofs_per_face()) + ")";
  }
  dealii::UpdateFlags requires_update_flags(dealii::UpdateFlags flags) const override { return flags; }

 private:
  SimplexElement(const Counts& in_cell, const Counts& on_face, const Places& places)
      : Base({dofs_per_object(in_cell, on_face), dealii::ReferenceCells::get_simplex<dim>(),
              static_cast<unsigned>(in_cell.size() + on_face.size()), 0, Base::L2},
             {false}, masks(places)) {
    this->system_to_component_table = places;
  }

  static Counts dofs_per_object(const Counts& in_cell, const Counts& on_face) {
    Counts counts(dim + 1);
    counts[dim - 1] = std::accumulate(on_face.begin(), on_face.end(), 0U);
    counts[dim] = std::accumulate(in_cell.begin(), in_cell.end(), 0U);
    return counts;
  }

  /// Of each degree of freedom, its component and its index in that.
  static Places places(const Counts& in_cell, const Counts& on_face) {
    Places result;
    for (unsigned f = 0; f <= dim; ++f)
      for (unsigned c = 0; c < on_face.size(); ++c)
        for (unsigned i = 0; i < on_face[c]; ++i)
          result.emplace_back(in_cell.size() + c, f * on_face[c] + i);
    for (unsigned c = 0; c < in_cell.size(); ++c)
      for (unsigned i = 0; i < in_cell[c]; ++i)
        result.emplace_back(c, i);
    return result;
  }

  static std::vector<dealii::ComponentMask> masks(const Places& places) {
    const unsigned n_components = std::max_element(places.begin(), places.end())->first + 1;
    std::vector<dealii::ComponentMask> result;
    for (const auto& place : places)
      result.emplace_back(n_components, false).set(place.first, true);
    return result;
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
