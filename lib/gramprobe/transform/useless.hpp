/// Taking out what no sentence passes through. Time: O(|G| log |G|).
#pragma once

#include "gramprobe/transform/workbench.hpp"

namespace gramprobe {

/// Drops alternatives that can never finish, and then rules that no start rule reaches.
void remove_useless(Workbench& bench);

/// Pins all those instead, so that they stay along with all that they use.
void keep_useless(Workbench& bench);

/// Drops the alternatives that use a new rule which turned out to match nothing at all.
void drop_dead_additions(Workbench& bench);

/// Where a new rule has the alternatives of an earlier one with the same owner, uses that instead.
void merge_equal_additions(Workbench& bench);

/// Removes the rules that rewriting has left without a use.
void remove_unused(Workbench& bench);

}  // namespace gramprobe
