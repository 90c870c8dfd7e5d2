/// The files of `--lexer`, each laid over those before it.
#pragma once

#include "gramprobe/read/common/reader.hpp"

namespace gramprobe {

/// Reads those that the reader of `grammar` has left in the context, and then settles the scanner.
void read_lexer_files(const SourcePtr& grammar, Syntax& syntax, ReadContext& context);

}  // namespace gramprobe
