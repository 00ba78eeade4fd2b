// The earliest vertices of a sample, listed in order for each neighbourhood at each scale. A wide
// sphere most likely holds one of the first few on its list, and a scan of those beats any tree.
#pragma once

#include <atomic>
#include <bit>

#include "geometry/point_set.hpp"

namespace eigenflow {

// The lists are made when first asked for. Any number of threads may ask.
class Shortlists {
 public:
  // A vertex's place in the order behind psi.
  using Rank = std::uint16_t;

  explicit Shortlists(const PointSet& points);

  // In increasing order, all listed vertices within the radius of the centre, and some more.
  // It is empty for a sphere that is too narrow to hold one as a rule.
  template <int D>
  std::span<const Rank> around(const Point<D>& centre, double radius) const {
    if (radius < narrowest_) return {};
    // Above three dimensions a part's list would be hardly shorter than the whole.
    if (D > 3 || !(radius < PointSet::grid_extent)) return root_.ranks;
    Corner corner{};
    for (int axis = 0; axis < std::min(D, 3); ++axis) {
      if (!(centre[axis] >= 0 && centre[axis] < PointSet::grid_extent)) return root_.ranks;
      corner[axis] = std::int64_t(centre[axis]);
    }
    const Box* box = &root_;
    const int least_bits = int(std::bit_width(std::uint64_t(std::int64_t(radius))));
    for (int bits = root_bits - 1; bits >= least_bits && box->is_long(); --bits) {
      int part = 0;
      for (int axis = 0; axis < std::min(D, 3); ++axis)
        part |= int(corner[axis] >> bits & 1) << axis;
      const Box* next = box->parts[part].load(std::memory_order_acquire);
      box = next ? next : make_part(*box, part, corner, bits);
    }
    return box->ranks;
  }

  double narrowest() const { return narrowest_; }
  Index vertex(Rank rank) const { return vertices_[rank]; }
  template <int D>
  const double* place(Rank rank) const {
    return &places_[size_t{rank} * D];
  }

 private:
  using Corner = std::array<std::int64_t, 3>;
  static constexpr int root_bits = 49;
  static_assert(PointSet::grid_extent == std::int64_t{1} << root_bits);

  // A cube of the grid, whose width is a power of two. It lists the vertices within that width of
  // it.
  struct Box {
    std::vector<Rank> ranks;
    mutable std::array<std::atomic<const Box*>, 8> parts{};
    bool is_long() const { return ranks.size() > 64; }
    ~Box() {
      for (auto& part : parts) delete part.load();
    }
  };

  const Box* make_part(const Box& box, int part, const Corner& inside, int bits) const;
  double usual_gap() const;

  int dimension_;
  std::vector<Index> vertices_;
  std::vector<double> places_;
  Box root_;
  double narrowest_ = infinity;
};

}  // namespace eigenflow
