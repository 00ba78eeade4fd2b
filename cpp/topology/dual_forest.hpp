// Persistence one dimension below the space's, by duality: as the radius falls, voids merge.
#pragma once

#include "topology/boundaries.hpp"

namespace eigenflow {

// The paired facets join the cells into a forest. A filling is a subtree, so no cycle is stored.
class DualForest final : public Boundaries {
 public:
  DualForest(const Filtration& filtration, Field field);

  void append_tail(Index birth, std::vector<Term>& chain) const override;
  std::vector<double> bound_over_fillings(std::span<const Index> births,
                                          std::span<const double> values) const override;
  bool is_integral() const override { return true; }

  // The forest in depth-first order, with its cells oriented alike.
  struct Tour {
    std::vector<Index> places, subtree_ends;  // of each cell
    std::vector<Index> victims;               // the facet whose class each cell kills
    std::vector<std::uint8_t> reversed;
  };
  Tour tour() const;

  // The coefficients of the given births' cycles in a cycle, whatever area the cycle encloses.
  std::vector<Residue> coordinates(const Tour& tour, std::span<const Term> cycle,
                                   std::span<const Index> births) const;

 private:
  int place_of(Index facet, Index cell) const {
    const auto facets = filtration_.complex->facets(dim_ + 1, cell);
    return int(std::ranges::find(facets, facet) - facets.begin());
  }
  Index beyond(Index facet, Index cell) const { return sides_[facet][sides_[facet][0] == cell]; }
  Entrance entrance(Index cell) const {
    return cell == outside_ ? Entrance{infinity, cell} : filtration_.entrance(dim_ + 1, cell);
  }

  const Filtration& filtration_;
  Field field_;
  int dim_;
  Index outside_;                            // one more cell, for all that the complex leaves out
  std::vector<std::array<Index, 2>> sides_;  // the two cells at each facet
  std::vector<Index> parents_;               // the later cell whose void each cell's void joins
};

}  // namespace eigenflow
