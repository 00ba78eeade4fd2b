// Vietoris-Rips filtrations: all cliques of a graph, each at the radius of its longest edge.
#pragma once

#include "topology/filtration.hpp"

namespace eigenflow {

class Rips final : public Filtration {
 public:
  // `edges` has two increasing vertices for each edge, in lexicographic order.
  Rips(Index vertices, std::span<const Index> edges, std::span<const double> edge_radii, int top,
       size_t max_simplices);
  // The same complex with other radii, which may be infinite, on its edges.
  Rips(const Rips& other, std::span<const double> edge_radii);

  double radius_of(const Simplex& simplex) const override;
  std::unique_ptr<Carrier> make_carrier(int dim, Cut cut) const override;

 private:
  void spread(std::span<const double> edge_radii);
};

}  // namespace eigenflow
