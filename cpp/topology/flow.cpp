#include "topology/flow.hpp"

#include <boost/unordered/unordered_flat_map.hpp>
#include <queue>

#include "geometry/enclosing_ball.hpp"

namespace eigenflow {
namespace {

void combine_from(std::vector<IntegerTerm>& chain, size_t first) {
  std::ranges::sort(chain.begin() + first, chain.end(), {}, &IntegerTerm::index);
  size_t kept = first;
  for (size_t i = first; i < chain.size();) {
    const Index index = chain[i].index;
    std::int64_t sum = 0;
    for (; i < chain.size() && chain[i].index == index; ++i) sum += chain[i].coefficient;
    if (std::abs(sum) > 1 << 30) throw TooLarge("a coefficient of the flow exceeds 2^30");
    if (sum != 0) chain[kept++] = {index, std::int32_t(sum)};
  }
  chain.resize(kept);
}

[[noreturn]] void disagree() { throw std::logic_error("the flow and the triangulation disagree"); }

// Simplices arrive in spatial order, so old entries of a memo are seldom asked for again.
constexpr size_t most_entries = 1 << 17, most_terms = 1 << 22;
constexpr int recent_bits = 13;
constexpr size_t vanished_size = 1 << recent_bits, few_steps = 8;

// `Room` is the most vertices that its simplices have. Short keys keep the tables in the cache.
template <int Room>
class Flow final : public Carrier {
 public:
  Flow(const DelaunayCech& filtration, int dim, Cut cut)
      : filtration_(filtration), gradient_(filtration.gradient()), dim_(dim), cut_(cut) {
    // A point is less than a cell from its place on the grid.
    const double level = filtration.points.length_on_grid(cut.level - cut.tolerance);
    squared_cut_on_grid_ = std::pow(std::max(level - 4 * PointSet::cell_width, 0.0), 2);
    all_wide_ =
        is_small(filtration.points, dim + 1) && level > filtration.tree.shortlists.narrowest();
  }

  bool carry(const Simplex& simplex, std::vector<IntegerTerm>& chain) override {
    if (memo_.size() > most_entries || terms_.size() > most_terms) memo_.clear(), terms_.clear();
    append(simplex, 1, chain);
    return true;
  }

  bool add_to_sum(const Simplex& simplex, Residue factor, Field field,
                  std::vector<Term>& sum) override {
    if (is_below_cut(simplex)) return true;
    if (const Index index = filtration_.complex->find(simplex); index != none) {
      if (is_wanted(index)) sum.push_back({index, factor});
    } else {
      const auto [entry, is_new] = factors_.try_emplace(key_of(simplex), 0);
      entry->second = field.add(entry->second, factor);
      if (is_new) waiting_.push({filtration_.radius_of(simplex), entry->first});
    }
    return true;
  }

  // The widest simplex goes first, when all that flows into it has arrived. In a cycle most of that
  // cancels, and is never followed.
  void finish_sum(Field field, std::vector<Term>& sum) override {
    while (!waiting_.empty()) {
      Simplex simplex{dim_ + 1};
      std::ranges::copy(waiting_.top().second, simplex.sites.begin());
      const auto entry = factors_.find(waiting_.top().second);
      const Residue factor = entry->second;
      factors_.erase(entry);
      waiting_.pop();
      if (factor == 0) continue;
      step(simplex, [&](const Simplex& next, int parity) {
        add_to_sum(next, parity > 0 ? factor : field.negate(factor), field, sum);
      });
    }
  }

  bool split(const Simplex& simplex, double radius,
             const std::function<void(const Simplex&, int)>& visit) override {
    if (filtration_.radius_of(simplex) <= radius) return visit(simplex, 1), true;
    bool splits = filtration_.complex->find(simplex) == none;
    if (!splits) return false;
    step(simplex, [&](const Simplex& next, int parity) {
      splits = splits && split(next, radius, [&](const Simplex& piece, int sign) {
                 visit(piece, sign * parity);
               });
    });
    return splits;
  }

 private:
  struct Key : std::array<Site, Room> {
    // An array's own comparison would call memcmp.
    bool operator==(const Key& other) const {
      Site differing = 0;
      for (int i = 0; i < Room; ++i) differing |= (*this)[i] ^ other[i];
      return differing == 0;
    }
  };
  struct Hash {
    size_t operator()(const Key& key) const {
      std::uint64_t hash = 0;
      for (Site site : key) hash = (hash ^ hash >> 29 ^ site) * 0x9e3779b97f4a7c15;
      return hash;
    }
  };
  static Key key_of(const Simplex& simplex) {
    Key key;
    std::copy_n(simplex.begin(), Room, key.begin());
    return key;
  }

