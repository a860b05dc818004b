// Our own factory for Stratimikos.

#include <Ifpack2RSAI_Stratimikos.hpp>
#include <Teuchos_XMLParameterListHelpers.hpp>
#include <Thyra_DefaultIdentityLinearOp.hpp>
#include <Thyra_LinearOpWithSolveFactoryHelpers.hpp>
#include <Thyra_PreconditionerFactoryHelpers.hpp>

#include "support/systems.hpp"

namespace Ifpack2RSAI::testing {
namespace {

using ::testing::Contains;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using Teuchos::ParameterList;
using Factory = Thyra::PreconditionerFactoryBase<double>;
using Prec = Thyra::PreconditionerBase<double>;

constexpr GO side = 40, n = side * side;

RCP<const Thyra::LinearOpBase<double>> wrapped(const RCP<const Tpetra::Operator<double>>& A) {
  return Thyra::createConstLinearOp(A);
}

RCP<const Preconditioner> objectOf(const Prec& prec) {
  return ThyraFactory<double>::objectOf(prec);
}

class OurFactory : public ::testing::Test {
 protected:
  OurFactory() {
    enable(builder);
    list->sublist("Linear Solver Types")
        .sublist("Belos")
        .sublist("VerboseObject")
        .set("Verbosity Level", "none");
  }

  ParameterList& keysOf(const std::string& name) {
    return list->sublist("Preconditioner Types").sublist(name);
  }

  RCP<Factory> factoryOf(const std::string& name) {
    builder.setParameterList(list);
    return builder.createPreconditioningStrategy(name);
  }

  Statistics statisticsOf(const std::string& name) {
    return objectOf(*Thyra::prec(*factoryOf(name), wrapped(A)))->getStatistics();
  }

