/// The grammar inside a document: Markdown, reStructuredText, an RFC's plain text, or LaTeX.
///
/// Prose and markup are overwritten with spaces, so the readers see only rules, and every place in them is
/// the document's own. Time: linear.
#pragma once

#include "gramprobe/grammar/diagnostic.hpp"

namespace gramprobe {

/// `source` itself if it is no document, or if no rules are found in it.
[[nodiscard]] SourcePtr grammar_in_document(const SourcePtr& source, Diagnostics& diagnostics);

}  // namespace gramprobe
