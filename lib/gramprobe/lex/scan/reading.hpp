/// Where a scanner has a choice, the parser makes it.
///
/// In JavaScript's `a /b/ c`, code decides whether `/b/` is one token. A *reading* is one way through such
/// choices, and this finds one that the grammar derives, if there is any. It takes the first step that the
/// parser can follow. When it is stuck it goes back 1, 2, 4, ... choices, and follows all readings from there
/// at once, joining the parser's sets where they meet, until one gets further. So k choices never cost 2^k.
///
/// Time: that of Earley's parser, and for each dead end the square of the way back.
#pragma once

#include <functional>

#include "gramprobe/analysis/sets/sets.hpp"
#include "gramprobe/lex/scan/scanned_text.hpp"
#include "gramprobe/lex/scan/stepper.hpp"
#include "gramprobe/lex/scan/table_rivals.hpp"

namespace gramprobe {

/// Goes on from `state`, to which `scanned` has come, and appends to that. If no reading is a sentence, it is
/// the one that the parser follows farthest. `sets` is called only if there is a choice. `rivals` may be
/// null.
void finish_reading(Stepper& stepper, ScanState state, Lexing lexing,
                    const std::function<const Sets&()>& sets, const TableRivals* rivals, Budget& budget,
                    Lexemes lexemes, ScannedText& scanned);

}  // namespace gramprobe
