// Sites, which are sample points moved by whole periods, and simplices made of them.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <type_traits>

#include "runtime/scalars.hpp"

namespace eigenflow {

inline constexpr int max_dimension = 6;
inline constexpr int max_periodic_axes = 4;
inline constexpr int max_vertices = max_dimension + 2;

// The vertex in the high half; in the low half one biased byte for each periodic axis. So a
// translation is an addition, and it keeps the order of sites.
using Site = std::uint64_t;
inline constexpr Site unmoved = 0x80808080;

inline Site site_of(Index vertex) { return Site{vertex} << 32 | unmoved; }
inline Index vertex_of(Site site) { return static_cast<Index>(site >> 32); }
inline Site translation_of(Site site) { return (site & 0xffffffff) - unmoved; }
inline Site translation(int slot, int periods) { return Site(std::int64_t{periods}) << 8 * slot; }
inline int offset_of(Site site, int slot) { return int(site >> 8 * slot & 0xff) - 0x80; }

struct Simplex {
  int size = 0;
  std::array<Site, max_vertices> sites{};

  const Site* begin() const { return sites.data(); }
  const Site* end() const { return sites.data() + size; }
  bool contains(Site site) const { return std::find(begin(), end(), site) != end(); }

  // Sorts the sites and moves the first home. Returns the permutation's sign, or 0 for a repeat.
  int normalise() {
    int sign = 1;
    for (int i = 1; i < size; ++i) {
      for (int j = i; j > 0 && sites[j] <= sites[j - 1]; --j) {
        if (sites[j] == sites[j - 1]) return 0;
        std::swap(sites[j], sites[j - 1]);
        sign = -sign;
      }
    }
    const Site moved = translation_of(sites[0]);
    for (int i = 0; i < size; ++i) sites[i] -= moved;
    return sign;
  }
};

template <int D>
using Point = std::array<double, D>;

template <int D>
struct Located {
  Site site;
  Point<D> at;
};

template <int D>
double squared_distance(const double* a, const Point<D>& b) {
  double sum = -0.0;
  for (int axis = 0; axis < D; ++axis) sum += (a[axis] - b[axis]) * (a[axis] - b[axis]);
  return sum;
}

template <int D>
double distance_between(const Point<D>& a, const Point<D>& b) {
  return std::sqrt(squared_distance<D>(a.data(), b));
}

// A sphere in floating point: the true one lies between these two radii from this centre.
template <int D>
struct RoughSphere {
  Point<D> centre{};
  double inner = 0, outer = infinity;
};

// Calls body with `value`, which lies in [1, Most], as a compile-time constant.
template <int Most = max_dimension, class Body>
decltype(auto) with_constant(int value, Body&& body) {
  if constexpr (Most > 1) {
    if (value < Most) return with_constant<Most - 1>(value, body);
  }
  return body(std::integral_constant<int, Most>{});
}

// The same for loops that also serve any dimension: only 2 and 3 become constants.
template <class Body>
decltype(auto) with_common_dimension(int dimension, Body&& body) {
  if (dimension == 2) return body(std::integral_constant<int, 2>{});
  if (dimension == 3) return body(std::integral_constant<int, 3>{});
  return body(dimension);
}

}  // namespace eigenflow
