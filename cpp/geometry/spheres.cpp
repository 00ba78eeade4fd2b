#include "geometry/spheres.hpp"

#include "geometry/separation.hpp"

namespace eigenflow {
namespace {

// The filters expect coordinates of moderate size. Scaling by a power of two is exact.
double scale_for(std::span<const double> coordinates) {
  double largest = 0;
  for (double x : coordinates) largest = std::max(largest, std::abs(x));
  const int exponent = largest > 0 ? 30 - std::ilogb(largest) : 0;
  return std::ldexp(1.0, std::min(exponent, 1000));
}

template <int D>
auto shuffled_constraints(std::span<const double> coordinates, double scale, size_t enclosed,
                          std::uint64_t seed) {
  std::vector<typename Separation<D>::Constraint> constraints(
      checked_index(coordinates.size() / D));
  for (Index i = 0; i < constraints.size(); ++i) {
    constraints[i] = {{site_of(i), {}}, i < enclosed ? 1 : -1};
    for (int axis = 0; axis < D; ++axis)
      constraints[i].point.at[axis] = coordinates[size_t{i} * D + axis] * scale;
    std::swap(constraints[i], constraints[scramble(scramble(seed) + i) % (i + 1)]);
  }
  return constraints;
}

}  // namespace

std::vector<std::uint8_t> separable_edges(std::span<const double> coordinates,
                                          std::span<const Index> edges, bool move_to_front) {
  const auto shuffled = shuffled_constraints<2>(coordinates, scale_for(coordinates), 0, 0);
  std::vector<Index> places(shuffled.size());
  for (Index i = 0; i < places.size(); ++i) places[vertex_of(shuffled[i].point.site)] = i;
  Separation<2> separation(exact::Ties::kept, move_to_front);
  std::vector<std::uint8_t> separable;
  for (size_t first = 0; first < edges.size(); first += 2) {
    separation.constraints = shuffled;
    for (Index end : edges.subspan(first, 2)) separation.constraints[places[end]].wrong_side = 1;
    separable.push_back(separation.solve());
  }
  return separable;
}

std::optional<SeparatingSphere> separating_sphere(std::span<const double> coordinates,
                                                  int dimension, size_t enclosed,
                                                  bool move_to_front, std::uint64_t seed) {
  const double scale = scale_for(coordinates);
  return with_constant(dimension, [&](auto d) -> std::optional<SeparatingSphere> {
    constexpr int D = d;
    Separation<D> separation(exact::Ties::kept, move_to_front);
    separation.constraints = shuffled_constraints<D>(coordinates, scale, enclosed, seed);
    if (!separation.solve()) return std::nullopt;

    const auto& sphere = separation.sphere();
    SeparatingSphere result{sphere.centre_offset(), 0, {}};
    for (int axis = 0; axis < D; ++axis) {
      result.radius = std::hypot(result.radius, result.centre[axis] / scale);
      result.centre[axis] = (result.centre[axis] + sphere.support()[0].at[axis]) / scale;
    }
    for (const auto& point : sphere.support()) result.support.push_back(vertex_of(point.site));
    std::ranges::sort(result.support);
    return result;
  });
}

}  // namespace eigenflow
