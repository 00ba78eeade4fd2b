// Arithmetic modulo a prime below 2^31.
#pragma once

#include <algorithm>
#include <vector>

#include "runtime/scalars.hpp"

namespace eigenflow {

using Residue = std::uint32_t;

struct Field {
  Residue prime;

  Residue add(Residue a, Residue b) const { return a + b >= prime ? a + b - prime : a + b; }
  Residue negate(Residue a) const { return a == 0 ? 0 : prime - a; }
  Residue multiply(Residue a, Residue b) const {
    // Nearly every coefficient in a cycle is 1 or -1, and a division is slow.
    if (b == 1) return a;
    if (b == prime - 1) return negate(a);
    return Residue(std::uint64_t{a} * b % prime);
  }
  Residue inverse(Residue a) const {
    if (a == 1 || a == prime - 1) return a;
    Residue result = 1;
    for (Residue power = prime - 2; power > 0; power /= 2, a = multiply(a, a))
      if (power % 2) result = multiply(result, a);
    return result;
  }
  Residue from_integer(std::int32_t value) const {
    if (value == 1 || value == -1) return value > 0 ? 1 : prime - 1;
    const std::int64_t remainder = std::int64_t{value} % prime;
    return Residue(remainder < 0 ? remainder + prime : remainder);
  }
  // The absolute value of the nearest integer to zero that has this residue.
  Residue magnitude(Residue a) const { return std::min(a, prime - a); }
  // The sign of facet `place` in a boundary, applied to a.
  Residue alternate(Residue a, int place) const { return place % 2 ? negate(a) : a; }
};

// Multiplies many residues by one, with no division (after Shoup).
class FixedFactor {
 public:
  FixedFactor(Residue factor, Field field)
      : factor_(factor), prime_(field.prime), scaled_((std::uint64_t{factor} << 32) / prime_) {}
  Residue operator()(Residue a) const {
    const Residue rest = a * factor_ - Residue(a * scaled_ >> 32) * prime_;
    return rest >= prime_ ? rest - prime_ : rest;
  }

 private:
  Residue factor_, prime_;
  std::uint64_t scaled_;
};

struct Term {
  Index index;
  Residue coefficient;
};

inline Residue largest_magnitude(const std::vector<Term>& terms, Field field) {
  Residue largest = 0;
  for (const Term& term : terms) largest = std::max(largest, field.magnitude(term.coefficient));
  return largest;
}

// Sorts the terms from `first` on by index, sums equal indices and drops zeros.
inline void combine(std::vector<Term>& terms, size_t first, Field field) {
  std::ranges::sort(terms.begin() + first, terms.end(), {}, &Term::index);
  size_t kept = first;
  for (size_t i = first; i < terms.size();) {
    Term sum{terms[i].index, 0};
    for (; i < terms.size() && terms[i].index == sum.index; ++i)
      sum.coefficient = field.add(sum.coefficient, terms[i].coefficient);
    if (sum.coefficient != 0) terms[kept++] = sum;
  }
  terms.resize(kept);
}

}  // namespace eigenflow
