// Many short lists in one flat array.
#pragma once

#include <numeric>
#include <span>
#include <utility>
#include <vector>

#include "runtime/pages.hpp"
#include "runtime/parallel.hpp"

namespace eigenflow {

template <class T>
struct Ragged {
  std::vector<size_t> starts{0};
  std::vector<T> items;

  size_t size() const { return starts.size() - 1; }
  std::span<const T> operator[](size_t list) const {
    return {items.data() + starts[list], items.data() + starts[list + 1]};
  }
  // Closes the list made of the items pushed since the last call.
  void close_list() { starts.push_back(items.size()); }
  void append(const Ragged& other) {
    for (size_t i = 1; i < other.starts.size(); ++i)
      starts.push_back(items.size() + other.starts[i]);
    items.insert(items.end(), other.items.begin(), other.items.end());
  }
};

// How many targets a thread takes if it must look through all sources to find theirs.
inline size_t share_of_scan(size_t targets) {
  return std::max<size_t>(targets / std::min(thread_count(), 8) + 1, 1 << 14);
}

// Calls generate(put) to count and to fill; put(list, item) adds an item to a list. A few threads
// each make both calls, and keep the items of their own lists.
template <class T, class Generate>
Ragged<T> scatter(size_t lists, Generate generate) {
  auto for_items = [&](auto take) {
    for_ranges(lists, share_of_scan(lists), [&](size_t begin, size_t end, int) {
      generate([=](size_t list, const T& item) {
        if (list - begin < end - begin) take(list, item);
      });
    });
  };
  Ragged<T> result;
  result.starts = large_vector<size_t>(lists + 2);
  size_t* const starts = result.starts.data();
  for_items([=](size_t list, const T&) { ++starts[list + 2]; });
  std::partial_sum(starts, starts + lists + 2, starts);
  result.items = large_vector<T>(result.starts.back());
  for_items([=, items = result.items.data()](size_t list, const T& item) {
    items[starts[list + 1]++] = item;
  });
  result.starts.pop_back();
  return result;
}

// The items that generate(source, put) puts, in the order of the sources. It is called twice for
// each, in parallel, to count and to fill.
template <class T, class Generate>
std::vector<T> collect(size_t sources, Generate generate) {
  constexpr size_t grain = 1 << 14;
  std::vector<size_t> starts(sources / grain + 2);
  for_ranges(sources, grain, [&](size_t begin, size_t end, int) {
    size_t count = 0;
    for (size_t source = begin; source < end; ++source)
      generate(source, [&](const T&) { ++count; });
    starts[begin / grain + 1] = count;
  });
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  auto items = large_vector<T>(starts.back());
  for_ranges(sources, grain, [&](size_t begin, size_t end, int) {
    T* next = items.data() + starts[begin / grain];
    for (size_t source = begin; source < end; ++source)
      generate(source, [&](const T& item) { *next++ = item; });
  });
  return items;
}

// Calls fill(list, items, worker) in parallel; it pushes that list's items.
template <class T, class Fill>
Ragged<T> gather(size_t lists, size_t grain, Fill fill) {
  std::vector<Ragged<T>> pieces((lists + grain - 1) / grain);
  for_ranges(lists, grain, [&](size_t begin, size_t end, int worker) {
    Ragged<T> piece;
    piece.starts.reserve(end - begin + 1);
    for (size_t list = begin; list < end; ++list) {
      fill(list, piece.items, worker);
      piece.close_list();
    }
    pieces[begin / grain] = std::move(piece);
  });
  if (pieces.size() == 1) return std::move(pieces[0]);
  Ragged<T> result;
  size_t total = 0;
  for (const auto& piece : pieces) total += piece.items.size();
  reserve_large(result.starts, lists + 1);
  reserve_large(result.items, total);
  for (auto& piece : pieces) result.append(std::exchange(piece, {}));
  return result;
}

}  // namespace eigenflow
