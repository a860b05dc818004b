#pragma once

#include "column/column_loop.hpp"

namespace Ifpack2RSAI {

/// An index with a smaller pivot depends on the others, as where A is only semi-definite.
template <class Scalar>
inline constexpr Real<Scalar> leastPivot = isDouble<Scalar> ? 1e-9 : 1e-4;
/// Rounding cannot take a pivot below this.
template <class Scalar>
inline constexpr Real<Scalar> negativePivot = isDouble<Scalar> ? -1e-5 : -1e-2;

/// One thread's workspace for rows of G, where G A G^H is near I. A is Hermitian, with a unit
/// diagonal, and its "columns" hold its rows.
///
/// Row k is the g with g_k = 1 and g A = 0 on the rest of its pattern J, over its A-norm. It comes
/// from A(J, J) = U^H D U, which each new index extends by a column. Nothing is redone.
template <class Scalar>
class alignas(loopAlignment) FactorLoop {
 public:
  KOKKOS_FUNCTION explicit FactorLoop(Workspace& room)
      : I_(room, room.capacity.rows),
        best_(room, min(room.capacity.dominant, room.capacity.rows)),
        J_(room.take<Member>(room.capacity.pattern)),
        U_(room.take<Scalar>(J_.size() * J_.size() / 2)),
        inverseD_(room.take<Size>(J_.size())),
        g_(room.take<Scalar>(J_.size())),
        y_(room.take<Scalar>(J_.size())),
        z_(room.take<Scalar>(J_.size() + 2)),
        r_(room.take<Scalar>(room.capacity.rows)),
        placeInJ_(room.take<Index>(room.capacity.rows)),
        rowOfEntry_(room.take<Index>(room.capacity.entries)) {}

  /// Builds row k whole. After any shortage the call is simply repeated.
  KOKKOS_FUNCTION Shortage advance(const ColumnTask<Scalar>& task, Index k,
                                   ColumnRecord<Scalar>& record) {
    ColumnRecord<Scalar> row{};
    if (const Shortage shortage = begin(task.A, k, record.initialPattern(task.A, k), row))
      return shortage;
    if (const Shortage shortage = grow(task.A, task.settings, row)) return shortage;
    if (!row.allot(size_ + 1, 0, task.finished, cursor_)) return shortOfStorage;
    const Size norm = std::sqrt(energy_);
    for (Index j = 0; j <= size_; ++j) {
      const Index column = j < size_ ? J_(j).column : own_.column;
      row.index[j] = column;
      row.value[j] = (j < size_ ? g_(j) : Scalar(1)) / (norm * task.A.columnNorm(column));
    }
    row.isFinished = true;
    record = row;
    return noShortage;
  }

 private:
  using Size = Real<Scalar>;

  struct Member {
    Line<Scalar> line;
    Index column;
    Index row;               ///< The same unknown, as the entries of lines number it.
    const Index* positions;  ///< In I, of the entries that add to the residual.
    Index counted;           ///< How many those are.
  };

  /// In place of a position in J: an index that was not chosen yet, and one that was of no use.
  static constexpr Index untried = -1, refused = -2;

  /// Its entries above the diagonal.
  KOKKOS_FUNCTION Scalar* columnOfU(Index j) const {
    return U_.data() + static_cast<Offset>(j) * (j - 1) / 2;
  }

  KOKKOS_FUNCTION Shortage begin(const LocalMatrix<Scalar>& A, Index k, const Line<Scalar>& initial,
                                 ColumnRecord<Scalar>& row) {
    bool held = A.columns.require(A.columnOfRow(k));
    for (Index t = 0; t < initial.length; ++t) held &= A.columns.require(initial.index[t]);
    if (!held) return shortOfLines;

    I_.clear();
    size_ = marked_ = 0;
    entries_ = 0;
    energy_ = 1;
    diagonal_ = A.rows.global(k);
    own_ = {A.columns[A.columnOfRow(k)], A.columnOfRow(k), k, nullptr, 0};
    if (const Shortage shortage = enter(A, own_)) return shortage;
    for (Index t = 0; t < initial.length; ++t) {
      const Index column = initial.index[t];
      if (column == own_.column) continue;
      const Line<Scalar> line = A.columns[column];
      const Index below = countBelow(A, line, A.columns.global(column));
      if (below == line.length) continue;  // It has become empty.
      Index position = 0;
      if (!I_.enter(line.index + below, 1, &position)) return shortOfRows;
      if (const Shortage shortage = add(A, column, position, true, row)) return shortage;
    }
    return noShortage;
  }

