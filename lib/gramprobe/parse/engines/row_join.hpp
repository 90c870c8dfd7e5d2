/// CYK's inner loop: adding one row of tree counts to another, with the widest vectors that the CPU has.
///
/// A row is `words` words whose bits say "at least one tree", then `words` more that say "many".
#pragma once

#include <cstddef>
#include <cstdint>

namespace gramprobe {

/// The `words` of a row with that many positions. Rows longer than a word are padded to whole vectors.
[[nodiscard]] std::size_t row_words(std::size_t positions);

/// Adds the counts of `source`, doubled if `is_many`, to `target`. `source` is zero before `first_word`.
void join_rows(std::uint64_t* target, const std::uint64_t* source, std::size_t first_word, std::size_t words,
               bool is_many);

/// The same with no special instructions.
void join_rows_portably(std::uint64_t* target, const std::uint64_t* source, std::size_t first_word,
                        std::size_t words, bool is_many);

}  // namespace gramprobe
