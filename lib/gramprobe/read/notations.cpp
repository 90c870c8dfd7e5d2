#include "gramprobe/read/notations.hpp"

#include <algorithm>
#include <array>

#include <fmt/core.h>

#include "gramprobe/base/words.hpp"
#include "gramprobe/read/abnf/abnf.hpp"
#include "gramprobe/read/antlr/antlr.hpp"
#include "gramprobe/read/bison/bison.hpp"
#include "gramprobe/read/coco/coco.hpp"
#include "gramprobe/read/ebnf/ebnf.hpp"
#include "gramprobe/read/language.hpp"
#include "gramprobe/read/textbook/textbook.hpp"

namespace gramprobe {
namespace {

struct Entry {
  Notation notation;
  std::string_view name;
  Reader reader;
};

constexpr std::array<Entry, 9> kNotations{{
    {Notation::Textbook, "textbook", read_textbook},
    {Notation::W3c, "w3c", read_w3c},
    {Notation::Iso, "iso", read_iso},
    {Notation::Wirth, "wirth", read_wirth},
    {Notation::Abnf, "abnf", read_abnf},
    {Notation::Pgen, "pgen", read_pgen},
    {Notation::Antlr, "antlr", read_antlr},
    {Notation::Bison, "bison", read_bison},
    {Notation::Coco, "coco", read_coco},
}};

const Entry& entry_of(Notation notation) {
  return *std::ranges::find(kNotations, notation, &Entry::notation);
}

}  // namespace

Notation notation_named(std::string_view name) {
  std::vector<std::string> names;
  for (const Entry& entry : kNotations) {
    if (entry.name == name) {
      return entry.notation;
    }
    names.emplace_back(entry.name);
  }
  throw InputError(Code::Usage, {}, fmt::format("there is no notation called {}", ticked(name)),
                   fmt::format("choose {}", listed(names, "or", names.size())));
}

Reader reader_of(Notation notation) {
  return entry_of(notation).reader;
}

std::string_view name_of(Notation notation) {
  return entry_of(notation).name;
}

}  // namespace gramprobe
