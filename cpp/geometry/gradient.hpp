// The map psi, which pairs each simplex outside the Delaunay triangulation with another.
#pragma once

#include <memory>
#include <optional>

#include "geometry/kd_tree.hpp"
#include "runtime/ragged.hpp"

namespace eigenflow {

struct Apex {
  Site site;
  // A bit for each vertex whose replacement by the site may flow to something. The others leave a
  // simplex with the same ball and the same psi, which is one of its own vertices.
  unsigned replaces = ~0u;
};

// Holds scratch space, so each thread needs its own.
class Gradient {
 public:
  virtual ~Gradient() = default;

  // Exclude the sites that are not inside the simplex's smallest ball, then the others in order.
  // psi is the site after which no sphere holds the simplex. A Delaunay simplex has none.
  virtual std::optional<Site> psi(const Simplex& simplex) = 0;

  // The same, at a fraction of the cost if the simplex is wide.
  virtual std::optional<Apex> apex(const Simplex& simplex) = 0;

  // How many sites the last call of `psi` tried.
  int tried = 0;
};

// `neighbours` lists, for each vertex, the sites that share a Delaunay edge with it.
std::unique_ptr<Gradient> make_gradient(const PointSet& points, const KdTree& tree,
                                        const Ragged<Site>& neighbours);

}  // namespace eigenflow
