#include "gramprobe/analysis/sets/linear.hpp"

#include "gramprobe/analysis/sets/recursion.hpp"

namespace gramprobe {

Linearity linearity_of(const Sets& sets) {
  const Grammar& grammar = sets.grammar();
  bool is_right = true;
  bool is_left = true;
  for (const Item item : useful_calls(sets)) {
    if (grammar.info(grammar.symbol_at(item).nonterminal()).construct != Construct::Set) {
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