  // Each loop adds the c indices at which |g A| is largest.
  KOKKOS_FUNCTION Shortage grow(const LocalMatrix<Scalar>& A, const ColumnSettings& settings,
                                ColumnRecord<Scalar>& row) {
    for (;; ++row.loops) {
      row.residual = updateResidual();
      if (row.residual <= settings.epsilon || row.loops >= settings.lmax || row.indefinite) break;
      const Index room = settings.maxEntries - 1 - size_;
      row.limited = room <= 0;
      if (row.limited) break;

      best_.start(min(settings.c, room), smallestValue<Size>);
      for (Index i = 0; i < I_.size(); ++i) {
        const Size size = magnitude(r_(i));
        if (best_.mayTake(size)) best_.offer(size, A.rows.global(I_[i]), i);
      }
      if (best_.size() == 0) break;
      bool held = true;
      for (Index b = 0; b < best_.size(); ++b)
        held &= A.columns.require(A.columnOfRow(I_[best_[b]]));
      if (!held) return shortOfLines;
      const bool addsToResidual = settings.reportsResidual || row.loops + 1 < settings.lmax;
      for (Index b = 0; b < best_.size(); ++b) {
        if (const Shortage shortage =
                add(A, A.columnOfRow(I_[best_[b]]), best_[b], addsToResidual, row))
          return shortage;
      }
    }
    if (own_.line.length == 0) row.residual = 1;
    row.missed = row.residual > settings.epsilon;
    return noShortage;
  }

  // How many entries of a line, which is in global order, come before that index.
  KOKKOS_FUNCTION static Index countBelow(const LocalMatrix<Scalar>& A, const Line<Scalar>& line,
                                          GlobalIndex bound) {
    Index count = 0, end = line.length;
    while (end - count > 16) {
      const Index middle = (count + end) / 2;
      (A.rows.global(line.index[middle]) < bound ? count : end) = middle;
    }
    while (count < end && A.rows.global(line.index[count]) < bound) ++count;
    return count;
  }

  // A dense line would make every row that takes it as costly as itself, so it proposes nothing.
  KOKKOS_FUNCTION Shortage enter(const LocalMatrix<Scalar>& A, Member& member) {
    const bool isPassedOver = member.line.length > A.denseLength && &member != &own_;
    member.counted = isPassedOver ? 0 : countBelow(A, member.line, diagonal_);
    if (entries_ + member.counted > rowOfEntry_.size()) return shortOfEntries;
    Index* const positions = rowOfEntry_.data() + entries_;
    entries_ += member.counted;
    member.positions = positions;
    if (!I_.enter(member.line.index, member.counted, positions)) return shortOfRows;
    for (const Index rows = I_.size(); marked_ < rows; ++marked_) placeInJ_(marked_) = untried;
    return noShortage;
  }

  // Solves for g, and forms g A left of the diagonal. Returns its norm, for a g of unit A-norm.
  KOKKOS_FUNCTION Size updateResidual() {
    Scalar *const r = r_.data(), *const g = g_.data();
    const Index rows = I_.size();
    for (Index i = 0; i < rows; ++i) r[i] = i < own_.counted ? own_.line.value[i] : Scalar(0);
    for (Index j = 0; j < size_; ++j) g[j] = -y_(j) * inverseD_(j);
    for (Index j = size_ - 1; j >= 0; --j) {
      const Scalar weight = g[j];
      const Scalar* const u = columnOfU(j);
      for (Index t = 0; t < j; ++t) g[t] -= weight * conjugate(u[t]);
      const Member a = J_(j);
      for (Index t = 0; t < a.counted; ++t) r[a.positions[t]] += weight * a.line.value[t];
    }
    Size squares = 0;
    for (Index i = 0; i < rows; ++i) {
      r[i] *= static_cast<Size>(placeInJ_(i) == untried);
      squares += squared(r[i]);
    }
    return std::sqrt(squares / energy_);
  }

