#include "topology/persistence.hpp"

#include "runtime/sort.hpp"
#include "topology/column.hpp"
#include "topology/pairing.hpp"

namespace eigenflow {
namespace {

std::vector<bool> mark(std::span<const Index> killers, Index count) {
  std::vector<bool> marked(count);
  for (Index killer : killers)
    if (killer != none) marked[killer] = true;
  return marked;
}

}  // namespace

Persistence::Persistence(const Filtration& source, int homology_dim, Field prime, double tolerance)
    : filtration(source), dim(homology_dim), field(prime) {
  const Index count = filtration.complex->count(dim);
  std::vector<Index> lower;
  if (dim == 0) {
    boundaries_ =
        std::make_unique<ReducedBoundaries>(filtration, 0, pair_vertices(filtration, {}), field);
  } else if (dim + 1 == filtration.manifold_dimension) {
    auto forest = std::make_unique<DualForest>(filtration, field);
    dual_ = forest.get();
    boundaries_ = std::move(forest);
    if (filtration.may_have_essential_classes) lower = pairs_below(boundaries_->killers);
  } else {
    lower = pairs_below({});
    auto pairs = pair_by_cohomology(filtration, dim, mark(lower, count), field);
    boundaries_ = std::make_unique<ReducedBoundaries>(filtration, dim, std::move(pairs), field);
  }

  const std::vector<bool> negative = mark(lower, count);
  const bool unpaired_are_negative = dim > 0 && !filtration.may_have_essential_classes;
  bool essential = false;
  std::vector<Entrance> born;
  for (Index simplex = 0; simplex < count; ++simplex) {
    const bool unpaired = boundaries_->killers[simplex] == none;
    if (unpaired && (unpaired_are_negative || negative[simplex])) continue;
    if (!(death_of(simplex) > filtration.radii[dim][simplex] + tolerance)) continue;
    born.push_back(filtration.entrance(dim, simplex));
    essential |= unpaired;
  }
  parallel_sort(born);
  bar_of_ = large_vector(count, none);
  births.resize(born.size());
  bars = large_vector<double>(2 * born.size());
  for_each_index(born.size(), [&](size_t bar) {
    bar_of_[births[bar] = born[bar].index] = Index(bar);
    bars[2 * bar] = born[bar].radius;
    bars[2 * bar + 1] = death_of(born[bar].index);
  });

  if (essential && dim == 1) forest_ = std::make_unique<SpanningForest>(*filtration.complex, lower);
  if (essential && dim > 1)
    below_ = std::make_unique<ReducedBoundaries>(filtration, dim - 1, std::move(lower), field);
}

// Each dimension's killers are the columns that the next can skip.
std::vector<Index> Persistence::pairs_below(std::span<const Index> known_killers) const {
  auto killers = pair_vertices(filtration, dim == 1 ? known_killers : known_killers.first(0));
  for (int k = 1; k < dim; ++k)
    killers = pair_by_cohomology(filtration, k, mark(killers, filtration.complex->count(k)), field);
  return killers;
}

double Persistence::death_of(Index simplex) const {
  const Index killer = boundaries_->killers[simplex];
  return killer == none ? infinity : filtration.radii[dim + 1][killer];
}

void Persistence::append_tail(Index simplex, std::vector<Term>& chain) const {
  if (boundaries_->killers[simplex] != none) return boundaries_->append_tail(simplex, chain);
  if (bar_of_[simplex] == none) throw std::logic_error("a chain that should be a cycle is not");
  if (dim == 0) return;
  for (const Term& term : forest_ ? forest_->close_up(simplex, field) : below_->close_up(simplex))
    if (term.index != simplex) chain.push_back(term);
}

Ragged<Term> Persistence::cycles(std::span<const Index> bars) const {
  return gather<Term>(bars.size(), 64, [&](size_t i, auto& chain, int) {
    chain.push_back({births[bars[i]], 1});
    append_tail(births[bars[i]], chain);
  });
}

void Persistence::expand(std::span<const Term> cycle, double floor, double level,
                         std::vector<Term>& coordinates) const {
  // Elimination costs the area that a cycle encloses, and duality a look at each lasting bar.
  constexpr size_t little_work = 1024, unlimited = ~size_t{0};
  if (cycle.empty()) return;
  const size_t first = coordinates.size();
  if (eliminate(cycle, floor, level, dual_ ? little_work : unlimited, coordinates)) return;
  const Duality& dual = duality();
  const std::span lasting(dual.births.begin(),
                          std::ranges::partition_point(
                              dual.births, [&](Index birth) { return death_of(birth) > floor; }));
  coordinates.resize(first);
  if (lasting.size() > little_work && eliminate(cycle, floor, level, lasting.size(), coordinates))
    return;
  coordinates.resize(first);
  const std::vector<Residue> found = dual_->coordinates(dual.tour, cycle, lasting);
  for (size_t i = 0; i < found.size(); ++i)
    if (found[i] != 0 && filtration.radii[dim][lasting[i]] >= level)
      coordinates.push_back({bar_of_[lasting[i]], found[i]});
}

bool Persistence::eliminate(std::span<const Term> cycle, double floor, double level,
                            size_t most_work, std::vector<Term>& coordinates) const {
  if (cycle.size() > most_work) return false;
  Column<> column(filtration.radii[dim], field);
  column.add(cycle, 1);
  std::vector<Term> tail;
  auto is_below = [&](const Term& term) { return filtration.radii[dim][term.index] < level; };
  size_t work = 0;
  while (const auto pivot = column.pop()) {
    checkpoint();
    if (const Index bar = bar_of_[pivot->index]; bar != none && death(bar) > floor)
      coordinates.push_back({bar, pivot->coefficient});
    tail.clear();
    append_tail(pivot->index, tail);
    if ((work += tail.size()) > most_work) return false;
    if (level > 0) std::erase_if(tail, is_below);
    column.add(tail, field.negate(pivot->coefficient));
  }
  return true;
}

const Persistence::Duality& Persistence::duality() const {
  const std::lock_guard lock(duality_guard_);
  if (duality_) return *duality_;
  std::vector<Entrance> deaths(births.size());
  for (Index bar = 0; bar < births.size(); ++bar) deaths[bar] = {-death(bar), births[bar]};
  parallel_sort(deaths);
  Duality made{dual_->tour(), {}};
  for (const Entrance& entry : deaths) made.births.push_back(entry.index);
  return *(duality_ = std::make_unique<Duality>(std::move(made)));
}

}  // namespace eigenflow
