#pragma once

#include <algorithm>
#include <deque>

#include "atwood/space/space.h"

namespace atwood {

/// The last few states of a sequence, the newest first, with their products. Old storage is used again.
class History {
 public:
  History(const Space& space, int capacity, bool has_faces)
      : space_(space), capacity_(capacity), has_faces_(has_faces) {}

  int size() const { return size_; }
  const State& operator[](int age) const { return states_[age]; }

  State& operator[](int age) { return states_[age]; }
  State& newest() { return states_.front(); }
  /// Makes room for a new first entry, for the caller to fill.
  State& push();
  /// Takes the products of the first entry with all. Collective.
  void measure();
  /// Of two measured entries.
  const PerField& product(int age, int other_age) const;

  void clear() { size_ = 0; }
  /// Drops all but the newest `count`.
  void keep(int count) { size_ = std::min(size_, count); }
  void drop_newest(int count);

 private:
  const Space& space_;
  int capacity_;
  bool has_faces_;
  int size_ = 0;
  std::deque<State> states_;
  std::deque<std::vector<PerField>> products_;  ///< Of each entry with itself and the older ones.
};

}  // namespace atwood
