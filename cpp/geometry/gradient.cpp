#include "geometry/gradient.hpp"

#include <boost/unordered/unordered_flat_set.hpp>

#include "geometry/enclosing_ball.hpp"
#include "geometry/separation.hpp"
#include "geometry/wide_psi.hpp"

namespace eigenflow {
namespace {

template <int D>
class LocalGradient final : public Gradient {
 public:
  LocalGradient(const PointSet& points, const KdTree& tree, const Ragged<Site>& neighbours)
      : points_(points), tree_(tree), neighbours_(neighbours) {}

  std::optional<Site> psi(const Simplex& simplex) override { return search(simplex, {}); }

  std::optional<Apex> apex(const Simplex& simplex) override {
    if constexpr (D == 2 || D == 3) {
      WidePsi<D> wide(points_, tree_.shortlists);
      if (wide.fit(simplex)) {
        if (simplex.size == 3 && wide.support != wide.all_three) return of_obtuse(simplex, wide);
        if (const auto site = wide.earliest_if_psi()) return Apex{*site};
        return as_apex(search(simplex, {wide.hints.data(), wide.hints.size()}));
      }
    }
    return as_apex(psi(simplex));
  }

 private:
  // psi of an edge, and a sphere through its ends that excludes all sites before that.
  struct KnownEdge {
    Index first = none, second = none, apex = none;
    Point<D> centre{};
    double radius = infinity;
  };

  static std::optional<Apex> as_apex(std::optional<Site> site) {
    return site ? std::optional(Apex{*site}) : std::nullopt;
  }

  // A triangle has the psi of its longest edge, if that edge's last sphere holds its third vertex.
  // In a cycle each edge comes at least twice.
  std::optional<Apex> of_obtuse(const Simplex& triangle, auto& wide) {
    constexpr size_t remembered = 1 << 12;
    const int inner = std::countr_one(wide.support);
    const Simplex edge{2, {triangle.sites[inner == 0], triangle.sites[2 - (inner == 2)]}};
    const Index first = vertex_of(edge.sites[0]), second = vertex_of(edge.sites[1]);
    edges_.resize(remembered);
    KnownEdge& known = edges_[scramble(Site{first} << 32 | second) & (remembered - 1)];
    if (known.first != first || known.second != second) {
      if (const auto site = wide.earliest_if_psi()) {
        known = {first, second, vertex_of(*site)};
      } else {
        const auto found = search(edge, {wide.hints.data(), wide.hints.size()});
        known = {first, second, found ? vertex_of(*found) : none, held_.centre, held_.inner};
        if (found && tried == 1) known.radius = infinity;
      }
    }
    const Point<D> third = points_.locate<D>(triangle.sites[inner]).at;
    if (known.apex != none && distance_between<D>(third, known.centre) < known.radius)
      return Apex{site_of(known.apex), wide.support};
    return as_apex(psi(triangle));
  }

  // `hints` are sites outside the smallest ball.
  std::optional<Site> search(const Simplex& simplex, std::span<const Site> hints) {
    separation_.constraints.clear();
    for (Site site : simplex) separation_.constraints.push_back({points_.locate<D>(site), 1});
    separation_.solve();
    ball_ = separation_.sphere();
    separation_.pin_support();
    std::erase_if(separation_.constraints, [&](const auto& c) { return on_ball(c.point.site); });
    for (Site site : hints) separation_.constraints.push_back({points_.locate<D>(site), -1});

    // Invariant: some sphere holds the simplex and excludes all sites before `candidate`.
    rough_ball_ = rough_ball();
    std::optional<Site> candidate = earliest_in(ball_, rough_ball_);
    tried = candidate.has_value();
    for (auto intruder = candidate; intruder;) {
      if (!separation_.exclude(points_.locate<D>(*intruder))) return candidate;
      intruder = next_intruder(*candidate);
    }
    return std::nullopt;
  }

  bool on_ball(Site site) const {
    return std::ranges::any_of(ball_.support(), [&](const auto& on) { return on.site == site; });
  }

  RoughSphere<D> rough_ball() const {
    if (const RoughSphere<D> rough = ball_.rough(); rough.outer < 1.01 * rough.inner) return rough;
    // A sliver's circumcentre is ill conditioned, and its smallest ball is not.
    const Point<D> origin = ball_.support()[0].at;
    std::array<Coordinates, max_vertices> steps;
    const size_t count = ball_.support().size();
    for (size_t i = 0; i < count; ++i)
      for (int axis = 0; axis < D; ++axis)
        steps[i][axis] = ball_.support()[i].at[axis] - origin[axis];
    const Ball rough = enclosing_ball({steps.data(), count}, D);
    double reach = 0;
    for (size_t i = 0; i < count; ++i) {
      double distance = 0;
      for (int axis = 0; axis < D; ++axis)
        distance += (steps[i][axis] - rough.centre[axis]) * (steps[i][axis] - rough.centre[axis]);
      reach = std::max(reach, distance);
    }
    // From any point, the squared distance to the farthest vertex is at least the squared radius
    // plus the squared distance to the true centre. The rest allows for rounding.
    const double drift = std::sqrt(std::max(reach - rough.squared_radius, 0.0));
    const double radius = std::sqrt(reach) * (1 + 1e-6) + drift + 16;
    Point<D> centre;
    for (int axis = 0; axis < D; ++axis) centre[axis] = origin[axis] + rough.centre[axis];
    return {centre, 0, radius};
  }

