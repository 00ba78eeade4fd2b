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

// Calls generate(put) twice, to count and to fill; put(list, item) adds an item to a list.
template <class T, class Generate>
Ragged<T> scatter(size_t lists, Generate generate) {
  Ragged<T> result;
  result.starts = large_vector<size_t>(lists + 2);
  generate([&](size_t list, const T&) { ++result.starts[list + 2]; });
  checkpoint();
  std::partial_sum(result.starts.begin(), result.starts.end(), result.starts.begin());
  result.items = large_vector<T>(result.starts.back());
  generate([&](size_t list, const T& item) { result.items[result.starts[list + 1]++] = item; });
  result.starts.pop_back();
  return result;
}

// Calls fill(list, items, worker) in parallel; it pushes that list's items.
template <class T, class Fill>
Ragged<T> gather(size_t lists, size_t grain, Fill fill) {
  std::vector<Ragged<T>> pieces((lists + grain - 1) / grain);
  for_ranges(lists, grain, [&](size_t begin, size_t end, int worker) {
    Ragged<T> piece;
    for (size_t list = begin; list < end; ++list) {
      fill(list, piece.items, worker);
      piece.close_list();
    }
    pieces[begin / grain] = std::move(piece);
  });
  Ragged<T> result;
  size_t total = 0;
  for (const auto& piece : pieces) total += piece.items.size();
  reserve_large(result.items, total);
  for (auto& piece : pieces) result.append(std::exchange(piece, {}));
  return result;
}

}  // namespace eigenflow
