// psi of a wide edge or triangle in floating point, wherever that leaves no doubt.
//
// Let p be the earliest site in the smallest ball. The spheres through the ball's support that
// exclude the sites outside it are a convex family that contains the ball. So if one of them
// excludes p, one passes through p. In two or three dimensions those through p depend on at most
// one number, and each site outside the ball bounds it. Once the bounds cross, psi is p.
#pragma once

#include <boost/container/static_vector.hpp>
#include <optional>

#include "geometry/shortlists.hpp"

namespace eigenflow {

// For points that do not wrap.
template <int D>
class WidePsi {
  static_assert(D == 2 || D == 3);

 public:
  static constexpr unsigned all_three = 7;

  WidePsi(const PointSet& points, const Shortlists& lists) : points_(points), lists_(lists) {}

  // Finds the smallest ball. False if it is narrow or in doubt.
  bool fit(const Simplex& simplex) {
    if (simplex.size < 2 || simplex.size > 3) return false;
    std::array<const double*, 3> at{};
    for (int i = 0; i < simplex.size; ++i) at[i] = place(sites_[i] = simplex.sites[i]);
    int facing = 2;  // the corner that faces the longest side
    if (simplex.size == 3) {
      const double x = squared(between(at[1], at[2])), y = squared(between(at[0], at[2]));
      const double z = squared(between(at[0], at[1]));
      facing = z >= std::max(x, y) ? 2 : y > x;
    }
    const double *first = at[facing == 0], *second = at[2 - (facing == 2)];
    edge_ = between(first, second);
    for (int axis = 0; axis < D; ++axis) centre_[axis] = first[axis] + edge_[axis] / 2;
    squared_radius_ = squared(edge_) / 4;
    margin_ = doubt * squared_radius_;
    support = all_three ^ 1u << facing;
    if (squared_radius_ < std::pow(std::max(least_radius, lists_.narrowest()), 2)) return false;
    if (simplex.size == 2) return true;

    const Point<D> step = from_centre(at[facing]);
    const double power = squared(step) - squared_radius_;
    if (power <= margin_) return power < -margin_;
    height_ = without(step, edge_);
    if (squared(height_) < least_share * squared_radius_) return false;
    const double rise = power / (2 * squared(height_));
    for (int axis = 0; axis < D; ++axis) centre_[axis] += rise * height_[axis];
    squared_radius_ += rise * power / 2;
    support = all_three;
    return true;
  }

  // psi of the ball's support, and so of the simplex, if it is surely the earliest site inside.
  std::optional<Site> earliest_if_psi() {
    hints.clear();
    list_ = lists_.around<D>(centre_, std::sqrt(squared_radius_ + 2 * margin_));
    for (Shortlists::Rank rank : list_) {
      const Point<D> step = from_centre(lists_.place<D>(rank));
      const double power = squared(step) - squared_radius_;
      if (power > margin_) continue;
      const Site site = site_of(lists_.vertex(rank));
      if (power < -margin_) return cannot_exclude(step, power) ? std::optional(site) : std::nullopt;
      if (!supports(site)) break;
    }
    return std::nullopt;
  }

  unsigned support = 0;  // a bit for each vertex on the ball
  // After a failure: the sites outside the ball that came closest to settling it.
  boost::container::static_vector<Site, 2> hints;

 private:
  // Differences on the grid are exact, and the centre is right to a 16th of its unit. Nothing is
  // divided by a square below `least_share` of the squared radius, or by a power below `doubt` of
  // it. So each error is below a tenth of the margin that it is compared with.
  static constexpr double least_radius = 0x1p34, least_share = 1e-4, doubt = 1e-4;

  static double dot(const Point<D>& a, const Point<D>& b) {
    double sum = -0.0;
    for (int axis = 0; axis < D; ++axis) sum += a[axis] * b[axis];
    return sum;
  }
  static double squared(const Point<D>& a) { return dot(a, a); }
  static Point<D> between(const double* from, const double* to) {
    Point<D> step;
    for (int axis = 0; axis < D; ++axis) step[axis] = to[axis] - from[axis];
    return step;
  }
  static Point<D> times(double factor, Point<D> a) {
    for (double& entry : a) entry *= factor;
    return a;
  }
  // The part of a that is at right angles to b.
  static Point<D> without(const Point<D>& a, const Point<D>& b) {
    return between(times(dot(a, b) / squared(b), b).data(), a.data());
  }
  static Point<D> cross(const Point<D>& a, const Point<D>& b) {
    return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
  }

