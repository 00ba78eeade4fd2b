// The Delaunay-Cech filtration: Delaunay simplices with the radii of their smallest balls.
#pragma once

#include "geometry/gradient.hpp"
#include "topology/filtration.hpp"

namespace eigenflow {

class DelaunayCech final : public Filtration {
 public:
  // Holds the simplices up to dimension `top`. The points and their tree must outlive it.
  DelaunayCech(const PointSet& points, const KdTree& tree, int top, size_t max_bytes);

  bool lift(Simplex& simplex) const override;
  double radius_of(const Simplex& simplex) const override;
  std::unique_ptr<Carrier> make_carrier(int dim, Cut cut) const override;
  std::vector<Index> net(double width) const override {
    return tree.net(points.length_on_grid(width));
  }

  std::unique_ptr<Gradient> gradient() const { return make_gradient(points, tree, neighbours_); }

  // Wider simplices could overflow the translations of a site, so they are not flowed.
  bool within_reach(const Simplex& simplex) const;

  const PointSet& points;
  const KdTree& tree;

 private:
  Ragged<Site> neighbours_;
};

}  // namespace eigenflow
