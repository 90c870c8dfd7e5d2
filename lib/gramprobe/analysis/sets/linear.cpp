#include "gramprobe/analysis/sets/linear.hpp"

namespace gramprobe {

Linearity linearity_of(const Sets& sets) {
  const Grammar& grammar = sets.grammar();
  bool is_right = true;
  bool is_left = true;
  for (const Item item : grammar.items()) {
    const Symbol symbol = grammar.symbol_at(item);
    if (symbol.is_nonterminal() && grammar.info(symbol.nonterminal()).construct != Construct::Set &&
        sets.contexts().is_useful(grammar.production_of(item))) {
      is_right = is_right && grammar.is_complete(item.next());
      is_left = is_left && grammar.position_of(item) == 0;
    }
  }
  if (is_right) {
    return is_left ? Linearity::Both : Linearity::Right;
  }
  return is_left ? Linearity::Left : Linearity::Neither;
}

std::string_view name_of(Linearity linearity) {
  switch (linearity) {
    case Linearity::Right:
      return "right-linear";
    case Linearity::Left:
      return "left-linear";
    case Linearity::Both:
      return "both right- and left-linear";
    case Linearity::Neither:
      break;
  }
  return "neither right- nor left-linear";
}

}  // namespace gramprobe
