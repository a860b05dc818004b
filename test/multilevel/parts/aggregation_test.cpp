#include <set>

#include "multilevel/coarsening/couplings.hpp"
#include "multilevel/coarsening/jacobi_prolongator.hpp"
#include "multilevel/coarsening/pairing.hpp"
#include "multilevel/coarsening/rsai_prolongator.hpp"
#include "multilevel/parts/lines.hpp"

namespace Ifpack2RSAI::testing {

using Groups = std::vector<std::vector<int>>;

/// The unknowns of each aggregate.
inline Groups groupsOf(const Aggregates& aggregates, Index count) {
  const Matrix names = stacked(count, 1, [&](Index l, Complex* name) {
    const Index a = aggregates.of(l);
    *name = static_cast<double>(a == noIndex ? -1 : aggregates.numbering.globalOf(a));
  });
  Groups groups(aggregates.count);
  for (int i = 0; i < names.rows(); ++i) {
    if (names(i, 0).real() >= 0) groups.at(static_cast<int>(names(i, 0).real())).push_back(i);
  }
  return groups;
}

/// All n unknowns are in aggregates, of at least that mean size, and each has just one label.
inline void expectGroups(const Groups& groups, std::size_t n, double meanSize,
                         const std::function<int(int)>& labelOf) {
  std::size_t members = 0;
  for (const std::vector<int>& group : groups) {
    std::set<int> labels;
    for (const int i : group) labels.insert(labelOf(i));
    EXPECT_EQ(labels.size(), 1) << ::testing::PrintToString(group);
    members += group.size();
  }
  EXPECT_EQ(members, n);
  EXPECT_GE(static_cast<double>(n), meanSize * static_cast<double>(groups.size()));
}

template <class Scalar>
struct Pairing : ::testing::Test {
  static Groups of(const Matrix& dense, int rounds, const Matrix& fields = {0, 0}) {
    const auto A = squareOf<Scalar>(phases<Scalar>(dense.rows()) * dense);
    const Array<double> constant = filled("ones", A.numbering.size(), 1.0);
    const Couplings graph = couplingsOf(A, {constant, constant}, rolesOf(A, constant),
                                        A.halo.withGhosts(ownPartOf<int>(fields, A.numbering)));
    return groupsOf(pairwiseAggregates(graph, rounds), A.count());
  }

  /// P0 and P, for that product of M and A.
  static std::pair<Matrix, Matrix> prolongators(const Matrix& MA) {
    const auto A = squareOf<Scalar>(MA);
    const Array<double> constant = filled("ones", A.numbering.size(), 1.0);
    const Couplings graph = couplingsOf(A, {constant, constant}, rolesOf(A, constant), {});
    const Aggregates aggregates = pairwiseAggregates(graph, 2);
    const auto P0 = membership<Scalar>(aggregates, A.count(), [](Index) { return Scalar(1); });
    const auto identity = writtenLines<Scalar>(
        "I", A.count(), [](Index) { return 1; },
        [](Index i, LineWriter<Scalar>& row) { row.add(i, Scalar(1)); });
    const auto P =
        rsaiProlongator<Scalar>({identity, A.numbering}, A.rows, constant, graph.role, aggregates);
    return {denseOf(P0, aggregates.numbering), denseOf(P.rows, P.columns)};
  }
};
TYPED_TEST_SUITE(Pairing, Scalars, );

TYPED_TEST(Pairing, FollowsTheStrongCouplingsAcrossTheRanks) {
  expectGroups(this->of(floatingGrid(8, 1, 1e-3), 2), 64, 2.5, [](int i) { return i / 8; });
  expectGroups(this->of(floatingGrid(8, 1e-3, 1), 2), 64, 2.5, [](int i) { return i % 8; });
}

TYPED_TEST(Pairing, NeverMixesFields) {
  const auto field = [](int i, int = 0) { return i % 8 < 3 ? 0 : 1; };
  expectGroups(this->of(floatingGrid(8), 3, {64, 1, field}), 64, 3.5, field);
}

TYPED_TEST(Pairing, LeavesARowWithAPenaltyToTheSmoother) {
  Matrix A = floatingGrid(8);
  A(27, 27) = 1e10;
  expectGroups(this->of(A, 2), 63, 2.5, [](int i) { return i == 27 ? 1 : 0; });
}

TYPED_TEST(Pairing, LeadsToAProlongatorThatIsP0AfterAStepWithM) {
  // So small that no row of P loses half of its own aggregate.
  const Matrix MA = (1.0 / 12) * turned<TypeParam>(heldGrid(8), 16);
  const auto [P0, P] = this->prolongators(MA);
  EXPECT_LT(gap(P, P0 - MA * P0), tolerance<TypeParam>);
}

TYPED_TEST(Pairing, LeadsToAProlongatorThatKeepsMuchOfEachRowsOwnAggregate) {
  const auto [P0, P] = this->prolongators(heldGrid(8));
  const Matrix own = P * P0.transposed();
  for (int i = 0; i < 64; ++i) EXPECT_GT(own(i, i).real(), 0.3);
}

/// The steps of smoothed aggregation, for A and its near-null space B with phases on their rows.
template <class Scalar>
struct Aggregated {
  Aggregated(const Matrix& realA, const Matrix& realB, int blockSize = 1,
             const Matrix& places = {0, 0})
      : A(turned<Scalar>(realA)),
        B(phases<Scalar>(realA.rows()) * realB),
        lines(squareOf<Scalar>(A, blockSize)),
        fine(nodeAggregatesOf(lines, unknowns(blockSize, places))),
        tentative(tentativeOf(lines, fine)),
        groups(groupsOf(fine.aggregates, lines.count())),
        coarseB(denseOf(tentative.coarse.nearNull, tentative.columns.ownCount())) {}

