#include "geometry/triangulation.hpp"

#include <bit>

#include "geometry/circumsphere.hpp"
#include "geometry/insertion.hpp"
#include "runtime/pages.hpp"

namespace eigenflow {
namespace {

// A Voronoi cell reaches at most half a period from its point, so one period of copies on each
// side always suffices. A sample that fills a torus needs only a few times its widest gap.
double first_margin(const PointSet& points) {
  if (points.guards > 0) return infinity;
  double volume = 1;
  for (double period : points.grid_periods) volume *= period;
  return 2 * std::pow(volume * (std::log(points.size) + 4) / points.size, 1.0 / points.dimension);
}

// The sample, its guards and their copies within the margin.
std::vector<Site> sites_within(const PointSet& points, double margin) {
  auto sites = large_vector<Site>(points.size + points.guards + points.dimension +
                                  1);  // with room for the frame
  sites.resize(points.size + points.guards);
  for (Index vertex = 0; vertex < sites.size(); ++vertex) sites[vertex] = site_of(vertex);
  int slot = 0;
  for (int axis : points.periodic_axes) {
    const size_t count = sites.size();
    for (int step : {-1, 1}) {
      for (size_t i = 0; i < count; ++i) {
        const double x = points.grid[size_t{vertex_of(sites[i])} * points.dimension + axis];
        if ((step > 0 ? x : points.grid_periods[axis] - x) <= margin)
          sites.push_back(sites[i] + translation(slot, step));
      }
    }
    ++slot;
  }
  return sites;
}

// Random rounds of growing size keep cavities small; the spatial order in each keeps walks short.
template <int D>
std::vector<Index> cells_of(const std::vector<Located<D>>& located, Index sample_size,
                            size_t max_cells) {
  constexpr int bits_per_round = 3, rounds = 64 / bits_per_round + 2;
  std::array<std::vector<Index>, rounds> members;
  members[0].reserve(located.size());
  for (Index i = 0; i + D + 1 < located.size(); ++i) {
    const Site site = located[i].site;
    const bool guard = vertex_of(site) >= sample_size;
    members[guard ? rounds - 1 : std::countr_zero(scramble(site)) / bits_per_round].push_back(i);
  }
  Mesh<D> mesh(located, max_cells);
  Insertion<D> insertion(mesh);
  for (int round = rounds - 1; round >= 0; --round) insertion.add_round(std::move(members[round]));
  return mesh.corners();
}

// Whether each cell at a sample point has its circumsphere among the copies that were made.
template <int D>
bool margin_suffices(const PointSet& points, const std::vector<Located<D>>& located,
                     const std::vector<Index>& cells, double margin) {
  if (std::ranges::max(points.grid_periods) <= margin) return true;
  std::atomic<bool> suffices = true;
  for_each_index(cells.size() / (D + 1), [&](size_t cell) {
    const std::span vertices(&cells[cell * (D + 1)], D + 1);
    if (std::ranges::min(vertices) >= points.size || !suffices) return;
    std::array<Located<D>, D + 1> corners;
    for (int i = 0; i <= D; ++i) corners[i] = located[vertices[i]];
    Circumsphere<D> sphere;
    sphere.pass_through(corners);
    const double diameter = sphere.diameter_bound();
    for (int axis = 0; axis < D; ++axis) {
      const double x = corners[0].at[axis], period = points.grid_periods[axis];
      if (margin < period && diameter >= margin + std::min(x, period - x)) suffices = false;
    }
  });
  return suffices;
}

template <int D>
Triangulation triangulate_in(const PointSet& points, size_t max_cells) {
  for (double margin = first_margin(points);; margin *= 3) {
    Triangulation result{sites_within(points, margin), {}};
    const size_t count = result.sites.size();
    auto located = large_vector<Located<D>>(checked_index(count + D + 1));
    for_each_index(count, [&](size_t i) { located[i] = points.locate<D>(result.sites[i]); });
    // The frame is so far beyond the guards that it shares no cell with a sample point.
    constexpr double frame = 0x1p12 * PointSet::guard_distance;
    for (int corner = -1; corner < D; ++corner) {
      Located<D> point{site_of(none - 1 - corner), {}};
      for (int axis = 0; axis < D; ++axis)
        point.at[axis] = corner < 0 ? -frame : frame * (axis == corner);
      located[result.sites.size()] = point;
      result.sites.push_back(point.site);
    }
    result.cells = cells_of<D>(located, points.size, max_cells);
    if (margin_suffices<D>(points, located, result.cells, margin)) return result;
  }
}

}  // namespace

Triangulation triangulate(const PointSet& points, size_t max_cells) {
  return with_constant(points.dimension,
                       [&](auto d) { return triangulate_in<d>(points, max_cells); });
}

}  // namespace eigenflow