  // The entry of a's line at b, from the shorter of the two lines.
  KOKKOS_FUNCTION static Scalar entryOf(const Member& a, const Member& b) {
    const bool isMirrored = b.line.length < a.line.length;
    const Line<Scalar>& line = isMirrored ? b.line : a.line;
    const Index wanted = isMirrored ? a.row : b.row;
    Index place = 0;
    for (Index t = 0; t < line.length; ++t) place += line.index[t] == wanted ? t + 1 : 0;
    if (place == 0) return Scalar(0);
    return isMirrored ? conjugate(line.value[place - 1]) : line.value[place - 1];
  }

  // Extends the factor by the index at that position in I, unless A(J, J) would then be singular or
  // indefinite.
  KOKKOS_FUNCTION Shortage add(const LocalMatrix<Scalar>& A, Index column, Index position,
                               bool addsToResidual, ColumnRecord<Scalar>& row) {
    const Index m = size_;
    if (static_cast<Offset>(m) == J_.size()) return shortOfPattern;
    Member& member = J_(m) = {A.columns[column], column, I_[position], nullptr, 0};
    if (const Shortage shortage = addsToResidual ? enter(A, member) : noShortage) return shortage;
    placeInJ_(position) = refused;

    // z is the new row of A(J, J). The entries outside J land in the two places before it.
    Scalar *const z = z_.data() - refused, *const u = columnOfU(m);
    for (Index j = 0; j < m; ++j) z[j] = member.counted == 0 ? entryOf(member, J_(j)) : Scalar(0);
    for (Index t = 0; t < member.counted; ++t)
      z[placeInJ_(member.positions[t])] = member.line.value[t];

    Size pivot = 1;
    Scalar ym = position < own_.counted ? own_.line.value[position] : Scalar(0);
    for (Index j = 0; j < m; ++j) {
      const Scalar* const above = columnOfU(j);
      Scalar zj = z[j];
      for (Index t = 0; t < j; ++t) zj -= z[t] * above[t];
      z[j] = zj;
      u[j] = conjugate(zj) * inverseD_(j);
      pivot -= realPart(zj * u[j]);
      ym -= y_(j) * u[j];
    }
    row.effort.multiplyAdds += static_cast<float>((m + 2) * (m + 1)) / 2;
    row.indefinite |= !(pivot >= negativePivot<Scalar>);
    if (!(pivot > leastPivot<Scalar>)) return noShortage;
    inverseD_(m) = 1 / pivot;
    const Size energy = energy_ - squared(ym) * inverseD_(m);
    row.indefinite |= !(energy >= negativePivot<Scalar>);
    if (!(energy > leastPivot<Scalar>)) return noShortage;
    y_(m) = ym;
    energy_ = energy;
    placeInJ_(position) = size_++;
    return noShortage;
  }

  IndexTable I_;  ///< The unknowns before k on which g A may not be zero.
  BestFew<Size> best_;
  Span<Member> J_;  ///< Without k.
  Span<Scalar> U_;
  Span<Size> inverseD_;
  Span<Scalar> g_;
  Span<Scalar> y_;  ///< A(k, J) U^-1.
  Span<Scalar> z_;
  Span<Scalar> r_;
  Span<Index> placeInJ_;  ///< For each position in I.
  Span<Index> rowOfEntry_;
  Member own_{};
  GlobalIndex diagonal_ = 0;
  Index size_ = 0, marked_ = 0;
  Offset entries_ = 0;
  Size energy_ = 1;  ///< g A g^H.
  Arena::Cursor cursor_;
};

}  // namespace Ifpack2RSAI
