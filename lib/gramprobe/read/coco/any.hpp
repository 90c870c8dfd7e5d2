/// Coco/R's `ANY`: any token that is no alternative to it.
///
/// In `{ ANY } ";"` it is any token but `";"`. As in Coco/R, only alternatives within the same rule count:
/// those of a choice that it leads, what follows an option or loop that it leads, and what the parts just
/// before it can start with if they can be left out. Time: for each part of a rule that has an `ANY`, at most
/// one search of the grammar; the total is limited.
#pragma once

#include "gramprobe/grammar/syntax.hpp"

namespace gramprobe {

/// Turns each AnyToken that has alternatives into an Except of those.
void narrow_any_tokens(Syntax& syntax);

}  // namespace gramprobe
