#include "topology/pairing.hpp"

#include <boost/unordered/unordered_flat_map.hpp>

#include "runtime/disjoint_sets.hpp"
#include "runtime/ragged.hpp"
#include "runtime/sort.hpp"
#include "topology/column.hpp"

namespace eigenflow {
namespace {

// The columns of the coboundary matrix: each entry is a cofacet times two, plus one if negative.
class Coboundaries {
 public:
  Coboundaries(const Complex& complex, int dim) {
    checked_index(size_t{complex.count(dim + 1)} * 2);
    entries_ = scatter<Index>(complex.count(dim), [&](auto put) {
      for (Index cofacet = 0; cofacet < complex.count(dim + 1); ++cofacet) {
        checkpoint();
        const auto facets = complex.facets(dim + 1, cofacet);
        for (size_t i = 0; i < facets.size(); ++i) put(facets[i], Index(cofacet * 2 + i % 2));
      }
    });
  }
  template <class Visit>
  void for_each(Index simplex, Visit visit) const {
    for (Index entry : entries_[simplex]) visit(entry / 2, int(entry % 2));
  }

 private:
  Ragged<Index> entries_;
};

// The earliest cofacet, if the simplex is its latest facet. Such a pair needs no reduction.
Index apparent_killer(const Filtration& filtration, const Coboundaries& coboundaries, int dim,
                      Index simplex) {
  Entrance earliest{infinity, none};
  coboundaries.for_each(simplex, [&](Index cofacet, int) {
    earliest = std::min(earliest, filtration.entrance(dim + 1, cofacet));
  });
  if (earliest.index == none) return none;
  for (Index facet : filtration.complex->facets(dim + 1, earliest.index))
    if (filtration.entrance(dim, simplex) < filtration.entrance(dim, facet)) return none;
  return earliest.index;
}

}  // namespace

std::vector<Index> pair_vertices(const Filtration& filtration,
                                 std::span<const Index> edge_killers) {
  const Complex& complex = *filtration.complex;
  std::vector<Entrance> edges;
  for (Index edge = 0; edge < complex.count(1); ++edge)
    if (edge_killers.empty() || edge_killers[edge] == none)
      edges.push_back(filtration.entrance(1, edge));
  parallel_sort(edges);

  std::vector<Index> killers(complex.count(0), none);
  DisjointSets components(killers.size());
  for (const Entrance& edge : edges) {
    checkpoint();
    const auto ends = complex.facets(1, edge.index);
    const Index a = components.find(ends[0]), b = components.find(ends[1]);
    if (a == b) continue;
    killers[std::max(a, b)] = edge.index;
    components.attach(std::max(a, b), std::min(a, b));
  }
  return killers;
}

std::vector<Index> pair_by_cohomology(const Filtration& filtration, int dim,
                                      const std::vector<bool>& negative, Field field) {
  const Complex& complex = *filtration.complex;
  const Coboundaries coboundaries(complex, dim);
  std::vector<Index> killers(complex.count(dim), none), victims(complex.count(dim + 1), none);
  for_each_index(killers.size(), [&](size_t i) {
    if (!negative[i]) killers[i] = apparent_killer(filtration, coboundaries, dim, Index(i));
    if (killers[i] != none) victims[killers[i]] = Index(i);
  });
  std::vector<Entrance> remaining;
  for (Index i = 0; i < killers.size(); ++i)
    if (!negative[i] && killers[i] == none) remaining.push_back(filtration.entrance(dim, i));
  parallel_sort(remaining);

  // A reduced column is kept as the cochain whose coboundary it is, scaled so that its pivot is 1.
  boost::unordered_flat_map<Index, std::vector<Term>> cochains;
  Column<Pivot::earliest> column(filtration.radii[dim + 1], field);
  std::vector<Term> cochain;
  auto add_coboundary = [&](Index simplex, Residue factor, Index skipped) {
    cochain.push_back({simplex, factor});
    coboundaries.for_each(simplex, [&](Index cofacet, int odd) {
      if (cofacet != skipped) column.add(cofacet, field.alternate(factor, odd));
    });
  };
  auto place_in = [&](Index cofacet, Index simplex) {
    const auto facets = complex.facets(dim + 1, cofacet);
    return int(std::ranges::find(facets, simplex) - facets.begin());
  };
  for (size_t i = remaining.size(); i-- > 0;) {
    const Index simplex = remaining[i].index;
    report(1 - double(i) / double(remaining.size()));
    column.clear();
    cochain.clear();
    add_coboundary(simplex, 1, none);
    while (const auto pivot = column.pop()) {
      checkpoint();
      const Index other = victims[pivot->index];
      const Residue factor = field.negate(pivot->coefficient);
      if (other == none) {
        killers[simplex] = pivot->index;
        victims[pivot->index] = simplex;
        if (cochain.size() == 1) break;
        combine(cochain, 0, field);
        const Residue scale = field.inverse(pivot->coefficient);
        for (Term& term : cochain) term.coefficient = field.multiply(term.coefficient, scale);
        cochains[simplex] = cochain;
        break;
      }
      if (const auto stored = cochains.find(other); stored != cochains.end()) {
        for (const Term& term : stored->second)
          add_coboundary(term.index, field.multiply(factor, term.coefficient), pivot->index);
      } else {
        add_coboundary(other, field.alternate(factor, place_in(pivot->index, other)), pivot->index);
      }
    }
  }
  return killers;
}

}  // namespace eigenflow
