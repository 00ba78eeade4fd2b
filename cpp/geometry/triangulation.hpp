// The Delaunay triangulation of a point set and its guards, periodic where the set is.
#pragma once

#include "geometry/point_set.hpp"

namespace eigenflow {

// Every cell with a vertex below `PointSet::size` is a cell of the periodic triangulation, and
// those vertices have all their cells. Higher vertices are guards and periodic copies.
struct Triangulation {
  std::vector<Site> sites;
  std::vector<Index> cells;  // in no fixed order; dimension + 1 indices into `sites` for each
};

Triangulation triangulate(const PointSet& points, size_t max_cells);

}  // namespace eigenflow
