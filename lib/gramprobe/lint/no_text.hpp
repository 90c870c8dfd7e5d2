/// Sentences that the rules derive and that no text scans to, because another token rule takes their input.
#pragma once

#include "gramprobe/analysis/sets/sets.hpp"
#include "gramprobe/findings/review.hpp"

namespace gramprobe {

/// Adds to `review` a `no-text` error for each start rule without a valid text, and a warning for each cause
/// that keeps text from other alternatives. These are proofs about the scanner as it was read. If that was
/// not followed exactly, the errors become warnings and the rest is withheld.
void lint_text(const Sets& sets, Review& review);

}  // namespace gramprobe
