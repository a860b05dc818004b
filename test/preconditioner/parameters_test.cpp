#include <fstream>

#include "support/systems.hpp"

namespace Ifpack2RSAI::testing {

struct Parameters : ::testing::Test {
  static constexpr GO n = 30;
  RCP<Crs> A = matrixOf(randomEntries(n, 4), evenMap(n));
  Rsai M{A};

  template <class Value>
  void set(const std::string& key, const Value& value) {
    M.setParameters(Teuchos::ParameterList().set(key, value));
  }

  Entries inverse() {
    M.compute();
    return entriesOf(M);
  }
};

TEST_F(Parameters, NumbersMayComeInAnyTypeAndUnderBareKeys) {
  const Entries expected = entriesOf(*computed(A, {{"lmax", "1"}}));
  EXPECT_NE(inverse(), expected);
  const auto check = [&](const char* key, const auto& one) {
    set("lmax", 7);
    set(key, one);
    EXPECT_EQ(inverse(), expected) << key;
  };
  check("rsai: lmax", 1);
  check("rsai: lmax", 1L);
  check("RSAI: Lmax", 1LL);
  check("lmax", 1.0F);
  check("LMAX", 1.0);
  check("lmax", std::string("1"));
}

TEST_F(Parameters, WordsIgnoreLetterCase) {
  set("Drop Rule", "NONE");
  EXPECT_EQ(inverse(), entriesOf(*computed(A, {{"drop rule", "none"}})));
}

TEST_F(Parameters, TwoSpellingsMustAgree) {
  Teuchos::ParameterList list;
  list.set("epsilon", 0.25).set("rsai: epsilon", "0.25");
  M.setParameters(list);
  list.set("epsilon", 0.5);
  EXPECT_THAT([&] { M.setParameters(list); }, throwsWith("\"epsilon\"", "\"rsai: epsilon\""));
}

TEST_F(Parameters, AnUnknownKeyOfOursSuggestsTheNearest) {
  EXPECT_THAT([&] { set("rsai: epsilno", 0.1); }, throwsWith("epsilno", "\"rsai: epsilon\""));
}

TEST_F(Parameters, AKeyThatOnlyOurOtherMethodsHaveIsSaidNotToApply) {
  EXPECT_THAT([&] { computed(A, {{"c", "2"}}, "PSAI"); }, throwsWith("PSAI: c", "does not apply"));
  EXPECT_THAT(
      [&] {
        computed(A, {{"drop rule", "none"}}, "SPAI");
      },
      throwsWith("SPAI: drop rule", "does not apply"));
}

TEST_F(Parameters, OtherPreconditionersKeysAreIgnored) {
  set("fact: ilut level-of-fill", 2.0);
  set("spai: lmax", 0);
  EXPECT_EQ(inverse(), entriesOf(*computed(A)));
}

TEST_F(Parameters, ASwitchMayBeABoolAsYamlGivesIt) {
  set("rsai: filter", false);
  set("rsai: rescue", false);
  EXPECT_EQ(inverse(), entriesOf(*computed(A, {{"filter", "off"}, {"rescue", "off"}})));
  set("rsai: filter", true);
  EXPECT_EQ(inverse(), entriesOf(*computed(A, {{"rescue", "off"}})));
  EXPECT_THAT([&] { set("rsai: side", true); }, throwsWith("right, left"));
}

TEST_F(Parameters, AMisspeltBareKeyIsReportedAndAForeignOneIsNot) {
  using ::testing::HasSubstr;
  for (const char* key : {"epsilom", "rsia: lmax", "scaling", "fact: drop tolerance", "p"})
    set(key, 0.1);
  M.compute();
  EXPECT_THAT(M.getStatistics().suspectKeys,
              ::testing::ElementsAre(AllOf(HasSubstr("epsilom"), HasSubstr("rsai: epsilon")),
                                     HasSubstr("rsia: lmax"), HasSubstr("rsai: scaling")));
  std::ostringstream text;
  M.describe(*Teuchos::fancyOStream(Teuchos::rcpFromRef(text)), Teuchos::VERB_LOW);
  EXPECT_EQ(text.str().find("epsilom") != std::string::npos, world()->getRank() == 0);
}

TEST_F(Parameters, ABadValueIsNamedWithItsRangeAndChangesNothing) {
  const auto list = listOf({{"lmax", "0"}, {"epsilon", "-2"}});
  EXPECT_THAT([&] { M.setParameters(list); }, throwsWith("epsilon", "-2", "from 0 to 1"));
  EXPECT_THAT([&] { set("rsai: c", 2.5); }, throwsWith("rsai: c", "2.5", "whole number"));
  EXPECT_THAT([&] { set("rsai: epsilon", NAN); }, throwsWith("rsai: epsilon"));
  EXPECT_THAT([&] { set("rsai: side", "up"); }, throwsWith("up", "right, left"));
  EXPECT_EQ(inverse(), entriesOf(*computed(A)));
}

TEST_F(Parameters, RanksThatDisagreeAreAllTold) {
  if (world()->getSize() == 1) GTEST_SKIP() << "one rank cannot disagree";
  set("rsai: lmax", world()->getRank());
  EXPECT_THAT([&] { M.compute(); }, throwsWith("different parameters"));
}

TEST_F(Parameters, TheValidOnesAreTheDefaults) {
  set("rsai: lmax", 0);
  M.setParameters(*M.getValidParameters());
  EXPECT_EQ(inverse(), entriesOf(*computed(A)));
}

TEST_F(Parameters, TheManualListsEachValidOneWithItsDefault) {
  std::map<std::string, std::string> listed, valid;
  std::ifstream manual(PARAMETERS_PAGE);
  // The program may have been carried to the machine with the GPU, and run in a checkout there.
  if (!manual) manual.open("docs/parameters.md");
  for (std::string line; std::getline(manual, line);) {
    std::vector<std::string> pieces;
    std::istringstream cells(line);
    for (std::string piece; std::getline(cells, piece, '`');) pieces.push_back(piece);
    if (line.rfind("| `rsai: ", 0) == 0 || line.rfind("| `mlrsai: ", 0) == 0 ||
        line.rfind("| `number of ", 0) == 0)
      listed[pieces.at(1)] = pieces.at(3);
  }
  const auto list = Mlrsai(A).getValidParameters();
  for (auto item = list->begin(); item != list->end(); ++item) {
    valid[list->name(item)] = Teuchos::toString(list->entry(item).getAny());
    EXPECT_NE(list->entry(item).docString(), "");
  }
  EXPECT_EQ(listed, valid);
}

TEST_F(Parameters, AnInitialPatternIsThatOfAOrOfItsTranspose) {
  const auto patternOf = [](Entries entries) {
    for (auto& entry : entries) entry.second = 1;
    return entries;
  };
  const Entries pattern = patternOf(entriesOf(*A));
  const auto from = [&](const char* initial) {
    return patternOf(entriesOf(*computed(A, {{"initial pattern", initial}, {"lmax", "0"}})));
  };
  EXPECT_EQ(from("matrix"), pattern);
  EXPECT_EQ(from("transpose"), transposeOf(pattern));
}

}  // namespace Ifpack2RSAI::testing
