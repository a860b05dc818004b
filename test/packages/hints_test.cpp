// Hints on their way through Stratimikos, which checks every key, and through Teko.

#include <Stratimikos_DefaultLinearSolverBuilder.hpp>
#include <Teko_InverseFactory.hpp>
#include <Teko_InverseLibrary.hpp>
#include <Teko_PreconditionerLinearOp.hpp>
#include <Teko_RequestHandler.hpp>
#include <Thyra_PreconditionerFactoryHelpers.hpp>
#include <Thyra_TpetraThyraWrappers.hpp>

#include "../../example/stratimikos_support.hpp"
#include "support/systems.hpp"

namespace Ifpack2RSAI::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::IsEmpty;
using Teuchos::ParameterList;

constexpr GO side = 12, nodes = side * side;

/// Two unknowns at each node of a grid. They are not coupled, so the pattern shows no block size.
struct TwoFields {
  TwoFields() {
    Entries entries;
    for (const auto& [at, value] : grid(side, 4)) {
      for (GO k = 0; k < 2; ++k) entries[{2 * at.first + k, 2 * at.second + k}] = value;
    }
    const RCP<const Map> rows = evenMap(2 * nodes);
    A = Thyra::createConstLinearOp(RCP<const Tpetra::Operator<double>>(matrixOf(entries, rows)));
    coordinates = rcp(new Vectors(randomVectors(evenMap(nodes), 2)));
    nullSpace = rcp(new Vectors(randomVectors(rows, 4)));
    fields = rcp(new Tpetra::Vector<int>(rows));
    for (GO row = rows->getMinGlobalIndex(); row <= rows->getMaxGlobalIndex(); ++row)
      fields->replaceGlobalValue(row, static_cast<int>(row % 2));
  }

  RCP<const Thyra::LinearOpBase<double>> A;
  RCP<Vectors> coordinates;
  RCP<const Vectors> nullSpace;
  RCP<Tpetra::Vector<int>> fields;
};

RCP<Stratimikos::DefaultLinearSolverBuilder> newBuilder() {
  auto builder = rcp(new Stratimikos::DefaultLinearSolverBuilder);
  example::enableIfpack2(*builder);
  return builder;
}

Statistics::Structure structureOf(const RCP<const Thyra::LinearOpBase<double>>& M) {
  using Extraction = Thyra::TpetraOperatorVectorExtraction<double, int, GO, Map::node_type>;
  const auto ours = Teuchos::rcp_dynamic_cast<const PreconditionerBase<Tpetra::RowMatrix<double>>>(
      Extraction::getConstTpetraOperator(M), true);
  return ours->getStatistics().structure;
}

class Hints : public ::testing::Test, protected TwoFields {
 protected:
  Statistics::Structure throughStratimikos(const std::string& name = "MLRSAI") const {
    const auto list = Teuchos::parameterList();
    list->set("Preconditioner Type", "Ifpack2");
    ParameterList& ifpack2 = list->sublist("Preconditioner Types").sublist("Ifpack2");
    ifpack2.set("Prec Type", name);
    if (settings.numParams() > 0) ifpack2.set("Ifpack2 Settings", settings);
    const auto builder = newBuilder();
    builder->setParameterList(list);
    const auto M = Thyra::prec(*builder->createPreconditioningStrategy(""), A);
    return structureOf(M->getUnspecifiedPrecOp());
  }

  ParameterList settings;
};

TEST_F(Hints, ThatStratimikosFillsInMeanUnset) {
  EXPECT_THAT(throughStratimikos().given, IsEmpty());
}

TEST_F(Hints, GiveTheBlockSizeThroughStratimikos) {
  settings.set("number of equations", 2);
  const Statistics::Structure structure = throughStratimikos();
  EXPECT_THAT(structure.given, ElementsAre("block size"));
  EXPECT_EQ(structure.blockSize, 2);
}

TEST_F(Hints, InUserDataGetThroughStratimikos) {
  settings.sublist("user data").set("Coordinates", coordinates).set("BlockNumber", fields);
  const Statistics::Structure structure = throughStratimikos();
  EXPECT_THAT(structure.given, ElementsAre("block size", "coordinates", "fields"));
  // Fields that are not coupled have no rotations.
  EXPECT_EQ(structure.nearNullVectors, 2);
  EXPECT_THAT(structure.unused, ::testing::Contains("coordinates"));
}

TEST_F(Hints, AtTheTopLevelGetThroughStratimikos) {
  settings.set("Coordinates", coordinates).set("Nullspace", nullSpace).set("BlockNumber", fields);
  const Statistics::Structure structure = throughStratimikos();
  EXPECT_THAT(structure.given, ElementsAre("block size", "coordinates", "null space", "fields"));
  EXPECT_EQ(structure.nearNullVectors, 4);
}

TEST_F(Hints, ByTheNamesOfIfpack2GetThroughStratimikos) {
  settings.set("partitioner: coordinates", coordinates).set("partitioner: PDE equations", 2);
  EXPECT_THAT(throughStratimikos().given, ElementsAre("block size", "coordinates"));
}

TEST_F(Hints, DoNoHarmToTheMethodsOfOneLevel) {
  settings.set("number of equations", 2).sublist("user data").set("Coordinates", coordinates);
  EXPECT_TRUE(throughStratimikos("FRSAI").symmetric);
  EXPECT_FALSE(throughStratimikos("RSAI").symmetric);
}

/// The application's side of Teko's "Required Parameters".
class Supplier final : public Teko::RequestCallback<RCP<ParameterList>> {
 public:
  explicit Supplier(const ParameterList& answer) : answer_(answer) {}
  bool handlesRequest(const Teko::RequestMesg&) override { return true; }
  void preRequest(const Teko::RequestMesg&) override {}
  RCP<ParameterList> request(const Teko::RequestMesg&) override {
    return Teuchos::parameterList(answer_);
  }

 private:
  ParameterList answer_;
};

TEST_F(Hints, ThatTekoRequestsOfTheApplicationArrive) {
  ParameterList inverses;
  ParameterList& cycle = inverses.sublist("Cycle");
  cycle.set("Type", "Ifpack2").set("Prec Type", "MLRSAI");
  cycle.sublist("Ifpack2 Settings").set("number of equations", 2);
  cycle.sublist("Required Parameters").set("Coordinates", "none");
  const auto handler = rcp(new Teko::RequestHandler);
  handler->addRequestCallback(rcp(new Supplier(ParameterList().set("Coordinates", coordinates))));
  const auto library = Teko::InverseLibrary::buildFromParameterList(inverses, newBuilder());
  library->setRequestHandler(handler);

  const Teko::LinearOp M = Teko::buildInverse(*library->getInverseFactory("Cycle"), A);
  const Statistics::Structure structure = structureOf(Teko::extractOperatorFromPrecOp(M));
  EXPECT_THAT(structure.given, ElementsAre("block size", "coordinates"));
  EXPECT_EQ(structure.blockSize, 2);
}

}  // namespace
}  // namespace Ifpack2RSAI::testing
