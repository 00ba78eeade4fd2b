#include "geometry/shortlists.hpp"

#include <memory>
#include <numeric>

namespace eigenflow {

Shortlists::Shortlists(const PointSet& points) : dimension_(points.dimension) {
  constexpr Index fewest_points = 4096;
  if (!points.periodic_axes.empty() || points.size <= fewest_points) return;
  const Index wanted = dimension_ > 3 ? 1024 : std::clamp<Index>(points.size / 8, 1024, 1 << 15);
  const std::uint64_t latest = ~std::uint64_t{0} / points.size * wanted;
  std::vector<std::pair<std::uint64_t, Index>> first;
  for (Index vertex = 0; vertex < points.size; ++vertex)
    if (const auto priority = points.priority(vertex); priority < latest)
      first.emplace_back(priority, vertex);
  std::ranges::sort(first);
  first.resize(std::min<size_t>(first.size(), std::numeric_limits<Rank>::max()));
  for (const auto& [priority, vertex] : first) {
    const double* place = &points.grid[size_t{vertex} * dimension_];
    vertices_.push_back(vertex);
    places_.insert(places_.end(), place, place + dimension_);
  }
  root_.ranks.resize(first.size());
  std::iota(root_.ranks.begin(), root_.ranks.end(), Rank{0});
  narrowest_ = usual_gap();
}

// The median distance from one of the first few to the nearest of a quarter of the list.
double Shortlists::usual_gap() const {
  constexpr size_t probes = 31;
  const size_t d = dimension_;
  std::vector<double> gaps(probes, infinity);
  for (size_t i = 0; i < probes; ++i) {
    for (size_t j = probes; j < probes + vertices_.size() / 4 && j < vertices_.size(); ++j) {
      double squared = 0;
      for (size_t axis = 0; axis < d; ++axis)
        squared += std::pow(places_[i * d + axis] - places_[j * d + axis], 2);
      gaps[i] = std::min(gaps[i], squared);
    }
  }
  std::ranges::nth_element(gaps, gaps.begin() + probes / 2);
  return std::sqrt(gaps[probes / 2]);
}

const Shortlists::Box* Shortlists::make_part(const Box& box, int part, const Corner& inside,
                                             int bits) const {
  const double width = std::ldexp(1.0, bits);
  const double limit = std::pow(1.001 * width + 1, 2);  // allows for rounding
  std::array<double, 3> low;
  for (int axis = 0; axis < 3; ++axis) low[axis] = double(inside[axis] >> bits << bits);
  std::vector<Rank> near(box.ranks.size());
  size_t count = 0;
  with_constant<3>(dimension_, [&](auto d) {
    for (Rank rank : box.ranks) {
      double squared = 0;
      for (int axis = 0; axis < d; ++axis) {
        const double x = places_[size_t{rank} * d + axis] - low[axis];
        const double gap = std::min(std::max(x, 0.0), width) - x;
        squared += gap * gap;
      }
      near[count] = rank;
      count += squared <= limit;
    }
  });
  auto made = std::make_unique<Box>();
  made->ranks.assign(near.begin(), near.begin() + count);
  // Another thread may have made the same list meanwhile.
  const Box* known = nullptr;
  return box.parts[part].compare_exchange_strong(known, made.get()) ? made.release() : known;
}

}  // namespace eigenflow