  bool is_wanted(Index index) const {
    return cut_.level <= 0 || filtration_.radii[dim_][index] >= cut_.level;
  }
  // The grid is asked if it can be, since psi will need the same points from there.
  bool is_below_cut(const Simplex& simplex) const {
    const PointSet& points = filtration_.points;
    if (cut_.level <= 0) return false;
    if (is_small(points, simplex.size))
      return small_squared_radius(points.grid, points.dimension, simplex) < squared_cut_on_grid_;
    return filtration_.radius_of(simplex) < cut_.level - cut_.tolerance;
  }

  template <class Visit>
  void step(const Simplex& simplex, Visit visit) {
    if (!try_step(simplex, visit)) disagree();
  }

  // False for a Delaunay simplex.
  template <class Visit>
  bool try_step(const Simplex& simplex, Visit visit) {
    if (++steps_ % 256 == 0) checkpoint();
    const std::optional<Apex> apex = gradient_->apex(simplex);
    if (!apex || simplex.contains(apex->site)) return apex.has_value();
    for (int i = 0; i < simplex.size; ++i) {
      if (!(apex->replaces >> i & 1)) continue;
      Simplex next{simplex.size};
      for (int k = 0; k < Room; ++k) next.sites[k] = k == i ? apex->site : simplex.sites[k];
      const int parity = next.normalise();
      visit(next, parity);
    }
    return true;
  }

  // False if the simplex is not in the complex.
  bool append_as_it_is(const Simplex& simplex, int sign, std::vector<IntegerTerm>& chain) const {
    const Index index = filtration_.complex->find(simplex);
    if (index != none && is_wanted(index)) chain.push_back({index, sign});
    return index != none;
  }

  void append(const Simplex& simplex, int sign, std::vector<IntegerTerm>& chain) {
    if (!is_below_cut(simplex)) follow(simplex, sign, chain);
  }

  void follow(const Simplex& simplex, int sign, std::vector<IntegerTerm>& chain) {
    const Key key = key_of(simplex);
    const size_t recent = Hash{}(key) >> (64 - recent_bits), before = steps_;
    if (!vanished_.empty() && vanished_[recent] == key) return;
    if (!all_wide_ && append_as_it_is(simplex, sign, chain)) return;
    const size_t first = chain.size();
    if (const auto known = memo_.find(key); known != memo_.end()) {
      const auto [begin, end] = known->second;
      chain.insert(chain.end(), terms_.begin() + begin, terms_.begin() + end);
    } else {
      auto visit = [&](const Simplex& next, int parity) { append(next, parity, chain); };
      if (!try_step(simplex, visit) && !append_as_it_is(simplex, 1, chain)) disagree();
      if (chain.size() > first) combine_from(chain, first);
      if (chain.size() == first && steps_ - before <= few_steps && before > vanished_size) {
        vanished_.resize(vanished_size);
        vanished_[recent] = key;
        return;
      }
      const auto begin = Index(terms_.size());
      terms_.insert(terms_.end(), chain.begin() + first, chain.end());
      memo_.try_emplace(key, begin, checked_index(terms_.size()));
    }
    for (size_t i = first; i < chain.size(); ++i) chain[i].coefficient *= sign;
  }

  const DelaunayCech& filtration_;
  std::unique_ptr<Gradient> gradient_;
  int dim_;
  Cut cut_;
  double squared_cut_on_grid_;
  // Then hardly any simplex above the cut is in the complex, and none is looked up before its step.
  bool all_wide_;
  // Most flows fall below the cut within a few steps. They would crowd the memo out of the cache,
  // so each is only kept until another takes its place.
  std::vector<Key> vanished_;
  size_t steps_ = 0;
  boost::unordered_flat_map<Key, std::pair<Index, Index>, Hash> memo_;  // ranges of `terms_`
  std::vector<IntegerTerm> terms_;
  // The part of a sum that has yet to flow, and its simplices by radius.
  boost::unordered_flat_map<Key, Residue, Hash> factors_;
  std::priority_queue<std::pair<double, Key>> waiting_;
};

}  // namespace

std::unique_ptr<Carrier> make_flow(const DelaunayCech& filtration, int dim, Cut cut) {
  if (dim < 2) return std::make_unique<Flow<2>>(filtration, dim, cut);
  if (dim == 2) return std::make_unique<Flow<3>>(filtration, dim, cut);
  return std::make_unique<Flow<max_vertices>>(filtration, dim, cut);
}

}  // namespace eigenflow