  const double* place(Site site) const { return &points_.grid[size_t{vertex_of(site)} * D]; }
  Point<D> from_centre(const double* at) const { return between(centre_.data(), at); }
  bool supports(Site site) const {
    for (int i = 0; i < 3; ++i)
      if (support >> i & 1 && sites_[i] == site) return true;
    return false;
  }

  // `step` leads from the centre to the candidate, and `power` is its power.
  bool cannot_exclude(const Point<D>& step, double power) {
    const bool on_edge = support != all_three;
    if (D == 2 && !on_edge) return true;
    const Point<D> across = on_edge ? without(step, edge_) : without(without(step, edge_), height_);
    if (squared(across) < least_share * squared_radius_) return false;
    // A site's power in the smallest sphere through the candidate is its power in the ball, plus
    // its step times `tilt`. The other spheres add its step times a multiple of `free`.
    const Point<D> tilt = times(-power / squared(across), across);
    const double slack = margin_ * (1 + std::sqrt(squared(tilt) / squared_radius_));
    auto tilted = [&](const Point<D>& to, double in_ball) {
      return in_ball + dot(tilt, to) + slack;
    };
    auto is_near = [&](double in_ball) { return in_ball < 8 * squared_radius_; };
    if constexpr (D == 3) {
      if (on_edge) {
        const Point<D> free = times(0.5 / std::sqrt(squared(across)), cross(edge_, across));
        // Bounds beyond this multiple are not looked for.
        constexpr double widest = 4;
        double low = -widest, high = widest;
        std::array<Index, 2> tightest{none, none};
        const bool crossed = any_nearby([&](Index vertex, const Point<D>& to, double in_ball) {
          const double base = tilted(to, in_ball), slope = dot(free, to);
          if (std::max(base + std::min(low * slope, high * slope), margin_ - in_ball) >= 0 ||
              !is_near(in_ball) || std::abs(slope) < 10 * margin_)
            return false;
          tightest[slope > 0] = vertex;
          if (slope > 0) low = std::min(-base / slope, widest);
          if (slope < 0) high = std::max(-base / slope, -widest);
          return low > high;
        });
        for (Index vertex : tightest)
          if (vertex != none) hints.push_back(site_of(vertex));
        return crossed;
      }
    }
    return any_nearby([&](Index, const Point<D>& to, double in_ball) {
      return std::max(tilted(to, in_ball), margin_ - in_ball) < 0 && is_near(in_ball);
    });
  }

  // Asks test(vertex, step from the centre, power) of sites that are likely to be just outside:
  // those next to the support in the spatial order, which share its memory, and the listed ones.
  template <class Test>
  bool any_nearby(Test test) const {
    constexpr Index nearest = 12, farthest = 48;
    constexpr size_t most_listed = 96;
    auto ask = [&, centre = centre_, squared_radius = squared_radius_](Index vertex,
                                                                       const double* at) {
      const Point<D> to = between(centre.data(), at);
      return test(vertex, to, squared(to) - squared_radius);
    };
    auto ask_within = [&](Index reach) {
      for (int i = 0; i < 3; ++i) {
        if (!(support >> i & 1)) continue;
        const Index middle = vertex_of(sites_[i]),
                    end = middle + std::min(points_.size - middle, reach);
        for (Index vertex = middle - std::min(middle, reach); vertex < end; ++vertex)
          if (ask(vertex, place(site_of(vertex)))) return true;
      }
      return false;
    };
    if (ask_within(nearest)) return true;
    for (Shortlists::Rank rank : list_.first(std::min(list_.size(), most_listed)))
      if (ask(lists_.vertex(rank), lists_.place<D>(rank))) return true;
    return ask_within(farthest);
  }

  const PointSet& points_;
  const Shortlists& lists_;
  std::array<Site, 3> sites_{};
  // The longest edge, the way from it to the third vertex, and the smallest ball.
  Point<D> edge_{}, height_{}, centre_{};
  double squared_radius_ = 0, margin_ = 0;
  std::span<const Shortlists::Rank> list_;
};

}  // namespace eigenflow
