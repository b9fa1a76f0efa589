#include "atwood/base/large_vector.h"

#include <sys/mman.h>

#include <cstring>
#include <memory>
#include <new>

namespace atwood {
namespace {

constexpr std::size_t widest_simd = 64;

}  // namespace

void* allocate_large(std::size_t bytes) {
  void* const memory = operator new (bytes + widest_simd, std::align_val_t{widest_simd});
#ifdef MADV_HUGEPAGE
  constexpr std::size_t huge_page = 2 << 20;
  void* first_page = memory;
  if (std::size_t rest = bytes; std::align(huge_page, huge_page, first_page, rest) != nullptr)
    madvise(first_page, rest - rest % huge_page, MADV_HUGEPAGE);
#endif
  std::memset(static_cast<char*>(memory) + bytes, 0, widest_simd);
  return memory;
}

void free_large(void* memory) {
  operator delete (memory, std::align_val_t{widest_simd});
}

}  // namespace atwood
