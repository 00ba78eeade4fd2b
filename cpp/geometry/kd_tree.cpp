#include "geometry/kd_tree.hpp"

#include "runtime/pages.hpp"

namespace eigenflow {

KdTree::KdTree(const PointSet& points) : shortlists(points), points_(points) {
  const size_t usual_nodes = points.size / 4;
  reserve_large(nodes_, usual_nodes);
  reserve_large(boxes_, usual_nodes * 2 * points.dimension);
  build(0, points.size);
}

Index KdTree::build(Index begin, Index end) {
  constexpr Index leaf_size = 14;
  const size_t d = points_.dimension;
  const auto at = Index(nodes_.size());
  nodes_.push_back({~std::uint64_t{0}, begin, end, none});
  boxes_.insert(boxes_.end(), d, infinity);
  boxes_.insert(boxes_.end(), d, -infinity);
  auto cover = [&](const double* low, const double* high, Index vertex) {
    double* box = &boxes_[at * 2 * d];
    for (size_t axis = 0; axis < d; ++axis) {
      box[axis] = std::min(box[axis], low[axis]);
      box[d + axis] = std::max(box[d + axis], high[axis]);
    }
    if (const auto priority = points_.priority(vertex); priority <= nodes_[at].least_priority)
      nodes_[at].least_priority = priority, nodes_[at].earliest = vertex;
  };
  if (end - begin <= leaf_size) {
    for (Index vertex = begin; vertex < end; ++vertex)
      cover(&points_.grid[vertex * d], &points_.grid[vertex * d], vertex);
    return at;
  }
  const auto depths = points_.cut_depths.begin();
  const auto cut = Index(std::min_element(depths + begin + 1, depths + end) - depths);
  const Index left = build(begin, cut), right = build(cut, end);
  nodes_[at].right = right;
  auto gap = [&](size_t axis) {
    return boxes_[size_t{right} * 2 * d + axis] - boxes_[(size_t{left} * 2 + 1) * d + axis];
  };
  for (Index axis = 1; axis < d; ++axis)
    if (gap(axis) > gap(nodes_[at].axis)) nodes_[at].axis = axis;
  for (size_t child : {left, right})
    cover(&boxes_[child * 2 * d], &boxes_[(child * 2 + 1) * d], nodes_[child].earliest);
  return at;
}

std::vector<Index> KdTree::net(double width) const {
  const size_t d = points_.dimension;
  std::vector<Index> net(points_.size, none);
  for (size_t at = 0; at < nodes_.size(); ++at) {
    const Node& node = nodes_[at];
    if (net[node.begin] != none) continue;
    const double *box = &boxes_[at * 2 * d], *point = &points_.grid[node.earliest * d];
    double farthest = 0;
    for (size_t axis = 0; axis < d; ++axis)
      farthest += std::pow(std::max(point[axis] - box[axis], box[d + axis] - point[axis]), 2);
    const bool small = farthest <= width * width;
    if (!small && node.right != none) continue;
    for (Index vertex = node.begin; vertex < node.end; ++vertex)
      net[vertex] = small ? node.earliest : vertex;
  }
  return net;
}

template <class Dimension, bool Periodic>
struct KdTree::Nearest {
  const KdTree& tree;
  Dimension d;
  std::vector<double> query = std::vector<double>(d);
  Index best = 0;
  double best_distance = 0;
  std::vector<Index> path{0};  // from the root to where the last search began

  double distance(const double* low, const double* high) const {
    double sum = 0;
    for (int axis = 0; axis < d; ++axis) {
      const double x = query[axis];
      double gap = std::abs(std::min(std::max(x, low[axis]), high[axis]) - x);
      if constexpr (Periodic) {
        const double period = tree.points_.grid_periods[axis];
        if (period > 0) gap = std::min(gap, period - std::max(x - low[axis], high[axis] - x));
      }
      sum += gap * gap;
    }
    return sum;
  }
  double to_vertex(Index vertex) const {
    const double* point = &tree.points_.grid[size_t{vertex} * d];
    return distance(point, point);
  }
  double to_node(Index node) const {
    const double* box = &tree.boxes_[size_t{node} * 2 * d];
    return distance(box, box + d);
  }

