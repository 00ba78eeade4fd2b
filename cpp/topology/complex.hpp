// A simplicial complex as a prefix tree in flat arrays. On a torus, translates are one simplex.
#pragma once

#include <span>
#include <vector>

#include "geometry/site.hpp"

namespace eigenflow {

// The simplices of one dimension in lexicographic order. Each extends one of the dimension below.
struct Level {
  std::vector<Site> last_sites;
  std::vector<Index> extension_counts;
};

class Complex {
 public:
  // Levels 0 to top. The top level needs no extension counts.
  explicit Complex(std::vector<Level> levels);

  int top() const { return int(last_sites_.size()) - 1; }
  Index count(int dim) const { return dim > top() ? 0 : Index(last_sites_[dim].size()); }

  // Facet i lacks site i, and so has the sign (-1)^i.
  std::span<const Index> facets(int dim, Index simplex) const {
    return {&facets_[dim][size_t{simplex} * (dim + 1)], size_t(dim + 1)};
  }

  std::span<const Index> all_facets(int dim) const { return facets_[dim]; }
  Site last_site(int dim, Index simplex) const { return last_sites_[dim][simplex]; }

  Simplex simplex(int dim, Index index) const {
    Simplex result{dim + 1};
    for (; dim > 0; index = facets(dim, index)[dim], --dim)
      result.sites[dim] = last_sites_[dim][index];
    result.sites[0] = site_of(index);
    return result;
  }

  // The index of a normalised simplex, or `none`.
  Index find(const Simplex& simplex) const {
    if (simplex.size > top() + 1) return none;
    Index index = vertex_of(simplex.sites[0]);
    for (int dim = 1; dim < simplex.size && index != none; ++dim)
      index = extension(dim - 1, index, simplex.sites[dim]);
    return index;
  }

 private:
  Index extension(int dim, Index simplex, Site site) const {
    const Site* sites = last_sites_[dim + 1].data();
    const Site *first = sites + starts_[dim][simplex], *last = sites + starts_[dim][simplex + 1];
    const Site* found =
        last - first > 8 ? std::lower_bound(first, last, site) : std::find(first, last, site);
    return found != last && *found == site ? Index(found - sites) : none;
  }
  void link_facets(int dim);

  std::vector<std::vector<Site>> last_sites_;
  std::vector<std::vector<Index>> starts_, facets_;
};

}  // namespace eigenflow
