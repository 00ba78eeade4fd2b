// Large arrays on large pages, which spares most page faults and many misses of random access.
#pragma once

#include <cstdlib>
#include <memory>
#include <vector>

#include "runtime/parallel.hpp"

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace eigenflow {

inline void fetch_ahead([[maybe_unused]] const void* address) {
#ifdef __GNUC__
  __builtin_prefetch(address);
#endif
}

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
  // The system clears a page when it is first written, which takes longer than filling it.
  constexpr size_t page = 1 << 12, share = 1 << 21;
  if (const size_t bytes = count * sizeof(T); bytes > share && thread_count() > 1) {
    auto* start = reinterpret_cast<volatile char*>(items.data());
    const size_t lead = reinterpret_cast<std::uintptr_t>(start) % share;
    for_ranges(lead + bytes, share, [&](size_t begin, size_t end, int) {
      for (size_t at = std::max(begin, lead); at < end; at += page) start[at - lead] = 0;
    });
  }
  items.assign(count, value);
  return items;
}

struct Free {
  void operator()(void* block) const { std::free(block); }
};
template <class T>
using Zeros = std::unique_ptr<T[], Free>;

// For an array of which little may be used: pages that are never touched cost nothing.
template <class T>
Zeros<T> zeros(size_t count) {
  Zeros<T> items(static_cast<T*>(std::calloc(count + 1, sizeof(T))));
  if (!items) throw std::bad_alloc();
  return items;
}

}  // namespace eigenflow
