#include "topology/flow.hpp"

#include <boost/unordered/unordered_flat_map.hpp>
#include <queue>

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

// Simplices arrive in spatial order, so old entries of a memo are seldom asked for again.
constexpr size_t most_entries = 1 << 18, most_terms = 1 << 23;

// `Room` is the most vertices that its simplices have. Short keys keep the tables in the cache.
template <int Room>
class Flow final : public Carrier {
 public:
  Flow(const Filtration& filtration, std::unique_ptr<Gradient> gradient, int dim, Cut cut)
      : filtration_(filtration), gradient_(std::move(gradient)), dim_(dim), cut_(cut) {}

  bool carry(const Simplex& simplex, std::vector<IntegerTerm>& chain) override {
    if (memo_.size() > most_entries || terms_.size() > most_terms) memo_.clear(), terms_.clear();
    append(simplex, 1, chain);
    return true;
  }

  bool add_to_sum(const Simplex& simplex, Residue factor, Field field,
                  std::vector<Term>& sum) override {
    if (const Index index = filtration_.complex->find(simplex); index != none) {
      if (is_wanted(index)) sum.push_back({index, factor});
    } else if (const double radius = filtration_.radius_of(simplex); !is_below_cut(radius)) {
      const auto [entry, is_new] = factors_.try_emplace(key_of(simplex), 0);
      entry->second = field.add(entry->second, factor);
      if (is_new) waiting_.push({radius, entry->first});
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
  using Key = std::array<Site, Room>;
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
  bool is_below_cut(double radius) const { return radius < cut_.level - cut_.tolerance; }

  template <class Visit>
  void step(const Simplex& simplex, Visit visit) {
    const std::optional<Site> apex = gradient_->psi(simplex);
    if (!apex) throw std::logic_error("the flow and the triangulation disagree");
    for (int i = 0; i < simplex.size && !simplex.contains(*apex); ++i) {
      Simplex next = simplex;
      next.sites[i] = *apex;
      const int parity = next.normalise();
      visit(next, parity);
    }
  }

  void append(const Simplex& simplex, int sign, std::vector<IntegerTerm>& chain) {
    if (cut_.level > 0 && is_below_cut(filtration_.radius_of(simplex))) return;
    if (const Index index = filtration_.complex->find(simplex); index != none) {
      if (is_wanted(index)) chain.push_back({index, sign});
      return;
    }
    const size_t first = chain.size();
    if (const auto known = memo_.find(key_of(simplex)); known != memo_.end()) {
      const auto [begin, end] = known->second;
      chain.insert(chain.end(), terms_.begin() + begin, terms_.begin() + end);
    } else {
      step(simplex, [&](const Simplex& next, int parity) { append(next, parity, chain); });
      combine_from(chain, first);
      const auto begin = Index(terms_.size());
      terms_.insert(terms_.end(), chain.begin() + first, chain.end());
      memo_.try_emplace(key_of(simplex), begin, checked_index(terms_.size()));
    }
    for (size_t i = first; i < chain.size(); ++i) chain[i].coefficient *= sign;
  }

  const Filtration& filtration_;
  std::unique_ptr<Gradient> gradient_;
  int dim_;
  Cut cut_;
  boost::unordered_flat_map<Key, std::pair<Index, Index>, Hash> memo_;  // ranges of `terms_`
  std::vector<IntegerTerm> terms_;
  // The part of a sum that has yet to flow, and its simplices by radius.
  boost::unordered_flat_map<Key, Residue, Hash> factors_;
  std::priority_queue<std::pair<double, Key>> waiting_;
};

}  // namespace

std::unique_ptr<Carrier> make_flow(const Filtration& filtration, std::unique_ptr<Gradient> gradient,
                                   int dim, Cut cut) {
  if (dim < 2) return std::make_unique<Flow<2>>(filtration, std::move(gradient), dim, cut);
  if (dim == 2) return std::make_unique<Flow<3>>(filtration, std::move(gradient), dim, cut);
  return std::make_unique<Flow<max_vertices>>(filtration, std::move(gradient), dim, cut);
}

}  // namespace eigenflow
