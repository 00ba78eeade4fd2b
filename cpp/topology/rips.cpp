#include "topology/rips.hpp"

#include "runtime/ragged.hpp"

namespace eigenflow {
namespace {

struct CliqueLister {
  const Ragged<Index>& higher;
  size_t room;
  std::vector<Level> levels;
  std::vector<std::vector<Index>> common = std::vector<std::vector<Index>>(levels.size());

  // `candidates` are the higher vertices that are joined to all of the clique.
  void add(size_t dim, Index last, std::span<const Index> candidates) {
    if (room-- == 0) throw TooLarge("the complex has too many simplices");
    levels[dim].last_sites.push_back(site_of(last));
    if (dim + 1 == levels.size()) return;
    checkpoint();
    levels[dim].extension_counts.push_back(Index(candidates.size()));
    for (Index vertex : candidates) {
      auto& next = common[dim];
      next.clear();
      if (dim + 2 < levels.size())
        std::ranges::set_intersection(candidates, higher[vertex], std::back_inserter(next));
      add(dim + 1, vertex, next);
    }
  }
};

struct Lookup final : Carrier {
  const Complex& complex;
  const std::vector<double>& radii;
  double level;
  Lookup(const Filtration& within, int dim, Cut cut)
      : complex(*within.complex), radii(within.radii[dim]), level(cut.level) {}

  bool carry(const Simplex& simplex, std::vector<IntegerTerm>& chain) override {
    return append(simplex, IntegerTerm{none, 1}, chain);
  }
  bool add_to_sum(const Simplex& simplex, Residue factor, Field, std::vector<Term>& sum) override {
    return append(simplex, Term{none, factor}, sum);
  }
  bool append(const Simplex& simplex, auto term, auto& chain) const {
    term.index = complex.find(simplex);
    if (term.index != none && radii[term.index] >= level) chain.push_back(term);
    return term.index != none;
  }
};

}  // namespace

Rips::Rips(Index vertices, std::span<const Index> edges, std::span<const double> edge_radii,
           int top, size_t max_simplices) {
  const auto higher = scatter<Index>(vertices, [&](auto put) {
    for (size_t i = 0; i < edges.size(); i += 2) put(edges[i], edges[i + 1]);
  });
  CliqueLister lister{higher, max_simplices, std::vector<Level>(std::max(top, 1) + 1)};
  for (Index vertex = 0; vertex < vertices; ++vertex) lister.add(0, vertex, higher[vertex]);
  complex = std::make_shared<Complex>(std::move(lister.levels));
  spread(edge_radii);
}

Rips::Rips(const Rips& other, std::span<const double> edge_radii) {
  complex = other.complex;
  spread(edge_radii);
}

void Rips::spread(std::span<const double> edge_radii) {
  assign_radii([&](int dim, Index i) { return dim == 1 ? edge_radii[i] : 0; });
}

double Rips::radius_of(const Simplex& simplex) const {
  double radius = 0;
  for (int i = 0; i < simplex.size; ++i) {
    for (int j = 0; j < i; ++j) {
      Simplex edge{2, {simplex.sites[i], simplex.sites[j]}};
      if (edge.normalise() == 0) continue;
      const Index index = complex->find(edge);
      radius = std::max(radius, index == none ? infinity : radii[1][index]);
    }
  }
  return radius;
}

std::unique_ptr<Carrier> Rips::make_carrier(int dim, Cut cut) const {
  return std::make_unique<Lookup>(*this, dim, cut);
}

}  // namespace eigenflow