  Unknowns<Scalar> unknowns(int blockSize, const Matrix& places) const {
    Unknowns<Scalar> known;
    known.nearNull = ownPartOf<Wide<Scalar>>(B, lines.numbering);
    known.blockSize = blockSize;
    known.coordinates = ownPartOf<double>(places, lines.numbering, blockSize);
    if (blockSize == 1) return known;
    known.node = filledTable("nodes", lines.count(), 1, 0);
    for (Index l = 0; l < lines.count(); ++l) *known.node[l] = l - l % blockSize;
    return known;
  }

  Matrix prolongator(double damping) const {
    const DistributedRows<Scalar> P = jacobiProlongator(lines, fine, tentative, {damping, 0});
    return denseOf(P.rows, P.columns);
  }

  Matrix A, B;
  SquareMatrix<Scalar> lines;
  NodeAggregates<Scalar> fine;
  Tentative<Scalar> tentative;
  Groups groups;
  Matrix coarseB;
};

template <class Scalar>
struct Aggregation : ::testing::Test {};
TYPED_TEST_SUITE(Aggregation, Scalars, );

TYPED_TEST(Aggregation, FollowsTheStrongCouplingsAcrossTheRanks) {
  using Steps = Aggregated<TypeParam>;
  expectGroups(Steps(floatingGrid(9, 1, 1e-3), ones(81)).groups, 81, 2,
               [](int i) { return i / 9; });
  expectGroups(Steps(floatingGrid(9, 1e-3, 1), ones(81)).groups, 81, 2,
               [](int i) { return i % 9; });
}

TYPED_TEST(Aggregation, SeesThroughThePositiveCouplingsOfFlatBilinearCells) {
  const auto weight = [](int i) { return i % 8 == 0 ? 1.0 : 2.0; };
  const auto stiffness = [&](int i, int j) {
    return i == j ? weight(i) : std::abs(i - j) == 1 ? -1.0 : 0.0;
  };
  const auto mass = [&](int i, int j) { return std::abs(stiffness(i, j)) * (i == j ? 2 : 1) / 6; };
  const Matrix A(81, 81, [&](int i, int j) {
    return 50 * stiffness(i / 9, j / 9) * mass(i % 9, j % 9) +
           mass(i / 9, j / 9) * stiffness(i % 9, j % 9) / 50;
  });
  expectGroups(Aggregated<TypeParam>(A, ones(81)).groups, 81, 2, [](int i) { return i % 9; });
}

TYPED_TEST(Aggregation, JoinsNoNodesThatLieFarApartAndPassesTheCentresDown) {
  const Matrix places(81, 2, [](int i, int d) { return d == 0 ? 20 * (i % 9) : i / 9; });
  const Aggregated<TypeParam> steps(floatingGrid(9), ones(81), 1, places);
  expectGroups(steps.groups, 81, 2, [](int i) { return i % 9; });
  const Matrix members = steps.prolongator(0).pattern().transposed();
  const Matrix centres =
      denseOf(steps.tentative.coarse.coordinates, steps.tentative.columns.ownCount());
  EXPECT_LT(gap(members * members.transposed() * centres, members * places), 1e-12);
}

TYPED_TEST(Aggregation, KeepsTheUnknownsOfANodeTogether) {
  const Groups groups = Aggregated<TypeParam>(floatingTruss(6), trussModes(6), 2).groups;
  expectGroups(groups, 72, 6, [](int) { return 0; });
  EXPECT_GT(groups.size(), 1);
  for (const std::vector<int>& group : groups) {
    for (const int i : group) EXPECT_THAT(group, ::testing::Contains(i ^ 1));
  }
}

TYPED_TEST(Aggregation, FactorsTheNearNullSpaceIntoAnOrthonormalP0AndTheCoarseOne) {
  // Mixing the vectors leaves their span, and gives R complex entries.
  const Matrix mix =
      Matrix(3, 3, [](int i, int j) { return i <= j ? 1 : 0; }) * phases<TypeParam>(3);
  const Aggregated<TypeParam> steps(floatingTruss(6), trussModes(6) * mix, 2);
  const Matrix P0 = steps.prolongator(0);
  const Matrix D = Matrix::diagonal(72, [&](int i) { return steps.A(i, i); });
  EXPECT_EQ(P0.columns(), 3 * steps.groups.size());
  EXPECT_LT(gap(P0.adjoint() * D * P0, Matrix::identity(P0.columns())), tolerance<TypeParam>);
  EXPECT_LT(gap(P0 * steps.coarseB, steps.B), tolerance<TypeParam>);
}

TYPED_TEST(Aggregation, GivesNoCoarseUnknownToAVectorThatDependsOnTheOthers) {
  const Matrix B(64, 3, [](int i, int m) { return m == 0 ? 1 : m == 1 ? -0.3 : std::sin(i); });
  const Aggregated<TypeParam> steps(floatingGrid(8), B);
  const Matrix P0 = steps.prolongator(0);
  EXPECT_EQ(P0.columns(), 2 * steps.groups.size());
  EXPECT_LT(gap(P0 * steps.coarseB, steps.B), tolerance<TypeParam>);
}

TYPED_TEST(Aggregation, SmoothsP0ByAJacobiStepWhereAllCouplingsAreStrong) {
  const Aggregated<TypeParam> steps(floatingGrid(8), ones(64));
  const Matrix P0 = steps.prolongator(0);
  const Matrix step = Matrix::diagonal(64, [&](int i) { return 0.6 / steps.A(i, i); });
  EXPECT_LT(gap(steps.prolongator(0.6), P0 - step * steps.A * P0), tolerance<TypeParam>);
}

TYPED_TEST(Aggregation, SpreadsPAlongNoWeakCouplingAndStillHoldsTheNearNullSpace) {
  const Aggregated<TypeParam> steps(floatingGrid(9, 1e-2, 1), ones(81));
  const Matrix P = steps.prolongator(0.6);
  EXPECT_GT(P.entries(), 81);
  EXPECT_LT(gap(P * steps.coarseB, steps.B), tolerance<TypeParam>);
  for (int c = 0; c < P.columns(); ++c) {
    std::set<int> reached;
    for (int i = 0; i < 81; ++i) {
      if (P(i, c) != 0.0) reached.insert(i % 9);
    }
    EXPECT_EQ(reached.size(), 1);
  }
}

}  // namespace Ifpack2RSAI::testing
