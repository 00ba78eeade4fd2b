#include "topology/reduced_boundaries.hpp"

#include "runtime/sort.hpp"
#include "topology/column.hpp"

namespace eigenflow {
namespace {

// Subtracts cycles from the boundary of `simplex` until the pivot is `wanted`, which it returns.
// `used` gets their births and factors.
Residue reduce(const Boundaries& basis, std::span<const Index> facets, Index wanted, Field field,
               Column<>& column, std::vector<Term>& used) {
  for (size_t i = 0; i < facets.size(); ++i) column.add(facets[i], field.alternate(1, int(i)));
  std::vector<Term> tail;
  while (const auto pivot = column.pop()) {
    if (pivot->index == wanted) return pivot->coefficient;
    checkpoint();
    used.push_back({pivot->index, field.negate(pivot->coefficient)});
    tail.clear();
    basis.append_tail(pivot->index, tail);
    column.add(tail, used.back().coefficient);
  }
  return 0;
}

}  // namespace

ReducedBoundaries::ReducedBoundaries(const Filtration& filtration, int dim,
                                     std::vector<Index> pairs, Field field)
    : filtration_(filtration), dim_(dim), field_(field), slots_(pairs.size(), none) {
  killers = std::move(pairs);
  const Complex& complex = *filtration.complex;
  std::vector<std::pair<Entrance, Index>> pending;
  for (Index birth = 0; birth < killers.size(); ++birth) {
    if (killers[birth] == none) continue;
    auto later = [&](Index facet) {
      return filtration.entrance(dim, birth) < filtration.entrance(dim, facet);
    };
    if (std::ranges::any_of(complex.facets(dim + 1, killers[birth]), later))
      pending.emplace_back(filtration.entrance(dim + 1, killers[birth]), birth);
  }
  parallel_sort(pending, [](const auto& a, const auto& b) { return a.first < b.first; });

  Column<> column(filtration.radii[dim], field);
  for (const auto& [killer, birth] : pending) {
    const auto facets = complex.facets(dim + 1, killer.index);
    scales_.push_back(field.inverse(reduce(*this, facets, birth, field, column, parts_.items)));
    parts_.close_list();
    column.drain(tails_.items, scales_.back());
    tails_.close_list();
    slots_[birth] = Index(slot_births_.size());
    slot_births_.push_back(birth);
  }
}

Residue ReducedBoundaries::incidence(Index birth) const {
  const auto facets = filtration_.complex->facets(dim_ + 1, killers[birth]);
  return field_.alternate(1, int(std::ranges::find(facets, birth) - facets.begin()));
}

void ReducedBoundaries::append_tail(Index birth, std::vector<Term>& chain) const {
  if (slots_[birth] != none) {
    const auto tail = tails_[slots_[birth]];
    chain.insert(chain.end(), tail.begin(), tail.end());
    return;
  }
  const Residue sign = incidence(birth);
  const auto facets = filtration_.complex->facets(dim_ + 1, killers[birth]);
  for (size_t i = 0; i < facets.size(); ++i)
    if (facets[i] != birth) chain.push_back({facets[i], field_.alternate(sign, int(i))});
}

std::vector<double> ReducedBoundaries::bound_over_fillings(std::span<const Index> births,
                                                           std::span<const double> values) const {
  std::vector<double> of_slots, bounds;
  auto bound = [&](Index birth) {
    return slots_[birth] == none ? values[killers[birth]] : of_slots[slots_[birth]];
  };
  for (size_t slot = 0; slot < slot_births_.size(); ++slot) {
    checkpoint();
    double largest = values[killers[slot_births_[slot]]];
    for (const Term& part : parts_[slot]) largest = std::max(largest, bound(part.index));
    of_slots.push_back(largest);
  }
  for (Index birth : births) bounds.push_back(killers[birth] == none ? infinity : bound(birth));
  return bounds;
}

bool ReducedBoundaries::is_integral() const {
  constexpr Residue small = 1 << 8;  // sums of products of these stay far below a wide prime
  return std::ranges::all_of(scales_, [&](Residue each) { return field_.magnitude(each) == 1; }) &&
         largest_magnitude(tails_.items, field_) < small &&
         largest_magnitude(parts_.items, field_) < small;
}

std::vector<Term> ReducedBoundaries::close_up(Index simplex) const {
  Column<> column(filtration_.radii[dim_], field_);
  std::vector<Term> used, cycle{{simplex, 1}};
  reduce(*this, filtration_.complex->facets(dim_ + 1, simplex), none, field_, column, used);

  // A column is made of earlier ones only, so one pass backwards unfolds every filling.
  std::vector<Residue> factors(slot_births_.size(), 0);
  auto add_filling = [&](Index birth, Residue factor) {
    if (slots_[birth] != none) {
      factors[slots_[birth]] = field_.add(factors[slots_[birth]], factor);
    } else {
      cycle.push_back({killers[birth], field_.multiply(factor, incidence(birth))});
    }
  };
  for (const Term& term : used) add_filling(term.index, term.coefficient);
  for (size_t slot = factors.size(); slot-- > 0;) {
    if (factors[slot] == 0) continue;
    const Residue factor = field_.multiply(factors[slot], scales_[slot]);
    cycle.push_back({killers[slot_births_[slot]], factor});
    for (const Term& part : parts_[slot])
      add_filling(part.index, field_.multiply(factor, part.coefficient));
  }
  combine(cycle, 0, field_);
  return cycle;
}

}  // namespace eigenflow
