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
  std::atomic<bool> essential = false;
  auto born = collect<Entrance>(count, [&](size_t item, auto put) {
    const auto simplex = Index(item);
    const bool unpaired = boundaries_->killers[simplex] == none;
    if (unpaired && (unpaired_are_negative || negative[simplex])) return;
    if (!(death_of(simplex) > filtration.radii[dim][simplex] + tolerance)) return;
    put(filtration.entrance(dim, simplex));
    if (unpaired) essential.store(true, std::memory_order_relaxed);
  });
  parallel_sort(born);
  bar_of_ = large_vector(count, none);
  births = large_vector<Index>(born.size());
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
  constexpr size_t long_cycle = 1 << 12;
  auto remembered = [&](std::shared_ptr<const std::vector<Term>> next) {
    const std::lock_guard lock(long_cycle_guard_);
    return next ? long_cycle_ = next : long_cycle_;
  };
  const auto known = remembered(nullptr);
  return gather<Term>(bars.size(), 64, [&](size_t i, auto& chain, int) {
    const Index birth = births[bars[i]];
    const size_t first = chain.size();
    if (known && known->front().index == birth)
      return void(chain.insert(chain.end(), known->begin(), known->end()));
    chain.push_back({birth, 1});
    append_tail(birth, chain);
    if (chain.size() - first > std::max(long_cycle, known ? known->size() : 0))
      remembered(std::make_shared<std::vector<Term>>(chain.begin() + first, chain.end()));
  });
}

void Persistence::expand(std::span<const Term> cycle, double floor, double level,
                         std::vector<Term>& coordinates) const {
  // Elimination costs the area that a cycle encloses, and duality a look at each lasting bar.
  constexpr size_t little_work = 1024, unlimited = ~size_t{0};
  if (cycle.empty()) return;
  const size_t first = coordinates.size();
  if (eliminate(cycle, floor, level, dual_ ? little_work : unlimited, coordinates)) return;
  const auto listed = births_outliving(floor);
  const std::span lasting(listed->begin(), std::ranges::partition_point(*listed, [&](Index birth) {
                            return death_of(birth) > floor;
                          }));
  coordinates.resize(first);
  if (lasting.size() > little_work && eliminate(cycle, floor, level, lasting.size(), coordinates))
    return;
  coordinates.resize(first);
  const std::vector<Residue> found = dual_->coordinates(tour(), cycle, lasting);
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

void Persistence::prepare_for_long_cycles() const {
  if (dual_) tour();
}

const DualForest::Tour& Persistence::tour() const {
  const std::lock_guard lock(tour_guard_);
  if (!tour_) tour_ = dual_->tour();
  return *tour_;
}

std::shared_ptr<const std::vector<Index>> Persistence::births_outliving(double floor) const {
  const std::lock_guard lock(lasting_guard_);
  if (lasting_ && floor >= lasting_floor_) return lasting_;
  const double lower = floor / 2;  // so that falling floors seldom come here again
  auto deaths = collect<Entrance>(births.size(), [&](size_t bar, auto put) {
    if (death(Index(bar)) > lower) put({-death(Index(bar)), births[bar]});
  });
  parallel_sort(deaths);
  auto made = std::make_shared<std::vector<Index>>();
  for (const Entrance& entry : deaths) made->push_back(entry.index);
  lasting_floor_ = lower;
  return lasting_ = made;
}

}  // namespace eigenflow
