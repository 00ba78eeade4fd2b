#include "topology/faces.hpp"

namespace eigenflow {
namespace {

// Lists the faces whose lowest site is a given vertex, depth first.
class FaceLister {
 public:
  FaceLister(const PointSet& points, const Triangulation& triangulation, int top)
      : levels(top + 1), points_(points), triangulation_(triangulation), tails_(top + 1) {}

  void add_vertex(Index vertex, std::span<const Index> star) {
    const size_t corners = points_.dimension + 1;
    const Site home = site_of(vertex), first_guard = Site{points_.size} << 32;
    higher_.resize(star.size() * corners);
    tails_[0].clear();
    Site* end = higher_.data();
    for (Index cell : star) {
      Site* begin = end;
      for (size_t i = 0; i < corners; ++i) {
        const Site site = triangulation_.sites[triangulation_.cells[cell * corners + i]];
        if (site <= home || site >= first_guard) continue;
        Site* place = end++;
        for (; place > begin && place[-1] > site; --place) place[0] = place[-1];
        *place = site;
      }
      tails_[0].push_back({home, begin, end});
    }
    add(0, home, tails_[0]);
  }

  std::vector<Level> levels;

 private:
  // One cell around the current face: the face's last site, and the cell's higher sites.
  struct Tail {
    Site last;
    const Site *begin, *end;
  };

  void add(size_t dim, Site last, std::span<const Tail> cells) {
    levels[dim].last_sites.push_back(last);
    if (dim + 1 == levels.size()) return;
    auto& next = tails_[dim + 1];
    next.clear();
    for (const Tail& cell : cells)
      for (const Site* site = cell.begin; site != cell.end; ++site)
        next.push_back({*site, site + 1, cell.end});
    std::ranges::sort(next, {}, &Tail::last);
    Index extensions = 0;
    for (size_t first = 0, end = 0; first < next.size(); first = end, ++extensions) {
      while (end < next.size() && next[end].last == next[first].last) ++end;
      add(dim + 1, next[first].last, {&next[first], end - first});
    }
    levels[dim].extension_counts.push_back(extensions);
  }

  const PointSet& points_;
  const Triangulation& triangulation_;
  std::vector<Site> higher_;
  std::vector<std::vector<Tail>> tails_;
};

template <class T>
void concatenate(std::vector<std::vector<Level>>& pieces, int dim, std::vector<T> Level::* field,
                 Level& whole) {
  std::vector<size_t> starts{0};
  for (auto& piece : pieces) starts.push_back(starts.back() + (piece[dim].*field).size());
  whole.*field = large_vector<T>(starts.back() + 1);  // with room for an end
  (whole.*field).pop_back();
  for_ranges(pieces.size(), 16, [&](size_t begin, size_t end, int) {
    for (size_t i = begin; i < end; ++i)
      std::ranges::copy(std::exchange(pieces[i][dim].*field, {}),
                        (whole.*field).data() + starts[i]);
  });
}

}  // namespace

std::vector<Level> list_faces(const PointSet& points, const Triangulation& triangulation, int top,
                              size_t max_simplices) {
  const size_t corners = points.dimension + 1, cells = triangulation.cells.size() / corners;
  const auto stars = scatter<Index>(points.size, [&](auto put) {
    with_constant(points.dimension, [&](auto d) {
      for (Index cell = 0; cell < cells; ++cell) {
        const std::span<const Index, d + 1> vertices(&triangulation.cells[cell * corners], d + 1);
        // No face but the vertex itself starts at a cell's highest site.
        const Index limit = std::min(points.size, std::ranges::max(vertices));
        for (Index vertex : vertices)
          if (vertex < limit) put(vertex, cell);
      }
    });
  });

  const size_t grain = std::max<size_t>(1, size_t{points.size} * 8192 / (cells + 1));
  std::vector<std::vector<Level>> pieces((points.size + grain - 1) / grain);
  std::atomic<size_t> total = 0;
  for_ranges(points.size, grain, [&](size_t begin, size_t end, int) {
    FaceLister lister(points, triangulation, top);
    for (auto vertex = Index(begin); vertex < end; ++vertex)
      lister.add_vertex(vertex, stars[vertex]);
    for (const Level& level : lister.levels)
      if ((total += level.last_sites.size()) > max_simplices)
        throw TooLarge("the complex has too many simplices");
    pieces[begin / grain] = std::move(lister.levels);
  });

  std::vector<Level> levels(top + 1);
  for (int dim = 0; dim <= top; ++dim) {
    concatenate(pieces, dim, &Level::last_sites, levels[dim]);
    concatenate(pieces, dim, &Level::extension_counts, levels[dim]);
  }
  return levels;
}

Ragged<Site> list_neighbours(const PointSet& points, const Triangulation& triangulation,
                             const Complex& complex) {
  const size_t corners = points.dimension + 1, cells = triangulation.cells.size() / corners;
  auto to_guards = collect<std::pair<Index, Site>>(cells, [&](size_t i, auto put) {
    const std::span cell(&triangulation.cells[i * corners], corners);
    for (Index far : cell) {
      if (far < points.size || vertex_of(triangulation.sites[far]) < points.size) continue;
      for (Index near : cell)
        if (near < points.size) put({near, triangulation.sites[far]});
    }
  });
  std::ranges::sort(to_guards);
  to_guards.erase(std::unique(to_guards.begin(), to_guards.end()), to_guards.end());

  return scatter<Site>(points.size, [&](auto put) {
    for (Index edge = 0, edges = complex.count(1); edge < edges; ++edge) {
      const Site low = site_of(complex.facets(1, edge)[1]), high = complex.last_site(1, edge);
      put(vertex_of(low), high);
      put(vertex_of(high), low - translation_of(high));
    }
    // Last, because a sphere through a guard is the slowest to decide.
    for (const auto& [vertex, guard] : to_guards) put(vertex, guard);
  });
}

}  // namespace eigenflow
