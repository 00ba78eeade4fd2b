// The insertion of one point into a Delaunay triangulation, within a territory.
//
// Threads whose territories share no vertex may insert at the same time, with no lock. A thread
// removes only cells that lie wholly in its territory, and writes only to those and their
// neighbours, which have most of their vertices there. It crosses only facets that touch its
// territory, so whatever it reads is its own or stays as it is.
#pragma once

#include "geometry/mesh.hpp"

namespace eigenflow {

// The vertices from `begin` to `begin + count`. They are near each other, as all are in spatial
// order.
struct Territory {
  Index begin = 0, count = none;
  bool has(Index vertex) const { return vertex - begin < count; }
  bool is_all() const { return count == none; }
};

template <int D>
class BowyerWatson {
 public:
  explicit BowyerWatson(Mesh<D>& mesh, Territory territory = {})
      : mesh_(mesh), territory_(territory) {}

  // The next walk starts from this cell, if it is still there. It must touch the territory.
  bool start_from(Index cell) {
    if (cell == none || (owns(cell) && mesh_.state[cell] == State::removed)) return false;
    latest_ = cell;
    return true;
  }

  // A cell that holds the vertex, or `none` if the way there leaves the territory. Quick when the
  // vertex is near the one before it.
  Index locate(Index vertex) {
    const Index cell = latest_ == none ? none : walk_to(mesh_.points[vertex]);
    if (cell != none) latest_ = cell;
    return cell;
  }

  // False, with nothing changed, if that takes a cell outside the territory or more room.
  bool insert(Index vertex, Index cell) {
    checkpoint();
    if (!owns(cell)) return false;
    if (dig_cavity(cell, mesh_.points[vertex]) &&
        mesh_.provide(spare, walls_.size(), territory_.is_all())) {
      fill_cavity(vertex);
      return true;
    }
    for (Index dug : cavity_) {
      mesh_.state[dug] = State::untested;
      for (Index facet : mesh_.cells[dug].across)
        if (facet != none) mesh_.state[facet / slots] = State::untested;
    }
    return false;
  }

  std::vector<Index> spare;  // removed cells, to be used again

 private:
  static constexpr Index slots = Mesh<D>::slots;
  using Cell = Mesh<D>::Cell;
  using State = Mesh<D>::State;

  int own_corners(Index cell) const {
    int count = 0;
    for (Index vertex : mesh_.cells[cell].vertices) count += territory_.has(vertex);
    return count;
  }
  bool owns(Index cell) const { return territory_.is_all() || own_corners(cell) == D + 1; }

  Corners<D> corners(Index cell) const {
    Corners<D> result;
    for (int i = 0; i <= D; ++i) result[i] = &mesh_.points[mesh_.cells[cell].vertices[i]];
    return result;
  }

  Index new_cell() {
    const Index cell = spare.back();
    spare.pop_back();
    mesh_.state[cell] = State::untested;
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
      if (!territory_.is_all() &&
          own_corners(cell) == int(territory_.has(mesh_.cells[cell].vertices[exit])))
        return none;
      const Index facet = mesh_.cells[cell].across[exit];
      cell = facet / slots;
      entered = int(facet % slots);
    }
  }

  bool dig_cavity(Index first, const Located<D>& point) {
    cavity_.assign(1, first);
    walls_.clear();
    mesh_.state[first] = State::removed;
    for (size_t next = 0; next < cavity_.size(); ++next) {
      const Index cell = cavity_[next];
      for (Index i = 0; i <= D; ++i) {
        if (const Index facet = mesh_.cells[cell].across[i]; facet != none) {
          State& state = mesh_.state[facet / slots];
          if (state == State::untested) {
            const bool inside = in_circumsphere<D>(corners(facet / slots), point);
            if (inside && !owns(facet / slots)) return false;
            state = inside ? State::removed : State::kept;
            if (inside) cavity_.push_back(facet / slots);
          }
          if (state == State::removed) continue;
        }
        walls_.push_back(cell * slots + i);
      }
    }
    return true;
  }

  // Joins the vertex to each wall. The removed cell's facet then points to its replacement.
  void fill_cavity(Index vertex) {
    for (Index wall : walls_) {
      const Index place = wall % slots, created = latest_ = new_cell();
      Cell &old = mesh_.cells[wall / slots], &cell = mesh_.cells[created];
      cell.vertices = old.vertices;
      cell.vertices[place] = vertex;
      cell.across.fill(none);
      const Index outer = cell.across[place] = old.across[place];
      old.across[place] = created * slots + place;
      if (outer == none) continue;
      mesh_.cells[outer / slots].across[outer % slots] = old.across[place];
      mesh_.state[outer / slots] = State::untested;
    }
    for (Index wall : walls_) {
      const Index place = wall % slots, created = mesh_.cells[wall / slots].across[place] / slots;
      for (Index i = 0; i <= D; ++i) {
        if (i == place || mesh_.cells[created].across[i] != none) continue;
        const Index twin = turn_around_ridge(wall / slots, i, place);
        mesh_.cells[created].across[i] = twin;
        mesh_.cells[twin / slots].across[twin % slots] = created * slots + i;
      }
    }
    spare.insert(spare.end(), cavity_.begin(), cavity_.end());
  }

  // Turns through the cavity around the ridge that lacks the two given places, to the other new
  // cell on that ridge. Returns that cell's facet between the ridge and the new vertex.
  Index turn_around_ridge(Index cell, Index leave, Index other) const {
    for (;;) {
      const Index facet = mesh_.cells[cell].across[leave], next = facet / slots;
      if (mesh_.state[next] != State::removed) return next * slots + other;
      const Index shared = mesh_.cells[cell].vertices[other];
      leave = 0;
      for (Index i = 1; i <= D; ++i) leave += i * (mesh_.cells[next].vertices[i] == shared);
      other = facet % slots;
      cell = next;
    }
  }

  Mesh<D>& mesh_;
  Territory territory_;
  std::vector<Index> cavity_, walls_;
  Index latest_ = none;
};

}  // namespace eigenflow
