// The smallest enclosing ball of a simplex, in floating point.
#pragma once

#include "geometry/point_set.hpp"

namespace eigenflow {

using Coordinates = std::array<double, max_dimension>;

struct Ball {
  Coordinates centre{};
  // The variance of the points under the centre's convex weights. It cannot exceed the true
  // squared radius and is stationary at the true weights, so slivers do it no harm.
  double squared_radius = 0;
};

Ball enclosing_ball(std::span<const Coordinates> points, int dimension);

// From the squared sides. The law of sines at the widest angle is well conditioned.
inline double triangle_squared_radius(double a, double b, double c) {
  const double longest = std::max(std::max(a, b), c), shortest = std::min(std::min(a, b), c);
  const double middle = std::max(std::min(a, b), std::min(std::max(a, b), c));
  if (shortest == 0) return longest / 4;
  const double excess = std::max((middle - longest) + shortest, 0.0);
  return longest / (4 - (excess / middle) * (excess / shortest));
}

// Of an edge or a triangle that does not wrap, from a table of D coordinates for each vertex.
template <int D>
inline double small_squared_radius(const double* table, const Simplex& simplex) {
  auto at = [&](int i) { return table + size_t{vertex_of(simplex.sites[i])} * D; };
  auto side = [](const double* a, const double* b) {
    double sum = -0.0;
    for (int axis = 0; axis < D; ++axis) sum += (a[axis] - b[axis]) * (a[axis] - b[axis]);
    return sum;
  };
  if (simplex.size == 2) return side(at(0), at(1)) / 4;
  return triangle_squared_radius(side(at(0), at(1)), side(at(0), at(2)), side(at(1), at(2)));
}

// Whether that serves for simplices of this size, as it does for nearly all that are met.
inline bool is_small(const PointSet& points, int size) {
  return (size == 2 || size == 3) && (points.dimension == 2 || points.dimension == 3) &&
         points.periodic_axes.empty();
}
inline double small_squared_radius(const std::vector<double>& table, int dimension,
                                   const Simplex& simplex) {
  return dimension == 2 ? small_squared_radius<2>(table.data(), simplex)
                        : small_squared_radius<3>(table.data(), simplex);
}

double general_enclosing_radius(const PointSet& points, const Simplex& simplex);

// From the points as they were given, not from the grid.
inline double enclosing_radius(const PointSet& points, const Simplex& simplex) {
  if (!is_small(points, simplex.size)) return general_enclosing_radius(points, simplex);
  return std::sqrt(small_squared_radius(points.positions, points.dimension, simplex));
}

}  // namespace eigenflow
