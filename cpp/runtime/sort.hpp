// A threaded sort that can be cancelled.
#pragma once

#include <array>
#include <boost/sort/pdqsort/pdqsort.hpp>
#include <utility>

#include "runtime/pages.hpp"

namespace eigenflow {

// `less` must be a total order, so that the result is the same for any number of threads.
template <class T, class Less = std::less<>>
void parallel_sort(std::vector<T>& items, Less less = {}) {
  // The items are dealt into buckets between evenly ranked splitters, which are then sorted apart.
  constexpr size_t buckets = 256, probes_per_bucket = 8, grain = 1 << 15;
  const size_t count = items.size();
  if (count <= 2 * grain) return boost::sort::pdqsort_branchless(items.begin(), items.end(), less);
  std::vector<T> splitters(buckets * probes_per_bucket);
  for (size_t i = 0; i < splitters.size(); ++i) splitters[i] = items[scramble(i) % count];
  boost::sort::pdqsort_branchless(splitters.begin(), splitters.end(), less);
  for (size_t i = 0; i < buckets; ++i) splitters[i] = splitters[i * probes_per_bucket];

  auto bucket_of = large_vector<std::uint8_t>(count);
  std::vector<std::array<size_t, buckets>> places((count + grain - 1) / grain);
  for_ranges(count, grain, [&](size_t begin, size_t end, int) {
    // Several searches go in step, since each waits for its last comparison.
    constexpr size_t abreast = 8;
    for (size_t first = begin; first < end; first += abreast) {
      std::array<size_t, abreast> at{};
      for (size_t step = buckets / 2; step > 0; step /= 2)
        for (size_t k = 0; k < abreast; ++k)
          at[k] += step * less(splitters[at[k] + step], items[std::min(first + k, end - 1)]);
      for (size_t k = 0; k < abreast && first + k < end; ++k)
        ++places[begin / grain][bucket_of[first + k] = std::uint8_t(at[k])];
    }
  });
  size_t total = 0;
  for (size_t bucket = 0; bucket < buckets; ++bucket)
    for (auto& place : places) total += std::exchange(place[bucket], total);
  auto dealt = large_vector<T>(count);
  for_ranges(count, grain, [&](size_t begin, size_t end, int) {
    for (size_t i = begin; i < end; ++i) dealt[places[begin / grain][bucket_of[i]]++] = items[i];
  });
  const auto& ends = places.back();
  for_ranges(buckets, 1, [&](size_t bucket, size_t, int) {
    boost::sort::pdqsort_branchless(dealt.begin() + (bucket ? ends[bucket - 1] : 0),
                                    dealt.begin() + ends[bucket], less);
  });
  items = std::move(dealt);
}

}  // namespace eigenflow
