// The bars of one dimension, with a cycle for each.
#pragma once

#include <optional>

#include "topology/dual_forest.hpp"
#include "topology/reduced_boundaries.hpp"
#include "topology/spanning_forest.hpp"

namespace eigenflow {

class Persistence {
 public:
  // Bars no longer than `tolerance` are left out. The filtration must outlive this.
  Persistence(const Filtration& filtration, int dim, Field field, double tolerance);

  // For each bar, a cycle that is born with it and bounds at its death.
  Ragged<Term> cycles(std::span<const Index> bars) const;

  // Appends the coordinates of a cycle in the bars' cycles, for the bars that die after `floor` and
  // are born at `level` or later. The cycle's simplices below that level may be missing.
  void expand(std::span<const Term> cycle, double floor, double level,
              std::vector<Term>& coordinates) const;

  // Does now the work on one thread that `expand` would do for its first long cycle.
  void prepare_for_long_cycles() const;

  // For each bar, no less than the largest of `values` over the chain that its cycle bounds.
  std::vector<double> bound_over_fillings(std::span<const double> values) const {
    return boundaries_->bound_over_fillings(births, values);
  }

  // Whether, with a wide prime, the bars are those of every prime, and the cycles integer ones.
  bool is_integral() const {
    // Torsion in the dimension below would give another prime more bars that never die.
    return boundaries_->is_integral() && (dim < 2 || !filtration.may_have_essential_classes);
  }

  double death(Index bar) const { return bars[2 * size_t{bar} + 1]; }

  const Filtration& filtration;
  const int dim;
  const Field field;
  std::vector<Index> births;  // for each bar, in order of birth, the simplex that it is born with
  std::vector<double> bars;   // for each, its birth and its death

 private:
  double death_of(Index simplex) const;
  std::vector<Index> pairs_below(std::span<const Index> known_killers) const;
  void append_tail(Index simplex, std::vector<Term>& chain) const;
  // Subtracts the bars' cycles in turn. False if that takes more than `most_work` terms.
  bool eliminate(std::span<const Term> cycle, double floor, double level, size_t most_work,
                 std::vector<Term>& coordinates) const;

  // What it takes to read coordinates by duality. Each is made when a cycle first needs it.
  const DualForest::Tour& tour() const;
  // By falling death, at least as far as the floor.
  std::shared_ptr<const std::vector<Index>> births_outliving(double floor) const;

  std::unique_ptr<Boundaries> boundaries_;
  const DualForest* dual_ = nullptr;  // the same object, if it is one
  mutable std::optional<DualForest::Tour> tour_;
  mutable std::shared_ptr<const std::vector<Index>> lasting_;
  mutable double lasting_floor_ = infinity;
  // The longest cycle so far. It is asked for again and again, and takes a walk over its filling.
  mutable std::shared_ptr<const std::vector<Term>> long_cycle_;
  mutable std::mutex tour_guard_, lasting_guard_, long_cycle_guard_;
  std::vector<Index> bar_of_;
  // For the cycles of bars that never die.
  std::unique_ptr<SpanningForest> forest_;
  std::unique_ptr<ReducedBoundaries> below_;
};

}  // namespace eigenflow
