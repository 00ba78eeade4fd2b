#include "topology/dual_forest.hpp"

#include <boost/container/small_vector.hpp>

#include "runtime/disjoint_sets.hpp"
#include "runtime/ragged.hpp"
#include "runtime/sort.hpp"

namespace eigenflow {

DualForest::DualForest(const Filtration& filtration, Field field)
    : filtration_(filtration),
      field_(field),
      dim_(filtration.manifold_dimension - 1),
      outside_(filtration.complex->count(dim_ + 1)),
      sides_(large_vector(filtration.complex->count(dim_), std::array{outside_, outside_})),
      parents_(large_vector(outside_ + 1, none)) {
  const Complex& complex = *filtration.complex;
  // As in `scatter`, a few threads each look through all cells for their own facets.
  for_ranges(sides_.size(), share_of_scan(sides_.size()), [&](size_t begin, size_t end, int) {
    const Index outside = outside_;
    const auto facets = complex.all_facets(dim_ + 1);
    for (size_t cell = 0, at = 0, corners = dim_ + 2; cell < outside; ++cell)
      for (size_t i = 0; i < corners; ++i)
        if (const Index facet = facets[at++]; facet - begin < end - begin)
          sides_[facet][sides_[facet][0] != outside] = Index(cell);
  });

  // A cell whose latest facet leads to a later cell joins it at once, and needs no sorting.
  killers = large_vector(sides_.size(), none);
  DisjointSets voids(parents_.size());
  for_each_index(outside_, [&](size_t item) {
    const auto cell = Index(item);
    Entrance latest{-infinity, 0};
    for (Index facet : complex.facets(dim_ + 1, cell))
      latest = std::max(latest, filtration.entrance(dim_, facet));
    const Index next = beyond(latest.index, cell);
    if (!(entrance(cell) < entrance(next))) return;
    killers[latest.index] = cell;
    voids.attach(cell, parents_[cell] = next);
  });

  struct Wall {
    double radius;
    Index facet, a, b;
  };
  auto walls = collect<Wall>(sides_.size(), [&](size_t facet, auto put) {
    if (killers[facet] == none) put({filtration.radii[dim_][facet], Index(facet), none, none});
  });
  for_each_index(walls.size(), [&](size_t i) {
    walls[i].a = voids.find(sides_[walls[i].facet][0]);
    walls[i].b = voids.find(sides_[walls[i].facet][1]);
  });
  std::erase_if(walls, [](const Wall& wall) { return wall.a == wall.b; });
  parallel_sort(walls, [](const Wall& x, const Wall& y) {
    return Entrance{y.radius, y.facet} < Entrance{x.radius, x.facet};
  });
  for (size_t i = 0; i < walls.size(); ++i) {
    if (i % 1024 == 0) checkpoint();
    // The walls come from all over, so what each needs is fetched some turns ahead.
    const Wall &wall = walls[i], &ahead = walls[std::min(i + 16, walls.size() - 1)];
    for (Index cell : {ahead.a, ahead.b})
      voids.expect(cell), fetch_ahead(filtration.radii[dim_ + 1].data() + cell);
    Index earlier = voids.find(wall.a), later = voids.find(wall.b);
    if (earlier == later) continue;
    if (entrance(later) < entrance(earlier)) std::swap(earlier, later);
    killers[wall.facet] = earlier;
    voids.attach(earlier, parents_[earlier] = later);
  }
}

void DualForest::append_tail(Index birth, std::vector<Term>& chain) const {
  const Complex& complex = *filtration_.complex;
  const Entrance born = filtration_.entrance(dim_, birth);
  // Each cell is entered through a facet, with the coefficient that facet is to get from it.
  struct Step {
    Index cell, through;
    Residue coefficient;
  };
  boost::container::small_vector<Step, 32> pending{{killers[birth], none, 1}};
  const size_t first = chain.size();
  Residue at_birth = 0;
  size_t cells = 0;
  for (; !pending.empty(); ++cells) {
    const Step step = pending.back();
    pending.pop_back();
    const auto facets = complex.facets(dim_ + 1, step.cell);
    const int entry = place_of(step.through, step.cell);
    for (int i = 0; i <= dim_ + 1; ++i) {
      const Index facet = facets[i];
      const Residue coefficient = field_.alternate(step.coefficient, i + entry);
      if (facet == birth) {
        at_birth = coefficient;
      } else if (filtration_.entrance(dim_, facet) < born) {
        chain.push_back({facet, coefficient});
      } else if (i != entry && killers[facet] != none) {
        pending.push_back({beyond(facet, step.cell), facet, field_.negate(coefficient)});
      }
    }
  }
  if (cells > 1) combine(chain, first, field_);
  for (size_t i = first; i < chain.size(); ++i)
    chain[i].coefficient = field_.multiply(chain[i].coefficient, at_birth);
}

DualForest::Tour DualForest::tour() const {
  const size_t count = parents_.size();
  Tour tour{large_vector<Index>(count, 0), large_vector<Index>(count, 0),
            large_vector<Index>(count, none), large_vector<std::uint8_t>(count, 0)};
  // A cell and the facet that leads to it; or `none`, once its subtree is done.
  std::vector<std::pair<Index, Index>> pending;
  for (Index facet = 0; facet < sides_.size(); ++facet) {
    if (killers[facet] == none) continue;
    tour.victims[killers[facet]] = facet;
    for (Index side : sides_[facet])
      if (parents_[side] == none) pending.emplace_back(beyond(facet, side), facet);
  }
  // The roots keep place 0, which is in no subtree.
  for (Index next = 1; !pending.empty();) {
    checkpoint();
    const auto [cell, through] = pending.back();
    if (through == none) {
      tour.subtree_ends[cell] = next;
      pending.pop_back();
      continue;
    }
    pending.back().second = none;
    tour.places[cell] = next++;
    if (const Index before = beyond(through, cell); before != outside_)
      tour.reversed[cell] =
          (tour.reversed[before] + place_of(through, before) + place_of(through, cell) + 1) % 2;
    for (Index facet : filtration_.complex->facets(dim_ + 1, cell))
      if (facet != through && killers[facet] != none)
        pending.emplace_back(beyond(facet, cell), facet);
  }
  return tour;
}

std::vector<Residue> DualForest::coordinates(const Tour& tour, std::span<const Term> cycle,
                                             std::span<const Index> births) const {
  auto oriented = [&](Residue value, Index facet, Index cell) {
    return field_.alternate(value, place_of(facet, cell) + tour.reversed[cell]);
  };
  // One chain of cells, zero at the roots, has the cycle's coefficients on all paired facets. It is
  // the cycle's winding number around each cell, and each facet raises it on one subtree.
  std::vector<Term> windings{{0, 0}};
  for (const auto& [facet, coefficient] : cycle) {
    if (killers[facet] == none) continue;
    const auto [a, b] = sides_[facet];
    const Index cell = tour.places[a] > tour.places[b] ? a : b;
    const Residue rise = oriented(coefficient, facet, cell);
    windings.push_back({tour.places[cell], rise});
    windings.push_back({tour.subtree_ends[cell], field_.negate(rise)});
  }
  std::ranges::sort(windings, {}, &Term::index);
  for (size_t i = 1; i < windings.size(); ++i)
    windings[i].coefficient = field_.add(windings[i].coefficient, windings[i - 1].coefficient);
  auto winding = [&](Index cell) {
    return std::ranges::upper_bound(windings, tour.places[cell], {}, &Term::index)[-1].coefficient;
  };

  std::vector<Residue> found;
  for (Index birth : births) {
    const Entrance born = filtration_.entrance(dim_, birth);
    auto deepest_behind = [&](Index cell) {
      while (tour.victims[cell] != none && born < filtration_.entrance(dim_, tour.victims[cell]))
        cell = parents_[cell];
      return cell;
    };
    Residue sum = 0;
    if (killers[birth] == none) {
      // What the chain's boundary leaves over belongs to a class that never dies.
      if (const auto term = std::ranges::find(cycle, birth, &Term::index); term != cycle.end())
        sum = term->coefficient;
      for (Index side : sides_[birth])
        if (side != outside_)
          sum = field_.add(sum, field_.negate(oriented(winding(side), birth, side)));
    } else {
      // The bar's cycle is what raises the winding from the other void to its own.
      const Index inner = sides_[birth][deepest_behind(sides_[birth][0]) != killers[birth]];
      const Residue around = winding(deepest_behind(beyond(birth, inner)));
      sum = oriented(field_.add(winding(killers[birth]), field_.negate(around)), birth, inner);
    }
    found.push_back(sum);
  }
  return found;
}

std::vector<double> DualForest::bound_over_fillings(std::span<const Index> births,
                                                    std::span<const double> values) const {
  auto of_cells = large_vector(parents_.size(), -infinity),
       bounds = large_vector(births.size(), 0.0);
  for (Index first = 0; first < outside_; ++first)
    for (Index cell = first; cell != none && of_cells[cell] < values[first]; cell = parents_[cell])
      of_cells[cell] = values[first];
  for_each_index(births.size(), [&](size_t i) {
    bounds[i] = killers[births[i]] == none ? infinity : of_cells[killers[births[i]]];
  });
  return bounds;
}

}  // namespace eigenflow
