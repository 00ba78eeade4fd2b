// The reduced boundary matrix, once the pairs are known: only columns that stay nonzero are
// touched.
#pragma once

#include "runtime/ragged.hpp"
#include "topology/boundaries.hpp"

namespace eigenflow {

class ReducedBoundaries final : public Boundaries {
 public:
  ReducedBoundaries(const Filtration& filtration, int dim, std::vector<Index> pairs, Field field);

  void append_tail(Index birth, std::vector<Term>& chain) const override;
  std::vector<double> bound_over_fillings(std::span<const Index> births,
                                          std::span<const double> values) const override;
  bool is_integral() const override;

  // The cycle made of a simplex of dimension dim + 1, which is no killer, and earlier killers.
  std::vector<Term> close_up(Index simplex) const;

 private:
  // The coefficient, 1 or -1, of a birth simplex in the boundary of its killer.
  Residue incidence(Index birth) const;

  const Filtration& filtration_;
  int dim_;
  Field field_;
  // A column that needed no reduction has no slot. Otherwise its cycle is `scale` times the sum
  // of the killer's boundary and the cycles named in `parts`.
  std::vector<Index> slots_, slot_births_;
  std::vector<Residue> scales_;
  Ragged<Term> tails_, parts_;
};

}  // namespace eigenflow
