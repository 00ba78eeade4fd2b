// A basis of the boundaries of one dimension that suits the filtration.
#pragma once

#include "algebra/field.hpp"
#include "topology/filtration.hpp"

namespace eigenflow {

// For each simplex that has a killer, one cycle. Its latest simplex is that one, with coefficient
// 1, and it bounds a chain, its filling, whose latest simplex is the killer.
class Boundaries {
 public:
  virtual ~Boundaries() = default;

  // Appends the cycle without its latest simplex.
  virtual void append_tail(Index birth, std::vector<Term>& chain) const = 0;

  // For each birth, no less than the largest of `values` over the simplices of its filling.
  virtual std::vector<double> bound_over_fillings(std::span<const Index> births,
                                                  std::span<const double> values) const = 0;

  // Whether, with a wide prime, it was found with no division. It is then a basis over the
  // integers, and its residues are the one for any other prime.
  virtual bool is_integral() const = 0;

  std::vector<Index> killers;
};

}  // namespace eigenflow
