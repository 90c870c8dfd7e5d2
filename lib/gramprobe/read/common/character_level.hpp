/// `--lexing characters`: a grammar that spells out its own names, numbers and white space has no scanner.
#pragma once

#include "gramprobe/grammar/syntax.hpp"
#include "gramprobe/read/common/traits.hpp"

namespace gramprobe {

/// Each literal then stands for its characters, and so does a bare terminal of textbook notation. Throws
/// `InputError` if the grammar has tokens of its own.
void read_at_character_level(const NotationTraits& traits, Syntax& syntax);

}  // namespace gramprobe
