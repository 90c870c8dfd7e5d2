// A finding is said once, about the right thing, and in words that can be read.

#include <gmock/gmock.h>

#include "support/run_program.hpp"

namespace gramprobe::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::Not;

std::string printed_by(const std::string& script) {
  return run_script(ScratchFolder(), "set +e; exec 2>&1\n" + script).out;
}

TEST(PlainWords, ANewKeywordAndItsRuleAreOneGain) {
  const std::string out =
      printed_by(R"sh(printf '%s\n' '%token id /[a-z]+/' "E -> id '=' id | '(' E ')'" >old.bnf
sed "2s/$/ | 'not' E/" old.bnf >new.bnf
for seed in 1 2 3; do gramprobe diff old.bnf new.bnf --seed $seed | grep -c sentence-gained; done)sh");
  EXPECT_EQ(out, "1\n1\n1\n");
}

TEST(PlainWords, TokensThatAllGrowByOneCharacterAreOneGain) {
  const std::string out =
      printed_by(R"sh(printf '%s\n' '%token A /a/' '%token B /b/' '%token C /c/' 'S -> A B C' >old.bnf
sed 's|/$|#?/|' old.bnf >new.bnf
gramprobe diff old.bnf new.bnf)sh");
  EXPECT_THAT(out, HasSubstr("sentences gained for 1 cause"));
}

TEST(PlainWords, ACommentIsNoTokenCalledWhiteSpace) {
  const std::string out = printed_by(R"sh(printf '%s\n' '%token A' '%%' 's: A;' >g.y
printf '%s\n' '%%' 'a return A;' '. return *yytext;' >old.l
sed '2a "#".* ;' old.l >new.l
gramprobe diff g.y g.y --old-lexer old.l --lexer new.l)sh");
  EXPECT_THAT(out, HasSubstr("is now accepted (text that the new scanner skips)"));
}

TEST(PlainWords, ADeclaredOperatorIsNotSaidToLackAssociativity) {
  const Outcome outcome = run_on("%token A NOT\n%left OR\n%%\ne: e OR e | NOT e | A;\n", {"ambiguity"});
  EXPECT_THAT(outcome.out, HasSubstr("`NOT e` has no precedence, so `e OR e` groups in two ways around it"));
  EXPECT_THAT(outcome.out, Not(HasSubstr("has no associativity")));
}

TEST(PlainWords, ALongPieceIsNamedWithoutItsActions) {
  const Outcome outcome = run_on(R"(COMPILER S PRODUCTIONS
S = { "a" (. total = total + 1; .) /* Each letter counts, and so does the last. */ [ "b" (. seen = true; .) ] } "a".
END S.)",
                                 {"explain"});
  EXPECT_THAT(outcome.out, HasSubstr(R"(cannot tell whether `{ "a" [ "b" ] }` goes on)"));
}

TEST(PlainWords, AnInvisibleCharacterOfAnInputIsEscaped) {
  const std::string out = printed_by(R"sh(echo 's = %s"a"' >old.abnf; echo 's = %s"a" [ %xA0 ]' >new.abnf
gramprobe diff old.abnf new.abnf
gramprobe fuzz new.abnf --count 20 -- grep -qx a)sh");
  EXPECT_THAT(out, HasSubstr("`a\\u00A0` is now accepted"));
  EXPECT_THAT(out, HasSubstr("the parser rejects `a\\u00A0`"));
}

// `hour` cuts the digits into five classes.
TEST(PlainWords, AStrayFractionIsOneBugWhateverItsDigit) {
  const std::string out = printed_by(R"sh(cat >g.abnf <<'END'
time  = hour [ ":" sixty [ "." DIGIT ] ] [ "+" hour ]
hour  = ( "0" / "1" ) DIGIT / "2" %x30-33
sixty = %x30-35 DIGIT
END
cat >parser.py <<'END'
import re, sys
while length := sys.stdin.buffer.readline():
    fits = re.fullmatch(rb"([01]\d|2[0-3])(:[0-5]\d)?(\.\d)?(\+([01]\d|2[0-3]))?",
                        sys.stdin.buffer.read(int(length)))
    print("accept" if fits else "reject", flush=True)
END
gramprobe fuzz g.abnf --batch -- python3 parser.py)sh");
  EXPECT_THAT(out, HasSubstr("1 finding in 2,000 inputs"));
}

}  // namespace
}  // namespace gramprobe::testing
