#include "topology/delaunay_cech.hpp"

#include "geometry/enclosing_ball.hpp"
#include "topology/faces.hpp"
#include "topology/flow.hpp"

namespace eigenflow {

DelaunayCech::DelaunayCech(const PointSet& point_set, const KdTree& point_tree, int top,
                           size_t max_bytes)
    : points(point_set), tree(point_tree) {
  const size_t bytes_per_cell = 24 * (points.dimension + 1), bytes_per_simplex = 80;
  {
    const Triangulation triangulation = triangulate(points, max_bytes / bytes_per_cell);
    complex = std::make_shared<Complex>(
        list_faces(points, triangulation, std::max(top, 1), max_bytes / bytes_per_simplex));
    neighbours_ = list_neighbours(points, triangulation, *complex);
  }
  assign_radii(
      [&](int dim, Index i) { return enclosing_radius(points, complex->simplex(dim, i)); });
  manifold_dimension = points.dimension;
  may_have_essential_classes = !points.periodic_axes.empty();
}

bool DelaunayCech::within_reach(const Simplex& simplex) const {
  constexpr double widest_in_periods = 30;
  return radius_of(simplex) <= widest_in_periods * points.shortest_period();
}

bool DelaunayCech::lift(Simplex& simplex) const {
  // Shortest lifts are within reach unless the axes differ much in length.
  const bool even = points.extent <= 10 * points.shortest_period();
  return points.lift(simplex) && (even || within_reach(simplex));
}

double DelaunayCech::radius_of(const Simplex& simplex) const {
  return enclosing_radius(points, simplex);
}

std::unique_ptr<Carrier> DelaunayCech::make_carrier(int dim, Cut cut) const {
  return make_flow(*this, dim, cut);
}

}  // namespace eigenflow