  void descend(Index at) {
    const Node& node = tree.nodes_[at];
    if (node.right == none) {
      for (Index vertex = node.begin; vertex < node.end; ++vertex) {
        const double found = to_vertex(vertex);
        if (found < best_distance) best = vertex, best_distance = found;
      }
      return;
    }
    std::pair near{to_node(at + 1), at + 1}, far{to_node(node.right), node.right};
    if (far.first < near.first) std::swap(near, far);
    if (near.first < best_distance) descend(near.second);
    if (far.first < best_distance) descend(far.second);
  }

  // Whether every vertex within this distance of the query is in the node.
  bool surrounds(Index node, double reach) const {
    const double* box = &tree.boxes_[size_t{node} * 2 * d];
    double room = infinity;
    for (int axis = 0; axis < d; ++axis)
      room = std::min(room, std::min(query[axis] - box[axis], box[d + axis] - query[axis]));
    return room > reach;
  }

  // Queries often come in spatial order, and the last answer then rules out most of the tree.
  Index lowest_start() {
    if (Periodic) return 0;
    const double reach = 1.001 * std::sqrt(to_vertex(best));
    while (path.size() > 1 && !surrounds(path.back(), reach)) path.pop_back();
    for (Index at = path.back(); tree.nodes_[at].right != none; path.push_back(at)) {
      const Index right = tree.nodes_[at].right;
      at = best < tree.nodes_[right].begin ? at + 1 : right;
      if (!surrounds(at, reach)) break;
    }
    return path.back();
  }

  void answer(const double* place) {
    constexpr double farthest = 1e140;  // keeps the squares finite
    for (int axis = 0; axis < d; ++axis)
      query[axis] = std::clamp(tree.points_.to_grid(place[axis], axis), -farthest, farthest);
    checkpoint();
    const Index start = lowest_start();
    best_distance = infinity;
    descend(start);
  }

  // In the caller's units, and the shortest way round.
  double move_from(const double* place) const {
    double sum = 0;
    for (int axis = 0; axis < d; ++axis) {
      double step = place[axis] - tree.points_.positions[size_t{best} * d + axis];
      if (const double period = tree.points_.periods[axis]; Periodic && period > 0)
        step -= period * std::round(step / period);
      sum += step * step;
    }
    return std::sqrt(sum);
  }

  void answer(std::span<const double> places, std::span<const Index> rows, Index* vertices,
              double* moves) {
    // Gathered first, so that the reads from all over the table overlap.
    std::vector<double> gathered(rows.size() * d);
    for (size_t i = 0; i < rows.size(); ++i)
      for (int axis = 0; axis < d; ++axis)
        gathered[i * d + axis] = places[size_t{rows[i]} * d + axis];
    for (size_t i = 0; i < rows.size(); ++i) {
      const double* place = &gathered[i * d];
      if (i == 0 || !std::equal(place, place + d, place - d)) answer(place);
      vertices[i] = best;
      moves[i] = move_from(place);
    }
  }
};

KdTree::Moves KdTree::nearest(std::span<const double> places, std::span<const Index> rows) const {
  Moves found{large_vector<Index>(rows.size()), large_vector<double>(rows.size())};
  with_common_dimension(points_.dimension, [&](auto d) {
    for_ranges(rows.size(), 1 << 11, [&](size_t begin, size_t end, int) {
      auto answer = [&](auto search) {
        search.answer(places, rows.subspan(begin, end - begin), &found.vertices[begin],
                      &found.distances[begin]);
      };
      if (points_.periodic_axes.empty()) return answer(Nearest<decltype(d), false>{*this, d});
      answer(Nearest<decltype(d), true>{*this, d});
    });
  });
  return found;
}

}  // namespace eigenflow
