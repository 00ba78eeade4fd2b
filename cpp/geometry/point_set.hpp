// The distinct points of a sample, as given and on the integer grid where every sign is decided.
#pragma once

#include <span>
#include <vector>

#include "geometry/site.hpp"

namespace eigenflow {

class PointSet {
 public:
  // Points that share one of the 2^40 cells along the extent are one point. Each is given a
  // seeded place in its cell, which settles nearly all ties at the speed of floating point.
  static constexpr double cells_per_extent = 0x1p40, cell_width = 0x1p9;
  static constexpr double grid_extent = cells_per_extent * cell_width;
  static constexpr double guard_distance = 0x1p20 * grid_extent;

  // `periods` has 0 for an axis that does not wrap. On the others, coordinates lie from 0 to two
  // cells short of the period.
  PointSet(std::span<const double> coordinates, std::vector<double> periods, std::uint64_t seed);

  int dimension;
  Index size = 0;
  // Guards are far vertices, numbered from `size`, around the axes that do not wrap. They stand
  // in for the convex hull, and are in no simplex of the complex.
  Index guards = 0;
  double extent = 0;
  std::vector<double> periods, grid_periods;
  std::vector<int> periodic_axes;
  std::vector<double> positions, grid;
  std::vector<Index> first_rows, vertex_of_row, cut_depths;

  double to_grid(double coordinate, int axis) const {
    return (coordinate - origin_[axis]) * scale_ * cell_width;
  }
  double length_on_grid(double length) const { return length * scale_ * cell_width; }
  double shortest_period() const;

  // The seeded random order behind psi. Copies of one vertex go by their sites.
  std::uint64_t priority(Index vertex) const { return scramble(salt_ + vertex); }
  bool earlier(Site a, Site b) const {
    if (vertex_of(a) == vertex_of(b)) return a < b;
    return priority(vertex_of(a)) < priority(vertex_of(b));
  }

  // `d` is the dimension, which the caller may know at compile time.
  void position(Site site, int d, double* out) const { place(positions, periods, site, d, out); }
  template <int D>
  Located<D> locate(Site site) const {
    Located<D> point{site, {}};
    place(grid, grid_periods, site, D, point.at.data());
    return point;
  }

  // Moves the sites so that every edge is the shortest between its ends. False if that can't be.
  bool lift(Simplex& simplex) const;

 private:
  void place(const std::vector<double>& table, const std::vector<double>& steps, Site site, int d,
             double* out) const {
    for (int axis = 0; axis < d; ++axis) out[axis] = table[size_t{vertex_of(site)} * d + axis];
    if (translation_of(site) == 0) return;
    for (int axis = 0, slot = 0; axis < d; ++axis)
      if (steps[axis] > 0) out[axis] += offset_of(site, slot++) * steps[axis];
  }
  void fit_grid(std::span<const double> coordinates);
  void add_guards();
  Site shortest_translation(Index from, Index to) const;

  std::vector<double> origin_;
  double scale_ = 1;
  std::uint64_t salt_;
};

}  // namespace eigenflow
