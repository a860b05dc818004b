#pragma once

#include "multilevel/coarsening/node_couplings.hpp"

namespace Ifpack2RSAI {

/// The inverse of R on each aggregate and ghost, where B = Q R is a Cholesky QR of the near-null
/// space.
template <class Scalar>
struct InverseFactors {
  /// Adds the entries of b R^-1 on that aggregate to a row.
  KOKKOS_FUNCTION void expand(Index aggregate, const Wide<Scalar>* b,
                              LineWriter<Scalar>& row) const {
    const Wide<Scalar>* column = columns[aggregate];
    for (Index c = first(aggregate), end = c + rank(aggregate); c < end; ++c, column += vectors) {
      Wide<Scalar> sum = b[0] * column[0];
      for (Index m = 1; m < vectors; ++m) sum += b[m] * column[m];
      row.add(c, Scalar(sum));
    }
  }

  Index vectors;
  Array<Index> rank;   ///< How many coarse unknowns the aggregate has,
  Array<Index> first;  ///< and the first of them.
  Table<Wide<Scalar>> columns;
};

/// The tentative prolongator P0 is Q, and is never formed: its row for unknown i is B_i R^-1.
template <class Scalar>
struct Tentative {
  InverseFactors<Scalar> inverseR;
  Numbering columns;
  std::int64_t count;       ///< Of the coarse unknowns on all ranks.
  Unknowns<Scalar> coarse;  ///< Their near-null space is R.
};

/// Overwrites the k x k Gram matrix, by rows, with the rows of its Cholesky factor R. A vector that
/// depends on those before it gets no row. Writes the columns of R^-1, and returns the rank.
template <class Value>
KOKKOS_FUNCTION Index factorGram(Value* R, Value* inverse, Index k) {
  Index rank = 0;
  for (Index m = 0; m < k; ++m) {
    Value *const row = R + rank * k, *const column = inverse + rank * k;
    const double whole = realPart(R[m * k + m]);
    for (Index t = 0; t < k; ++t) {
      row[t] = R[m * k + t];
      column[t] = t == m ? 1 : 0;
    }
    for (Index r = 0; r < rank; ++r) {
      const Value above = R[r * k + m];
      for (Index t = m; t < k; ++t) row[t] -= conjugate(above) * R[r * k + t];
      for (Index t = 0; t < m; ++t) column[t] -= above * inverse[r * k + t];
    }
    if (!(realPart(row[m]) > coarsening::leastPivot * whole)) continue;
    const double scale = 1 / std::sqrt(realPart(row[m]));
    for (Index t = 0; t < k; ++t) {
      row[t] = t < m ? Value(0) : row[t] * scale;
      column[t] *= scale;
    }
    ++rank;
  }
  return rank;
}

/// Q is orthonormal in the weights of the diagonal, so the coarse matrix has entries near 1.
/// Collective.
template <class Scalar>
Tentative<Scalar> tentativeOf(const SquareMatrix<Scalar>& A, const NodeAggregates<Scalar>& fine) {
  using Value = Wide<Scalar>;
  const Unknowns<Scalar>& known = fine.unknowns;
  const Numbering& aggregates = fine.aggregates.numbering;
  const Array<Scalar>& diagonal = A.diagonal;
  const Index k = known.nearNull.width, dimensions = known.coordinates.width,
              own = aggregates.ownCount(), size = aggregates.size();

  const auto gram = filledTable("tentative::gram", size, k * k, Value(0));
  // The members, the sum of their fields, and those of their coordinates.
  const auto sums = filledTable("tentative::sums", size, 2 + dimensions, 0.0);
  const Lines<char> members = membersOf(fine.aggregates.of, A.count(), size);
  forEach(
      "tentative::gram", size, KOKKOS_LAMBDA(Index a) {
        for (Offset e = members.start(a); e < members.start(a + 1); ++e) {
          const Index i = members.index(e);
          const Value* const b = known.nearNull[i];
          for (Index r = 0; r < k; ++r) {
            const Value weighted = conjugate(b[r]) * static_cast<double>(magnitude(diagonal(i)));
            for (Index c = r; c < k; ++c) gram[a][r * k + c] += weighted * b[c];
          }
          sums[a][0] += 1;
          sums[a][1] += known.field.width > 0 ? *known.field[i] : 0;
          for (Index d = 0; d < dimensions; ++d) sums[a][2 + d] += known.coordinates[i][d];
        }
      });
  const Halo halo(aggregates);
  halo.addToOwners(gram.values, gram.width);
  halo.addToOwners(sums.values, sums.width);

  const InverseFactors<Scalar> inverseR{k, allocate<Index>("tentative::rank", size),
                                        allocate<Index>("tentative::first", size),
                                        filledTable("tentative::inverse", size, k * k, Value(0))};
  const Offsets offsets = offsetsOf(
      "tentative::QR", own, KOKKOS_LAMBDA(Index a) {
        return inverseR.rank(a) = factorGram(gram[a], inverseR.columns[a], k);
      });
  const auto count = static_cast<Index>(offsets.total);
  const std::vector<GlobalIndex> starts = startsOfRanks(A.comm(), count);
  const GlobalIndex firstOfRank = starts[A.comm().getRank()];
  Unknowns<Scalar> coarse;
  coarse.nearNull = filledTable("nearNull", count, k, Value(0));
  coarse.blockSize = known.blockSize;
  coarse.node = filledTable("nodes", count, k > 1 ? 1 : 0, 0);
  coarse.field = filledTable("fields", count, known.field.width, 0);
  coarse.coordinates = filledTable("coordinates", count, dimensions, 0.0);
  coarse.isGuessed = known.isGuessed;
  const auto firstGlobal = allocate<GlobalIndex>("tentative::firstGlobal", size);
  forEach(
      "tentative::coarse", own, KOKKOS_LAMBDA(Index a) {
        const Index first = inverseR.first(a) = static_cast<Index>(offsets.start(a));
        firstGlobal(a) = firstOfRank + first;
        for (Index c = first; c < first + inverseR.rank(a); ++c) {
          for (Index m = 0; m < k; ++m) coarse.nearNull[c][m] = gram[a][(c - first) * k + m];
          if (k > 1) *coarse.node[c] = first;
          if (known.field.width > 0) *coarse.field[c] = static_cast<int>(sums[a][1] / sums[a][0]);
          for (Index d = 0; d < dimensions; ++d)
            coarse.coordinates[c][d] = sums[a][2 + d] / sums[a][0];
        }
      });
  halo.update(inverseR.rank);
  halo.update(firstGlobal);
  halo.update(inverseR.columns.values, k * k);

  Numbering columns(std::make_shared<Contiguous>(A.comm(), starts));
  const std::vector<Index> ranks = gathered(inverseR.rank, halo.ghostsOnDevice);
  const std::vector<GlobalIndex> globals = gathered(firstGlobal, halo.ghostsOnDevice);
  std::vector<Index> firsts;
  for (Offset g = 0; g < ranks.size(); ++g) {
    firsts.push_back(columns.size());
    for (Index c = 0; c < ranks[g]; ++c)
      columns.enter({globals[g] + c, aggregates.addressOf(halo.ghosts[g]).owner});
  }
  scatter(firsts, inverseR.first, halo.ghostsOnDevice);
  return {inverseR, std::move(columns), starts.back(), coarse};
}

}  // namespace Ifpack2RSAI
