// An incremental Delaunay triangulation inside a simplex that holds all points.
#pragma once

#include <numeric>
#include <vector>

#include "geometry/predicates.hpp"
#include "runtime/pages.hpp"
#include "runtime/parallel.hpp"

namespace eigenflow {

template <int D>
class BowyerWatson {
 public:
  // The last D + 1 points are the positively oriented simplex around the others.
  BowyerWatson(const std::vector<Located<D>>& points, size_t max_cells)
      : points_(points), max_cells_(std::min<size_t>(max_cells, none / slots - 1)) {
    constexpr size_t usual_cells_per_point[] = {0, 1, 2, 7, 32, 32, 32};
    reserve_large(cells_, std::min(max_cells_, points.size() * usual_cells_per_point[D] + 64));
    Cell& first = cells_[new_cell()];
    std::iota(first.vertices.begin(), first.vertices.end(), Index(points.size() - D - 1));
    first.across.fill(none);
  }

  // Quick when the point is near the one inserted before it.
  void insert(Index vertex) {
    checkpoint();
    dig_cavity(walk_to(points_[vertex]), points_[vertex]);
    fill_cavity(vertex);
  }

  // The vertices of all cells, D + 1 at a time.
  std::vector<Index> cells() const {
    std::vector<Index> flat;
    reserve_large(flat, (cells_.size() - spare_.size()) * (D + 1));
    for (size_t cell = 0; cell < cells_.size(); ++cell)
      if (state_[cell] != State::removed)
        flat.insert(flat.end(), cells_[cell].vertices.begin(), cells_[cell].vertices.end());
    return flat;
  }

 private:
  // A facet is named by its cell times `slots` plus the place of the opposite vertex.
  static constexpr Index slots = 8;
  struct Cell {
    std::array<Index, D + 1> vertices;
    std::array<Index, D + 1> across;
  };
  enum class State : std::uint8_t { untested, kept, removed };

  Corners<D> corners(Index cell) const {
    Corners<D> result;
    for (int i = 0; i <= D; ++i) result[i] = &points_[cells_[cell].vertices[i]];
    return result;
  }

  Index new_cell() {
    if (spare_.empty()) {
      if (cells_.size() >= max_cells_) throw TooLarge("the triangulation has too many cells");
      cells_.emplace_back();
      state_.push_back(State::untested);
      return Index(cells_.size() - 1);
    }
    const Index cell = spare_.back();
    spare_.pop_back();
    state_[cell] = State::untested;
    return cell;
  }

  // In a Delaunay triangulation, crossing any facet that hides the point never leads in a circle.
  Index walk_to(const Located<D>& point) const {
    Index cell = latest_;
    for (int entered = -1;;) {
      const Corners<D> at = corners(cell);
      int exit = 0;
      while (exit <= D && (exit == entered || orientation_with<D>(at, exit, point) >= 0)) ++exit;
      if (exit > D) return cell;
      const Index facet = cells_[cell].across[exit];
      cell = facet / slots;
      entered = int(facet % slots);
    }
  }

  void dig_cavity(Index first, const Located<D>& point) {
    cavity_.assign(1, first);
    walls_.clear();
    state_[first] = State::removed;
    for (size_t next = 0; next < cavity_.size(); ++next) {
      const Index cell = cavity_[next];
      for (Index i = 0; i <= D; ++i) {
        if (const Index facet = cells_[cell].across[i]; facet != none) {
          State& state = state_[facet / slots];
          if (state == State::untested) {
            const bool inside = in_circumsphere<D>(corners(facet / slots), point);
            state = inside ? State::removed : State::kept;
            if (inside) cavity_.push_back(facet / slots);
          }
          if (state == State::removed) continue;
        }
        walls_.push_back(cell * slots + i);
      }
    }
  }

  // Joins the vertex to each wall. The removed cell's facet then points to its replacement.
  void fill_cavity(Index vertex) {
    for (Index wall : walls_) {
      const Index place = wall % slots, created = latest_ = new_cell();
      Cell &old = cells_[wall / slots], &cell = cells_[created];
      cell.vertices = old.vertices;
      cell.vertices[place] = vertex;
      cell.across.fill(none);
      const Index outer = cell.across[place] = old.across[place];
      old.across[place] = created * slots + place;
      if (outer == none) continue;
      cells_[outer / slots].across[outer % slots] = old.across[place];
      state_[outer / slots] = State::untested;
    }
    for (Index wall : walls_) {
      const Index place = wall % slots, created = cells_[wall / slots].across[place] / slots;
      for (Index i = 0; i <= D; ++i) {
        if (i == place || cells_[created].across[i] != none) continue;
        const Index twin = turn_around_ridge(wall / slots, i, place);
        cells_[created].across[i] = twin;
        cells_[twin / slots].across[twin % slots] = created * slots + i;
      }
    }
    spare_.insert(spare_.end(), cavity_.begin(), cavity_.end());
  }

  // Turns through the cavity around the ridge that lacks the two given places, to the other new
  // cell on that ridge. Returns that cell's facet between the ridge and the new vertex.
  Index turn_around_ridge(Index cell, Index leave, Index other) const {
    for (;;) {
      const Index facet = cells_[cell].across[leave], next = facet / slots;
      if (state_[next] != State::removed) return next * slots + other;
      const Index shared = cells_[cell].vertices[other];
      leave = 0;
      for (Index i = 1; i <= D; ++i) leave += i * (cells_[next].vertices[i] == shared);
      other = facet % slots;
      cell = next;
    }
  }

  const std::vector<Located<D>>& points_;
  size_t max_cells_;
  std::vector<Cell> cells_;
  std::vector<State> state_;
  std::vector<Index> cavity_, walls_, spare_;
  Index latest_ = 0;
};

}  // namespace eigenflow
