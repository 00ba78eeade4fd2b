// Union-find in which the caller chooses the root that survives.
#pragma once

#include <atomic>
#include <vector>

#include "runtime/pages.hpp"

namespace eigenflow {

// Many threads may find at once, or attach different roots.
class DisjointSets {
 public:
  explicit DisjointSets(size_t count) : parents_(count) {
    for_each_index(count, [&](size_t item) { attach(Index(item), Index(item)); });
  }
  Index find(Index item) {
    for (Index next; (next = parent(item)) != item; item = next)
      if (const Index after = parent(next); after != next) attach(item, next = after);
    return item;
  }
  void attach(Index root, Index to) { parents_[root].store(to, std::memory_order_relaxed); }
  void expect(Index item) const { fetch_ahead(&parents_[item]); }

 private:
  Index parent(Index item) const { return parents_[item].load(std::memory_order_relaxed); }

  std::vector<std::atomic<Index>> parents_;
};

}  // namespace eigenflow
