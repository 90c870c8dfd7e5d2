#include "gramprobe/read/notations.hpp"

#include <cstdint>

#include <fmt/core.h>

#include "gramprobe/base/words.hpp"
#include "gramprobe/read/abnf/abnf.hpp"
#include "gramprobe/read/antlr/antlr.hpp"
#include "gramprobe/read/bison/bison.hpp"
#include "gramprobe/read/coco/coco.hpp"
#include "gramprobe/read/ebnf/ebnf.hpp"
#include "gramprobe/read/gbnf/gbnf.hpp"
#include "gramprobe/read/javacc/javacc.hpp"
#include "gramprobe/read/lark/lark.hpp"
#include "gramprobe/read/lemon/lemon.hpp"
#include "gramprobe/read/sitter/sitter.hpp"
#include "gramprobe/read/textbook/textbook.hpp"

namespace gramprobe {
namespace {

/// Null past the last notation. With no `default`, the compiler notices one that is left out.
const NotationTraits* find_traits(Notation notation) {
  switch (notation) {
    case Notation::Textbook:
      return &kTextbookTraits;
    case Notation::W3c:
      return &kW3cTraits;
    case Notation::Iso:
      return &kIsoTraits;
    case Notation::Wirth:
      return &kWirthTraits;
    case Notation::Abnf:
      return &kAbnfTraits;
    case Notation::Pgen:
      return &kPgenTraits;
    case Notation::Antlr:
      return &kAntlrTraits;
    case Notation::Bison:
      return &kBisonTraits;
    case Notation::Coco:
      return &kCocoTraits;
    case Notation::Gbnf:
      return &kGbnfTraits;
    case Notation::Lark:
      return &kLarkTraits;
    case Notation::Javacc:
      return &kJavaccTraits;
    case Notation::Lemon:
      return &kLemonTraits;
    case Notation::Sitter:
      return &kSitterTraits;
  }
  return nullptr;
}

}  // namespace

Notation notation_named(std::string_view name) {
  std::vector<std::string> names;
  for (std::uint8_t index = 0; const NotationTraits* traits = find_traits(Notation{index}); ++index) {
    if (traits->name == name) {
      return Notation{index};
    }
    names.emplace_back(traits->name);
  }
  throw InputError(Code::Usage, {}, fmt::format("there is no notation called {}", ticked(name)),
                   fmt::format("choose {}", listed(names, "or", names.size())));
}

const NotationTraits& traits_of(Notation notation) {
  return *find_traits(notation);
}

}  // namespace gramprobe
