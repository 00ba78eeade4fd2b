// Smallest separating spheres of points exactly as given, with no grid and no perturbation.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "runtime/scalars.hpp"

namespace eigenflow {

struct SeparatingSphere {
  std::vector<double> centre;
  double radius;
  std::vector<Index> support;  // the points that define it
};

// The first `enclosed` points go inside or on the sphere, the others outside or on it.
std::optional<SeparatingSphere> separating_sphere(std::span<const double> coordinates,
                                                  int dimension, size_t enclosed,
                                                  bool move_to_front, std::uint64_t seed);

// For each pair of points in the plane, whether some circle holds both and excludes all others. The
// points are shuffled once, so that the time is the algorithm's own.
std::vector<std::uint8_t> separable_edges(std::span<const double> coordinates,
                                          std::span<const Index> edges, bool move_to_front);

}  // namespace eigenflow
