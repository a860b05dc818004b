#include "valid_parameters.hpp"

#include <Teuchos_StandardParameterEntryValidators.hpp>

#include "Ifpack2RSAI_Parameters.hpp"
#include "preconditioner/user_data.hpp"

namespace Ifpack2RSAI {

namespace {

/// YAML makes a bool of on and off. In XML it is written as the standard validator that it extends.
class WordOrBool final : public Teuchos::StringValidator {
 public:
  void validate(const Teuchos::ParameterEntry& entry, const std::string& name,
                const std::string& sublist) const override {
    if (!entry.isType<bool>()) StringValidator::validate(entry, name, sublist);
  }
};

/// For a key that holds a vector, whose type is checked when it is used.
class Anything final : public Teuchos::StringValidator {
 public:
  void validate(const Teuchos::ParameterEntry&, const std::string&,
                const std::string&) const override {}
};

}  // namespace

void addValidParameters(Teuchos::ParameterList& list) {
  // Without a validator, Teuchos insists on the type of the default. A standard one is used because
  // Teuchos cannot write a list with any other to XML.
  const auto anyNumber = Teuchos::rcp(new Teuchos::AnyNumberParameterEntryValidator());
  const auto word = Teuchos::rcp(new WordOrBool());
  for (const Teuchos::ParameterList& keys :
       {validMultilevelParameters(), validFactoredParameters(), validParameters(Method::spai),
        validParameters(Method::psai)}) {
    for (auto item = keys.begin(); item != keys.end(); ++item) {
      Teuchos::ParameterEntry entry = keys.entry(item);
      // Where the user has no settings, Stratimikos passes on a copy of this list.
      entry.setAnyValue(keys.entry(item).getAny(false), true);
      entry.setDocString(keys.entry(item).docString());
      if (entry.isType<std::string>()) {
        entry.setValidator(word);
      } else {
        entry.setValidator(anyNumber);
      }
      list.setEntry(keys.name(item), entry);
    }
  }
  for (const std::string bare : {"epsilon", "c", "lmax", "drop rule"}) {
    const Teuchos::ParameterEntry entry = list.getEntry("rsai: " + bare);
    list.setEntry(bare, entry);
  }
  // Inside Trilinos this runs before Ifpack2 adds its own keys, and it needs a sublist under that
  // name.
  if (!list.isParameter("Coordinates")) list.sublist("Coordinates").disableRecursiveValidation();
  for (const auto& [name, documentation] : vectorKeys()) {
    // Ifpack2 has some of these keys itself, and its defaults stay.
    if (!list.isParameter(name)) list.set(name, std::string(), documentation);
    list.getEntry(name).setValidator(Teuchos::rcp(new Anything()));
  }
  list.sublist(userDataName).disableRecursiveValidation();
}

}  // namespace Ifpack2RSAI