  std::optional<Site> earliest_in(const Circumsphere<D>& sphere,
                                  const RoughSphere<D>& rough) const {
    return tree_.earliest<D>(rough,
                             [&](Site site) { return sphere.side(points_.locate<D>(site)) < 0; });
  }

  // A site inside the current sphere that is already to be excluded. If there is none, the earliest
  // site inside it, which becomes the candidate.
  std::optional<Site> next_intruder(Site& candidate) {
    std::optional<Site> earliest;
    if (const auto rough = worth_the_tree(candidate)) {
      if (const auto outsider = outside_ball(*rough)) return outsider;
      earliest = earliest_in(separation_.sphere(), *rough);
    } else {
      if (const auto intruder = find_intruder(candidate)) return intruder;
      auto earlier = [&](Site a, Site b) { return points_.earlier(a, b); };
      if (!inside_.empty()) earliest = std::ranges::min(inside_, earlier);
    }
    if (earliest && points_.earlier(candidate, *earliest))
      candidate = *earliest, held_ = separation_.sphere().rough(), ++tried;
    return earliest;
  }

  // A walk along edges may pass every site in the sphere, and an early candidate says that they are
  // many. But a sphere much wider than the ball may graze the whole sample, hold a guard, which the
  // tree lacks, or cover many copies of a torus.
  std::optional<RoughSphere<D>> worth_the_tree(Site candidate) const {
    constexpr std::uint64_t crowd = D == 3 ? 4 : 16 << (D - 1);
    if (points_.priority(vertex_of(candidate)) > ~std::uint64_t{0} / crowd) return std::nullopt;
    const RoughSphere<D> rough = separation_.sphere().rough();
    double widest = 8 * rough_ball_.outer;
    for (int axis : points_.periodic_axes) widest = std::min(widest, points_.grid_periods[axis]);
    return rough.outer < widest ? std::optional(rough) : std::nullopt;
  }

  std::optional<Site> outside_ball(const RoughSphere<D>& rough) const {
    // The sphere bulges out of the ball on the side of its centre.
    const double apart = distance_between<D>(rough.centre, rough_ball_.centre),
                 radius = rough_ball_.outer;
    const double reach = radius + std::min(apart + rough.outer - radius, radius) / 2;
    Point<D> guess = rough_ball_.centre;
    for (int axis = 0; axis < D; ++axis)
      guess[axis] += (rough.centre[axis] - guess[axis]) * (reach / (apart + 1));
    return tree_.any<D>(rough, rough_ball_, guess, [&](Site site) {
      const Located<D> point = points_.locate<D>(site);
      return separation_.sphere().side(point) < 0 && ball_.side(point) >= 0;
    });
  }

  // A site that is already to be excluded, by a walk. If there is none, `inside_` has all sites
  // inside the sphere, since Delaunay edges connect them to any site on it.
  std::optional<Site> find_intruder(Site candidate) {
    inside_.clear();
    if (!seen_.empty()) seen_ = decltype(seen_)();
    for (const auto& start : ball_.support())
      if (const auto intruder = visit_neighbours(start.site, candidate)) return intruder;
    for (size_t next = 0; next < inside_.size(); ++next)
      if (const auto intruder = visit_neighbours(inside_[next], candidate)) return intruder;
    return std::nullopt;
  }

  std::optional<Site> visit_neighbours(Site from, Site candidate) {
    for (Site neighbour : neighbours_[vertex_of(from)]) {
      const Located<D> point = points_.locate<D>(neighbour + translation_of(from));
      if (separation_.sphere().side(point) >= 0 || seen(point.site)) continue;
      if (ball_.side(point) >= 0 || points_.earlier(point.site, candidate)) return point.site;
      inside_.push_back(point.site);
    }
    return std::nullopt;
  }

  // Most searches are short enough for a scan.
  bool seen(Site site) {
    constexpr size_t longest_scan = 48;
    if (inside_.size() <= longest_scan) return std::ranges::find(inside_, site) != inside_.end();
    seen_.insert(inside_.begin() + seen_.size(), inside_.end());
    return seen_.contains(site);
  }

  const PointSet& points_;
  const KdTree& tree_;
  const Ragged<Site>& neighbours_;
  Separation<D> separation_;
  Circumsphere<D> ball_;
  RoughSphere<D> rough_ball_;
  RoughSphere<D> held_;  // excludes all sites before the candidate, unless that is the first
  std::vector<KnownEdge> edges_;
  std::vector<Site> inside_;
  boost::unordered_flat_set<Site> seen_;
};

}  // namespace

std::unique_ptr<Gradient> make_gradient(const PointSet& points, const KdTree& tree,
                                        const Ragged<Site>& neighbours) {
  return with_constant(points.dimension, [&](auto d) -> std::unique_ptr<Gradient> {
    return std::make_unique<LocalGradient<d>>(points, tree, neighbours);
  });
}

}  // namespace eigenflow
