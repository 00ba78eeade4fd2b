// The smallest sphere through a few points, and on which side of it another point lies.
#pragma once

#include <cmath>

#include "geometry/exact.hpp"
#include "geometry/minors.hpp"

namespace eigenflow {

template <int D>
class Circumsphere {
 public:
  // False if the points are affinely dependent. With no point, the sphere holds nothing.
  bool pass_through(std::span<const Located<D>> points) {
    size_ = int(points.size());
    std::ranges::copy(points, support_.begin());
    volume_ = 1;
    normal_ = {};
    volume_error_ = filter_error<D>;
    normal_error_ = 0;
    if (size_ < 2) return true;
    with_constant<D>(size_ - 1, [&](auto edges) { fit<edges>(); });
    const bool sure = std::abs(volume_) > volume_error_ + underflow;
    const int sign = sure ? (volume_ > 0 ? 1 : -1) : exact::volume_sign(views().first(size_), D);
    volume_ *= sign;
    for (double& entry : normal_) entry *= sign;
    return sign != 0;
  }

  // -1 inside, 0 on the sphere, 1 outside.
  int side(const Located<D>& query, exact::Ties ties = exact::Ties::broken) const {
    if (size_ == 0) return 1;
    double norm = -0.0, height = -0.0, along = -0.0;
    for (int axis = 0; axis < D; ++axis) {
      const double step = query.at[axis] - support_[0].at[axis];
      norm += std::abs(step);
      height += step * step;
      along += step * normal_[axis];
    }
    const double power = volume_ * height - along;
    if (std::abs(power) > volume_error_ * height + normal_error_ * norm + underflow)
      return power > 0 ? 1 : -1;
    for (const auto& point : support())
      if (point.site == query.site) return 0;
    return exact::side(views().first(size_), {query.site, query.at.data()}, D, ties);
  }

  // No less than the diameter; infinite if floating point cannot tell.
  double diameter_bound() const {
    double squared = 0;
    for (double entry : normal_) squared += entry * entry;
    if (volume_ <= 2 * volume_error_) return infinity;
    return (std::sqrt(squared) + D * normal_error_) / (volume_ - 2 * volume_error_);
  }

  // Its outer radius is infinite if floating point cannot tell.
  RoughSphere<D> rough() const {
    if (size_ == 0 || !(volume_ > 2 * volume_error_)) return {};
    Point<D> centre;
    for (int axis = 0; axis < D; ++axis) centre[axis] = normal_[axis] / (2 * volume_);
    const double radius = distance_between<D>(centre, {});
    const double drift = (D * normal_error_ + 2 * radius * volume_error_) / volume_;
    for (int axis = 0; axis < D; ++axis) centre[axis] += support_[0].at[axis];
    const double slack = 2 * drift + 1e-9 * radius + 16;  // the last two allow for rounding
    return {centre, std::max(radius - slack, 0.0), radius + slack};
  }

  std::vector<double> centre_offset() const {
    return exact::centre_offset(views().first(size_), D);
  }
  std::span<const Located<D>> support() const { return {support_.data(), size_t(size_)}; }

 private:
  static constexpr double underflow = 1e-100;

  struct Views : std::array<exact::PointView, D + 1> {
    exact::Points first(int count) const { return {this->data(), size_t(count)}; }
  };
  Views views() const {
    Views all{};
    for (int i = 0; i < size_; ++i) all[i] = {support_[i].site, support_[i].at.data()};
    return all;
  }

  // Cramer's rule: on the edges themselves if they span the space, else on their Gram matrix.
  template <int M>
  void fit() {
    SmallMatrix<M, D> edges;
    SmallMatrix<M, M + 1> rows{};
    double product = filter_error<D>, sum = 0;
    for (int i = 0; i < M; ++i) {
      double norm = 0;
      for (int axis = 0; axis < D; ++axis) {
        const double step = edges[i][axis] = support_[i + 1].at[axis] - support_[0].at[axis];
        norm += std::abs(step);
        rows[i][M] += step * step;
      }
      product *= M == D ? norm : (i + 1) * rows[i][M];
      sum += norm;
    }
    for (int i = 0; i < M; ++i) {
      for (int j = 0; j < M; ++j) {
        if constexpr (M == D) rows[i][j] = edges[i][j];
        for (int axis = 0; M < D && axis < D; ++axis) rows[i][j] += edges[i][axis] * edges[j][axis];
      }
    }
    const auto minors = leading_minors<M, M + 1>(rows);
    constexpr unsigned all = (2u << M) - 1;
    volume_ = minors[all >> 1];
    for (int j = 0; j < M; ++j) {
      const double weight = (M - j) % 2 ? minors[all ^ 1u << j] : -minors[all ^ 1u << j];
      if constexpr (M == D) normal_[j] = weight;
      for (int axis = 0; M < D && axis < D; ++axis) normal_[axis] += weight * edges[j][axis];
    }
    volume_error_ = product;
    normal_error_ = product * sum;
  }

  // With y measured from the first point, volume |y|^2 - normal . y has the sign of the power.
  std::array<Located<D>, D + 1> support_{};
  int size_ = 0;
  Point<D> normal_{};
  double volume_ = 1, volume_error_ = 0, normal_error_ = 0;
};

}  // namespace eigenflow