  Stratimikos::DefaultLinearSolverBuilder builder;
  RCP<ParameterList> list = Teuchos::parameterList();
  RCP<const Map> map = evenMap(n);
  RCP<const Crs> A = matrixOf(grid(side, 4), map), next = matrixOf(grid(side, 4.0001), map);
};

TEST_F(OurFactory, GivesWhatTheClassItselfGivesForEachName) {
  const auto X = rcp(new Vectors(randomVectors(map, 2)));
  Vectors expected(map, 2);
  const auto Y = rcp(new Vectors(map, 2));
  for (const std::string name : factoryNames) {
    keysOf(name).set("epsilon", "0.2");
    const auto prec = Thyra::prec(*factoryOf(name), wrapped(A));
    Thyra::apply(*prec->getUnspecifiedPrecOp(), Thyra::NOTRANS,
                 *Thyra::createConstMultiVector(X.getConst()), Thyra::createMultiVector(Y).ptr());
    const auto M = created(name, A);
    M->setParameters(ParameterList().set("epsilon", 0.2));
    M->compute();
    M->apply(*X, expected);
    EXPECT_EQ(entriesOf(*Y), entriesOf(expected)) << name;
  }
}

TEST_F(OurFactory, MayBeEnabledTwice) {
  enable(builder);
  EXPECT_EQ(statisticsOf("MLRSAI").n, n);
}

TEST_F(OurFactory, TakesItsOwnListOfValidKeysAsUnsetAlsoFromXml) {
  const Statistics plain = statisticsOf("MLRSAI");
  std::ostringstream xml;
  Teuchos::writeParameterListToXmlOStream(*factoryOf("MLRSAI")->getValidParameters(), xml);
  keysOf("MLRSAI") = *Teuchos::getParametersFromXmlString(xml.str());
  const Statistics filledIn = statisticsOf("MLRSAI");
  EXPECT_EQ(filledIn.used.epsilon, plain.used.epsilon);
  EXPECT_EQ(filledIn.nnzM, plain.nnzM);
  EXPECT_THAT(filledIn.structure.given, IsEmpty());
}

TEST_F(OurFactory, KeepsTheObjectOfAPreconditionerThatIsInitialisedAgain) {
  keysOf("MLRSAI").set("mlrsai: reuse", "pattern");
  const auto factory = factoryOf("MLRSAI");
  const auto prec = Thyra::prec(*factory, wrapped(A));
  const auto M = objectOf(*prec);
  EXPECT_GT(M->getStatistics().loops, 0);
  Thyra::initializePrec(*factory, wrapped(next), prec.ptr());
  EXPECT_EQ(objectOf(*prec).get(), M.get());
  EXPECT_EQ(M->getStatistics().loops, 0);
  expectToSolveAsANewOneDoes(*M, next);
}

TEST_F(OurFactory, ReusesInsideASolverThatIsInitialisedAgain) {
  keysOf("MLRSAI").set("mlrsai: reuse", "pattern");
  keysOf("MLRSAI").sublist("VerboseObject").set("Verbosity Level", "high");
  list->set("Linear Solver Type", "Belos").set("Preconditioner Type", "MLRSAI");
  builder.setParameterList(list);
  const auto factory = builder.createLinearSolveStrategy("");
  std::ostringstream said;
  factory->getPreconditionerFactory()->setOverridingOStream(
      Teuchos::fancyOStream(Teuchos::rcpFromRef(said)));
  const auto solver = Thyra::linearOpWithSolve(*factory, wrapped(A));
  said.str("");
  Thyra::initializeOp(*factory, wrapped(next), solver.ptr());
  if (world()->getRank() > 0) return;
  EXPECT_THAT(said.str(), HasSubstr("compute: 2 calls"));
  EXPECT_THAT(said.str(), HasSubstr("loops: 0 "));
}

TEST_F(OurFactory, HandsTheLastObjectOnOnlyOnceNothingHoldsIt) {
  keysOf("MLRSAI").set("mlrsai: reuse", "pattern");
  const auto factory = factoryOf("MLRSAI");
  const auto held = Thyra::prec(*factory, wrapped(A));
  const auto computesOfANewOne = [&] {
    return objectOf(*Thyra::prec(*factory, wrapped(next)))->getNumCompute();
  };
  EXPECT_EQ(computesOfANewOne(), 1);
  EXPECT_EQ(computesOfANewOne(), 2);
  EXPECT_EQ(objectOf(*held)->getMatrix().get(), A.get());
}

TEST_F(OurFactory, HoldsNoMatrixUnlessTheListAsksForReuse) {
  const auto factory = factoryOf("MLRSAI");
  Thyra::prec(*factory, wrapped(A));
  EXPECT_EQ(A.strong_count(), 1);
}

TEST_F(OurFactory, SeesKeysThatComeAndGoBetweenMatrices) {
  const auto factory = factoryOf("MLRSAI");
  const auto prec = Thyra::prec(*factory, wrapped(A));
  const auto given = [&] {
    Thyra::initializePrec(*factory, wrapped(A), prec.ptr());
    return objectOf(*prec)->getStatistics().structure.given;
  };
  keysOf("MLRSAI").sublist("user data").set("Nullspace", rcp(new Vectors(randomVectors(map, 1))));
  EXPECT_THAT(given(), ElementsAre("null space"));
  keysOf("MLRSAI").sublist("user data").remove("Nullspace");
  EXPECT_THAT(given(), IsEmpty());
}

TEST_F(OurFactory, TakesVectorsInEachFormThatMueLuDoes) {
  const auto X = rcp(new Vectors(randomVectors(map, 2)));
  const auto expectToArrive = [&](const auto& hint) {
    keysOf("MLRSAI") = ParameterList().set("Coordinates", hint);
    keysOf("MLRSAI").sublist("user data").set("Nullspace", hint);
    const Statistics::Structure structure = statisticsOf("MLRSAI").structure;
    EXPECT_THAT(structure.given, Contains("coordinates"));
    EXPECT_THAT(structure.given, Contains("null space"));
  };
  expectToArrive(X);
  expectToArrive(Thyra::createMultiVector(X));
  expectToArrive(RCP<const Thyra::LinearOpBase<double>>(Thyra::createMultiVector(X)));
#ifdef HAVE_IFPACK2_XPETRA
  expectToArrive(Xpetra::toXpetra(X));
#endif
}

TEST_F(OurFactory, TakesAGradientInEachFormThatMueLuDoes) {
  // One of another size shows by the refusal that it has arrived.
  const auto D0 = matrixOf(tridiagonal(7, 0, 1, -1), evenMap(7));
  keysOf("MLRSAI").set("D0", wrapped(D0));
  EXPECT_THAT([&] { statisticsOf("MLRSAI"); }, throwsWith("\"D0\" has 7 rows"));
#ifdef HAVE_IFPACK2_XPETRA
  using Node = Map::node_type;
  const RCP<Xpetra::CrsMatrix<double, int, GO, Node>> inner(
      new Xpetra::TpetraCrsMatrix<double, int, GO, Node>(D0));
  const RCP<Xpetra::Matrix<double, int, GO, Node>> outer(
      new Xpetra::CrsMatrixWrap<double, int, GO, Node>(inner));
  keysOf("MLRSAI") = ParameterList().set("D0", outer);
  EXPECT_THAT([&] { statisticsOf("MLRSAI"); }, throwsWith("\"D0\" has 7 rows"));
#endif
}

TEST_F(OurFactory, RefusesABadKeyBeforeItSeesAMatrix) {
  keysOf("MLRSAI").set("mlrsai: reuze", "pattern");
  EXPECT_THAT([&] { factoryOf("MLRSAI"); }, throwsWith("Did you mean \"mlrsai: reuse\""));
}

TEST_F(OurFactory, RefusesTheSublistOfTheRouteThroughIfpack2) {
  keysOf("MLRSAI").sublist("Ifpack2 Settings").set("mlrsai: reuse", "pattern");
  EXPECT_THAT([&] { factoryOf("MLRSAI"); }, throwsWith("directly in its list"));
}

TEST_F(OurFactory, WarnsOfAKeyThatLacksItsPrefix) {
  keysOf("MLRSAI").set("reuse", "pattern");
  const auto factory = factoryOf("MLRSAI");
  std::ostringstream said;
  factory->setOStream(Teuchos::fancyOStream(Teuchos::rcpFromRef(said)));
  Thyra::prec(*factory, wrapped(A));
  EXPECT_EQ(said.str().find("mlrsai: reuse") != std::string::npos, world()->getRank() == 0);
}

TEST_F(OurFactory, RefusesAnOperatorThatIsNoMatrix) {
  const RCP<const Thyra::LinearOpBase<double>> I = Thyra::identity(wrapped(A)->range());
  const auto factory = factoryOf("RSAI");
  EXPECT_FALSE(factory->isCompatible(*Thyra::defaultLinearOpSource(I)));
  EXPECT_THAT([&] { Thyra::prec(*factory, I); }, throwsWith("must be a Tpetra::RowMatrix"));
}

}  // namespace
}  // namespace Ifpack2RSAI::testing
