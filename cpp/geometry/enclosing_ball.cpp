#include "geometry/enclosing_ball.hpp"

#include <cmath>

namespace eigenflow {
namespace {

using Weights = std::array<double, max_vertices>;

double squared_distance(const Coordinates& a, const Coordinates& b, int dimension) {
  double sum = 0;
  for (int axis = 0; axis < dimension; ++axis) sum += (a[axis] - b[axis]) * (a[axis] - b[axis]);
  return sum;
}

// The barycentric weights of the circumcentre. False if the points are too nearly dependent.
bool circumcentre_weights(std::span<const Coordinates> points, int dimension, Weights& weights) {
  const int m = int(points.size()) - 1;
  if (m > dimension) return false;
  double gram[max_dimension][max_dimension + 1];
  for (int i = 0; i < m; ++i) {
    for (int j = 0; j <= i; ++j) {
      double sum = 0;
      for (int axis = 0; axis < dimension; ++axis)
        sum += (points[i + 1][axis] - points[0][axis]) * (points[j + 1][axis] - points[0][axis]);
      gram[i][j] = gram[j][i] = sum;
    }
    gram[i][m] = gram[i][i] / 2;
    weights[i + 1] = gram[i][i];
  }
  for (int i = 0; i < m; ++i) {
    // Below this, a facet has the same ball up to rounding.
    if (!(gram[i][i] > 0x1p-46 * weights[i + 1])) return false;
    for (int j = i + 1; j < m; ++j) {
      const double factor = gram[j][i] / gram[i][i];
      for (int k = i + 1; k <= m; ++k) gram[j][k] -= factor * gram[i][k];
    }
  }
  weights[0] = 1;
  for (int i = m - 1; i >= 0; --i) {
    double sum = gram[i][m];
    for (int j = i + 1; j < m; ++j) sum -= gram[i][j] * weights[j + 1];
    weights[0] -= weights[i + 1] = sum / gram[i][i];
  }
  return true;
}

}  // namespace

Ball enclosing_ball(std::span<const Coordinates> points, int dimension) {
  const size_t count = points.size();
  Weights weights{0.5, 0.5};
  if (count == 1) return {points[0], 0};
  const bool solved = count == 2 || circumcentre_weights(points, dimension, weights);
  Ball ball;
  if (solved && std::all_of(&weights[0], &weights[0] + count, [](double w) { return w >= 0; })) {
    for (int axis = 0; axis < dimension; ++axis) {
      double mean = 0;
      for (size_t i = 1; i < count; ++i) mean += weights[i] * (points[i][axis] - points[0][axis]);
      for (size_t i = 0; i < count; ++i) {
        const double step = points[i][axis] - points[0][axis] - mean;
        ball.squared_radius += weights[i] * step * step;
      }
      ball.centre[axis] = points[0][axis] + mean;
    }
    return ball;
  }
  // The ball belongs to a facet that leaves out some point of negative weight.
  ball.centre = points[0];
  std::array<Coordinates, max_vertices> facet;
  for (size_t left_out = 0; left_out < count; ++left_out) {
    if (solved && weights[left_out] >= 0) continue;
    for (size_t i = 0; i + 1 < count; ++i) facet[i] = points[i + (i >= left_out)];
    const Ball candidate = enclosing_ball({facet.data(), count - 1}, dimension);
    if (candidate.squared_radius > ball.squared_radius) ball = candidate;
  }
  return ball;
}

double general_enclosing_radius(const PointSet& points, const Simplex& simplex) {
  return with_common_dimension(points.dimension, [&](auto d) -> double {
    std::array<Coordinates, max_vertices> at;
    int count = 0;
    for (const Site& site : simplex)
      if (std::find(simplex.begin(), &site, site) == &site)
        points.position(site, d, at[count++].data());
    auto side = [&](int i, int j) { return squared_distance(at[i], at[j], d); };
    if (count < 2) return 0;
    if (count == 2) return std::sqrt(side(0, 1) / 4);
    if (count == 3) return std::sqrt(triangle_squared_radius(side(0, 1), side(0, 2), side(1, 2)));
    return std::sqrt(enclosing_ball({at.data(), size_t(count)}, d).squared_radius);
  });
}

}  // namespace eigenflow
