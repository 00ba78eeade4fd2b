// A k-d tree over the grid coordinates, with the earliest vertex of each node.
#pragma once

#include <cmath>
#include <optional>

#include "geometry/shortlists.hpp"

namespace eigenflow {

class KdTree {
 public:
  explicit KdTree(const PointSet& points);

  int dimension() const { return points_.dimension; }

  struct Moves {
    std::vector<Index> vertices;
    std::vector<double> distances;
  };
  // The nearest vertex to some rows of a table of places in the caller's coordinates, wrapped.
  Moves nearest(std::span<const double> places, std::span<const Index> rows) const;

  // For each vertex, one of a few that is within this many grid units of it.
  std::vector<Index> net(double width) const;

  // The earliest site that `accepts` takes. It must take none outside the sphere.
  template <int D, class Accepts>
  std::optional<Site> earliest(const RoughSphere<D>& within, Accepts accepts) const {
    if (const auto site = among_the_first(within, {}, ~size_t{0}, accepts)) return site;
    Search<D, Accepts, true> search{*this, accepts};
    search.over_copies({within, {}, within.centre}, 0, 0);
    return search.best;
  }

  // Some site that `accepts` takes. It must take none inside `hollow` either. It is quickest if
  // there is one near `guess`.
  template <int D, class Accepts>
  std::optional<Site> any(const RoughSphere<D>& within, const RoughSphere<D>& hollow,
                          const Point<D>& guess, Accepts accepts) const {
    // In fewer dimensions the tree is as quick.
    if constexpr (D > 3)
      if (const auto site = among_the_first(within, hollow, 256, accepts)) return site;
    Search<D, Accepts, false> search{*this, accepts};
    search.over_copies({within, hollow, guess}, 0, 0);
    return search.best;
  }

  const Shortlists shortlists;

 private:
  // The left child follows its parent; a leaf has right == none.
  struct Node {
    std::uint64_t least_priority;
    Index begin, end, right;
    Index earliest = none;  // the vertex that has that priority
    Index axis = 0;         // along which the left child lies below the right one
  };
  template <class Dimension, bool Periodic>
  struct Nearest;

  template <int D>
  struct Region {
    RoughSphere<D> within, hollow;
    Point<D> guess;
  };

  template <int D, class Accepts, bool Earliest>
  struct Search {
    const KdTree& tree;
    Accepts& accepts;
    std::optional<Site> best = {};
    std::uint64_t best_priority = ~std::uint64_t{0};

    void over_copies(const Region<D>& region, size_t slot, Site moved) {
      const PointSet& points = tree.points_;
      if (slot == points.periodic_axes.size()) return descend(0, region, moved);
      const int axis = points.periodic_axes[slot];
      const double period = points.grid_periods[axis], middle = region.within.centre[axis];
      const int last = int(std::floor((middle + region.within.outer) / period));
      for (int copy = int(std::floor((middle - region.within.outer) / period)); copy <= last;
           ++copy) {
        Region<D> seen = region;
        for (Point<D>* point : {&seen.within.centre, &seen.hollow.centre, &seen.guess})
          (*point)[axis] -= copy * period;
        over_copies(seen, slot + 1, moved + translation(int(slot), copy));
      }
    }

    static double squared_gap(const double* low, const double* high, const Point<D>& point) {
      double sum = 0;
      for (int axis = 0; axis < D; ++axis) {
        const double gap = std::min(std::max(point[axis], low[axis]), high[axis]) - point[axis];
        sum += gap * gap;
      }
      return sum;
    }

    static bool meets(const double* low, const double* high, const Region<D>& region) {
      const auto& [within, hollow, guess] = region;
      const bool reaches = squared_gap(low, high, within.centre) <= within.outer * within.outer;
      if constexpr (Earliest) return reaches;
      double farthest = 0;
      for (int axis = 0; axis < D; ++axis) {
        const double gap =
            std::max(hollow.centre[axis] - low[axis], high[axis] - hollow.centre[axis]);
        farthest += gap * gap;
      }
      return reaches & (farthest >= hollow.inner * hollow.inner);
    }

    const double* box_of(Index node) const { return &tree.boxes_[size_t{node} * 2 * D]; }

    // The side of the guess goes first. That soon gives a site which is too early for most nodes.
    void descend(Index at, const Region<D>& region, Site moved) {
      const Node& node = tree.nodes_[at];
      if (Earliest ? node.least_priority > best_priority : best.has_value()) return;
      if (!meets(box_of(at), box_of(at) + D, region) || offer(node.earliest, region, moved)) return;
      if (node.right == none) {
        for (Index vertex = node.begin; vertex < node.end; ++vertex) offer(vertex, region, moved);
        return;
      }
      const bool left_first = region.guess[node.axis] <= box_of(at + 1)[D + node.axis];
      descend(left_first ? at + 1 : node.right, region, moved);
      descend(left_first ? node.right : at + 1, region, moved);
    }

    bool offer(Index vertex, const Region<D>& region, Site moved) {
      const PointSet& points = tree.points_;
      const double* point = &points.grid[size_t{vertex} * D];
      const auto& [within, hollow, guess] = region;
      double excess = squared_distance<D>(point, within.centre) - within.outer * within.outer;
      if constexpr (!Earliest)
        excess = std::max(excess,
                          hollow.inner * hollow.inner - squared_distance<D>(point, hollow.centre));
      if (excess > 0) return false;
      const Site site = site_of(vertex) + moved;
      const std::uint64_t priority = points.priority(vertex);
      if (priority > best_priority || (priority == best_priority && best && site > *best))
        return false;
      if (!accepts(site)) return false;
      best = site, best_priority = priority;
      return true;
    }
  };

  template <int D, class Accepts>
  std::optional<Site> among_the_first(const RoughSphere<D>& within, const RoughSphere<D>& hollow,
                                      size_t most, Accepts& accepts) const {
    const double outer = within.outer * within.outer, inner = hollow.inner * hollow.inner;
    const auto list = shortlists.around<D>(within.centre, within.outer);
    for (Shortlists::Rank rank : list.first(std::min(list.size(), most))) {
      const double* point = shortlists.place<D>(rank);
      if (squared_distance<D>(point, within.centre) > outer ||
          squared_distance<D>(point, hollow.centre) < inner)
        continue;
      if (const Site site = site_of(shortlists.vertex(rank)); accepts(site)) return site;
    }
    return std::nullopt;
  }

  Index build(Index begin, Index end);

  const PointSet& points_;
  std::vector<Node> nodes_;
  std::vector<double> boxes_;  // for each node, its low corner and its high corner
};

}  // namespace eigenflow
