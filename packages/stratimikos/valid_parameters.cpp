#include "valid_parameters.hpp"

#include <Teuchos_StandardParameterEntryValidators.hpp>

#include "Ifpack2RSAI_Parameters.hpp"

namespace Ifpack2RSAI {

void addValidParameters(Teuchos::ParameterList& list) {
  // Without a validator, Teuchos insists on the type of the default. A standard one is used because
  // Teuchos cannot write a list with any other to XML.
  const auto anyNumber = Teuchos::rcp(new Teuchos::AnyNumberParameterEntryValidator());
  for (const Method method : methods) {
    const Teuchos::ParameterList keys = validParameters(method);
    for (auto item = keys.begin(); item != keys.end(); ++item) {
      Teuchos::ParameterEntry entry = keys.entry(item);
      if (entry.isType<int>() || entry.isType<double>()) entry.setValidator(anyNumber);
      list.setEntry(keys.name(item), entry);
    }
  }
  for (const std::string bare : {"epsilon", "c", "lmax", "drop rule"}) {
    const Teuchos::ParameterEntry entry = list.getEntry("rsai: " + bare);
    list.setEntry(bare, entry);
  }
}

}  // namespace Ifpack2RSAI
