#include "geometry/point_set.hpp"

#include <cmath>

#include "geometry/spatial_order.hpp"
#include "runtime/ragged.hpp"

namespace eigenflow {

PointSet::PointSet(std::span<const double> coordinates, std::vector<double> axis_periods,
                   std::uint64_t seed)
    : dimension(int(axis_periods.size())), periods(std::move(axis_periods)), salt_(scramble(seed)) {
  const size_t d = dimension, rows = checked_index(coordinates.size() / d);
  fit_grid(coordinates);

  auto records = large_vector<double>(rows * (d + 1));
  for_each_index(rows, [&](size_t row) {
    double* record = &records[row * (d + 1)];
    for (int axis = 0; axis < dimension; ++axis) {
      const double cells = (coordinates[row * d + axis] - origin_[axis]) * scale_;
      record[axis] = double(std::int64_t(cells + 0.5)) * cell_width;
    }
    record[d] = double(row);
  });
  const std::vector<Index> depths = sort_spatially(records, dimension);

  // Each vertex is a run of equal records.
  const auto starts = collect<Index>(rows + 1, [&](size_t i, auto put) {
    if (i == rows || depths[i] != none) put(Index(i));
  });
  size = Index(starts.size() - 1);
  vertex_of_row = large_vector<Index>(rows);
  first_rows = large_vector<Index>(size, none);
  cut_depths = large_vector<Index>(size);
  positions = large_vector<double>(size * d);
  grid = large_vector<double>((size + d + 1) * d);  // with room for the guards
  grid.resize(size * d);
  for_each_index(size, [&](size_t vertex) {
    cut_depths[vertex] = depths[starts[vertex]];
    for (size_t i = starts[vertex]; i < starts[vertex + 1]; ++i) {
      const auto row = Index(records[i * (d + 1) + d]);
      first_rows[vertex] = std::min(first_rows[vertex], row);
      vertex_of_row[row] = Index(vertex);
    }
    for (size_t axis = 0; axis < d; ++axis) {
      const size_t at = vertex * d + axis;
      positions[at] = coordinates[first_rows[vertex] * d + axis];
      grid[at] = records[starts[vertex] * (d + 1) + axis] +
                 double(scramble(~salt_ + at) % std::uint64_t(cell_width));
    }
  });
  if (dimension <= max_dimension) add_guards();
}

void PointSet::fit_grid(std::span<const double> coordinates) {
  origin_.assign(dimension, 0);
  for (int axis = 0; axis < dimension; ++axis) {
    double low = infinity, high = -infinity;
    for (size_t i = axis; i < coordinates.size(); i += dimension) {
      low = std::min(low, coordinates[i]);
      high = std::max(high, coordinates[i]);
    }
    if (periods[axis] > 0) {
      periodic_axes.push_back(axis);
    } else {
      origin_[axis] = low;
    }
    extent = std::max(extent, periods[axis] > 0 ? periods[axis] : high - low);
  }
  if (extent > 0) scale_ = cells_per_extent / extent;
  for (double period : periods) grid_periods.push_back(std::round(period * scale_) * cell_width);
}

void PointSet::add_guards() {
  if (int(periodic_axes.size()) == dimension) return;
  for (int corner = -1; corner < dimension; ++corner) {
    if (corner >= 0 && periods[corner] > 0) continue;
    ++guards;
    for (int axis = 0; axis < dimension; ++axis) {
      const bool moves = periods[axis] == 0 && (corner < 0 || corner == axis);
      grid.push_back(moves ? (corner < 0 ? -guard_distance : guard_distance) : 0);
    }
  }
}

double PointSet::shortest_period() const {
  double shortest = infinity;
  for (int axis : periodic_axes) shortest = std::min(shortest, periods[axis]);
  return shortest;
}

// The rule is odd in its arguments, so both directions of an edge take the same lift.
Site PointSet::shortest_translation(Index from, Index to) const {
  Site total = 0;
  int slot = 0;
  for (int axis : periodic_axes) {
    const double gap = grid[size_t{to} * dimension + axis] - grid[size_t{from} * dimension + axis];
    total += translation(slot++, (2 * gap < -grid_periods[axis]) - (2 * gap > grid_periods[axis]));
  }
  return total;
}

bool PointSet::lift(Simplex& simplex) const {
  if (periodic_axes.empty()) return true;
  auto& sites = simplex.sites;
  for (int i = 0; i < simplex.size; ++i) {
    const Index vertex = vertex_of(sites[i]);
    sites[i] = site_of(vertex) + shortest_translation(vertex_of(sites[0]), vertex);
    for (int j = 1; j < i; ++j) {
      const Site between = translation_of(sites[i]) - translation_of(sites[j]);
      if (between != shortest_translation(vertex_of(sites[j]), vertex)) return false;
    }
  }
  return true;
}

}  // namespace eigenflow
