// Large arrays on large pages, which spares most page faults and many misses of random access.
#pragma once

#include <vector>

#include "runtime/scalars.hpp"

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace eigenflow {

template <class T>
void reserve_large(std::vector<T>& items, size_t count) {
  items.reserve(count);
#ifdef MADV_HUGEPAGE
  constexpr std::uintptr_t page = 1 << 21;
  const auto start = reinterpret_cast<std::uintptr_t>(items.data());
  const auto begin = (start + page - 1) / page * page,
             end = (start + count * sizeof(T)) / page * page;
  // Only advice, so a refusal does no harm.
  if (begin < end) madvise(reinterpret_cast<void*>(begin), end - begin, MADV_HUGEPAGE);
#endif
}

template <class T>
std::vector<T> large_vector(size_t count, const T& value = {}) {
  std::vector<T> items;
  reserve_large(items, count);
  items.assign(count, value);
  return items;
}

}  // namespace eigenflow
