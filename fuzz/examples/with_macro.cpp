// A libFuzzer target for the hand-written parser, which also compares each verdict with the grammar's.

#include "../parsers/parser.hpp"
#include "gramprobe/libfuzzer.hpp"

GRAMPROBE_FUZZ(parse, "corpus/query.ebnf")
