#pragma once

#include <cstddef>
#include <vector>

namespace atwood {

/// Memory that is aligned for SIMD numbers, and followed by room for one more, so that a load or a store
/// may run past the end. A large block asks for huge pages, which are much cheaper to map and to find.
void* allocate_large(std::size_t bytes);
void free_large(void* memory);

template <typename Entry>
struct LargeAllocator {
  using value_type = Entry;

  LargeAllocator() = default;
  template <typename Other>
  LargeAllocator(const LargeAllocator<Other>& /*other*/) {}

  Entry* allocate(std::size_t count) { return static_cast<Entry*>(allocate_large(count * sizeof(Entry))); }
  void deallocate(Entry* entries, std::size_t /*count*/) { free_large(entries); }

  bool operator==(const LargeAllocator& /*other*/) const { return true; }
  bool operator!=(const LargeAllocator& /*other*/) const { return false; }
};

/// For numbers that grow with the mesh.
template <typename Entry>
using LargeVector = std::vector<Entry, LargeAllocator<Entry>>;

}  // namespace atwood
