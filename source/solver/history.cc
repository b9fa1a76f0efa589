#include "atwood/solver/history.h"

#include <algorithm>

namespace atwood {

State& History::push() {
  if (size_ == static_cast<int>(states_.size()) && size_ < capacity_) {
    states_.push_back(has_faces_ ? space_.make_state() : space_.make_cell_state());
    products_.emplace_back();
  }
  std::rotate(states_.begin(), states_.end() - 1, states_.end());
  std::rotate(products_.begin(), products_.end() - 1, products_.end());
  size_ = std::min(size_ + 1, capacity_);
  return states_.front();
}

void History::measure() {
  std::vector<const State*> entries(size_);
  for (int age = 0; age < size_; ++age)
    entries[age] = &states_[age];
  products_.front() = space_.field_products(states_.front(), entries);
}

const PerField& History::product(int age, int other_age) const {
  return products_[std::min(age, other_age)][std::abs(age - other_age)];
}

void History::drop_newest(int count) {
  assert(0 <= count && count <= size_);
  std::rotate(states_.begin(), states_.begin() + count, states_.end());
  std::rotate(products_.begin(), products_.begin() + count, products_.end());
  size_ -= count;
}

}  // namespace atwood
