#include "topology/complex.hpp"

#include <numeric>

#include "runtime/pages.hpp"
#include "runtime/parallel.hpp"

namespace eigenflow {

Complex::Complex(std::vector<Level> levels) : facets_(levels.size()) {
  for (Level& level : levels) {
    checked_index(level.last_sites.size());
    last_sites_.push_back(std::move(level.last_sites));
    auto& starts = starts_.emplace_back(std::move(level.extension_counts));
    starts.push_back(0);
    std::exclusive_scan(starts.begin(), starts.end(), starts.begin(), Index{0});
  }
  for (int dim = 1; dim <= top(); ++dim) link_facets(dim);
}

// A facet of (parent, site) is the parent itself, or a facet of the parent extended by the site.
void Complex::link_facets(int dim) {
  facets_[dim] = large_vector<Index>(size_t{count(dim)} * (dim + 1));
  for_each_index(count(dim - 1), [&](size_t item) {
    const auto parent = Index(item);
    const Index first = starts_[dim - 1][parent], last = starts_[dim - 1][parent + 1];
    if (first == last) return;
    // Without its first site, a simplex is stored with its second site at home.
    const Site moved = dim > 1 ? translation_of(simplex(dim - 1, parent).sites[1]) : 0;
    for (Index child = first; child < last; ++child) {
      Index* out = &facets_[dim][size_t{child} * (dim + 1)];
      const Site site = last_sites_[dim][child];
      for (int i = 0; i < dim; ++i) {
        out[i] = dim == 1 ? vertex_of(site)
                          : extension(dim - 2, facets(dim - 1, parent)[i], i ? site : site - moved);
        if (out[i] == none) throw std::logic_error("a simplex lacks one of its facets");
      }
      out[dim] = parent;
    }
  });
}

}  // namespace eigenflow
