// gramprobe.toml and `init`.

#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include "support/run_program.hpp"

namespace gramprobe::testing {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;
using ::testing::Not;

/// `sums.y` is ambiguous and has no conflict beyond `%expect`, so it passes only with `require = ["parser"]`.
Outcome in_project(const std::string& script) {
  return run_script(ScratchFolder(), R"sh(mkdir -p src/deep
printf '%%token NUM\n%%expect 1\n%%%%\ne : e %s e | NUM | %s NUM ;\n' "'+'" "'-'" >src/sums.y
printf '%%%%\n[0-9]+ return NUM;\n[-+] return *yytext;\n' >src/sums.l
printf 'S -> a S | b\n' >list.bnf
cat >gramprobe.toml <<'END'
effort = 0.02
[[grammar]]
path = "src/sums.y"
lexer = ["src/sums.l"]
require = ["parser"]
END
add() { printf '%s\n' "$@" >>gramprobe.toml; }
fails() { local code=0; "${@:2}" || code=$?; [[ $code == "$1" ]]; }
)sh" + script);
}

void expect_script(const std::string& script) {
  const Outcome outcome = in_project("set -x\n" + script);
  EXPECT_EQ(outcome.exit_code, 0) << outcome.out << outcome.err;
}

TEST(Project, TheEarlierVersionIsReadWithTheSettingsThatItHad) {
  expect_script(R"sh(git init -q
printf 'S -> a | b T | c | N\nT -> t\n' >g.bnf; echo '%remove c' >o; echo '%token N /[0-9]+/' >a.tok; echo '%token N /[0-9]+x?/' >b.tok
printf '[[grammar]]\npath = "g.bnf"\noverlay = "o"\nlexer = ["a.tok", "b.tok"]\n' >gramprobe.toml
commit
gramprobe diff HEAD --prove
echo '%remove a c' >o; fails 1 gramprobe diff HEAD; fails 1 gramprobe check --against HEAD; git checkout -q .
add 'start = ["T"]'; fails 1 gramprobe diff HEAD; git checkout -q .
rm b.tok; sed -i 's/, "b.tok"//' gramprobe.toml; cd src; fails 1 gramprobe diff HEAD
)sh");
}

TEST(Project, AGrammarGetsItsSettingsFromAnyFolderAndFlagsWin) {
  expect_script(R"sh(gramprobe check
cd src/deep
gramprobe check | grep -x ../sums.y
gramprobe parse ../sums.y --text 1+22
gramprobe parse --text 1+22
fails 1 gramprobe parse ../sums.y --text 1+22 --no-project
fails 1 gramprobe check --require unambiguous
cp ../sums.y unlisted.y
fails 1 gramprobe check unlisted.y --effort 0.02)sh");
}

TEST(Project, SeveralGrammarsMakeOneReportAndTheGravestExitCode) {
  const Outcome outcome = in_project(R"sh(add '[[grammar]]' 'path = "list.bnf"' 'valid = "src/sums.l"'
gramprobe check --format json)sh");
  EXPECT_EQ(outcome.exit_code, 1);
  const nlohmann::json grammars = nlohmann::json::parse(outcome.out).at("grammars");
  ASSERT_EQ(grammars.size(), 2);
  EXPECT_EQ(grammars[0]["passed"], true);
  EXPECT_EQ(grammars[1]["passed"], false);
}

TEST(Project, OneListOfRequirementsServesCheckAndDiff) {
  expect_script(
      R"sh(sed -i 's/"parser"/"parser", "ll2", "superset"/; s/effort/ignore = ["left-recursion"]\n&/' gramprobe.toml
commit
sed -i "s/| NUM/| NUM | '+' NUM/" src/sums.y
gramprobe diff HEAD | grep sentence-gained
gramprobe diff HEAD
gramprobe diff HEAD:src/sums.y src/sums.y
fails 1 gramprobe diff HEAD --require same
sed -i 's/"ll2", //' gramprobe.toml
gramprobe check
fails 1 gramprobe check --against HEAD --require same
sed -i 's/, "superset"//' gramprobe.toml
fails 1 gramprobe check --against HEAD
gramprobe check --against HEAD --require superset)sh");
}

TEST(Project, DiffWithARevisionFollowsARenameAndPassesOverANewGrammar) {
  expect_script(R"sh(echo 'T -> t' >other.txt; rm list.bnf; commit
git mv src/sums.y src/terms.y; sed -i s/sums.y/terms.y/ gramprobe.toml
echo 'S -> a S | b' >list.bnf; add '[[grammar]]' 'path = "list.bnf"'
gramprobe diff HEAD >out
grep 'same language' out; grep 'not compared' out
fails 2 gramprobe diff no-such-revision)sh");
}

TEST(Project, AGrammarThatIsNoLongerListedIsSaidNotToBeCompared) {
  expect_script(R"sh(cp gramprobe.toml one.toml; add '[[grammar]]' 'path = "list.bnf"'; commit
cp one.toml gramprobe.toml
gramprobe diff HEAD | grep -A1 -x list.bnf | grep 'not compared: gramprobe.toml listed it at HEAD'
rm list.bnf; cd src
gramprobe diff HEAD --format json 2>&1 | grep '^../list.bnf was not compared'
for format in text json github sarif junit markdown html; do gramprobe check --against HEAD --format $format >out; done
gramprobe check --against HEAD --format markdown | grep 'no longer does'
fails 3 gramprobe diff HEAD --prove
gramprobe diff HEAD: sums.y --prove)sh");
}

TEST(Project, ARenamedGrammarIsReadWithTheSettingsThatItHad) {
  expect_script(R"sh(printf 'S -> a | b T\nT -> t\n' >list.bnf; add '[[grammar]]' 'path = "list.bnf"'; commit
git mv list.bnf new.bnf; sed -i s/list.bnf/new.bnf/ gramprobe.toml
gramprobe diff HEAD --prove
add 'start = ["T"]'; fails 1 gramprobe diff HEAD)sh");
}

TEST(Project, KeysWithNoGrammarAreAnError) {
  expect_script(R"sh(echo 'strict = true' >gramprobe.toml
fails 2 gramprobe check list.bnf 2>&1 | grep 'gramprobe.toml:1:1'
: >gramprobe.toml
gramprobe check list.bnf --effort 0.02)sh");
}

TEST(Project, AFlagSetsAsideTheKeysThatItClashesWith) {
  expect_script(
      R"sh(add '[[grammar]]' 'path = "list.bnf"' 'format = "json"' 'k = 2' 'batch = true' 'count = 5'
add '[grammar.generate]' 'count = 3'
gramprobe fix list.bnf --diff
gramprobe generate list.bnf --cover 1 | grep '"text"'
gramprobe explain list.bnf --parser
gramprobe parse list.bnf --text b --engine cyk | grep '"cyk"'
fails 1 gramprobe fuzz list.bnf -- false @@
fails 2 gramprobe generate list.bnf --cover 1 --count 3
add 'cover = 1'; fails 2 gramprobe generate list.bnf)sh");
}

TEST(Project, ItsCommandRunsOnlyUnderFuzzAndReduceAndInItsFolder) {
  expect_script(R"sh(echo 'touch ran; exit 1' >parser.sh
add 'command = ["sh", "parser.sh"]' 'count = 20' 'out = "found"' '[[grammar]]' 'path = "list.bnf"'
commit
cd src/deep
gramprobe check; gramprobe diff HEAD
[[ $(gramprobe generate ../sums.y | wc -l) == 10 ]]
fails 2 gramprobe generate
[[ -z $(git status --porcelain) ]]
fails 1 gramprobe fuzz ../sums.y -- false
[[ ! -e ../../ran ]]
fails 1 gramprobe fuzz
rm ../../ran
printf 1+2+3 >input
gramprobe reduce ../sums.y input | grep -x '[0-9]'
[[ -e ../../ran ]])sh");
}

TEST(Project, ACommandsOwnTableWins) {
  expect_script(R"sh(add 'length = "3"' '[grammar.generate]' 'count = 4' 'length = 1'
[[ $(gramprobe generate | grep -cx '[0-9]*') == 4 ]])sh");
}

TEST(Project, AMistakeIsAnErrorWithItsPlace) {
  const std::vector<std::pair<std::string, std::string>> mistakes{
      {"'lexr = 1'", "did you mean `lexer`?"},
      {"'strict = \"yes\"'", "`true` or `false`"},
      {"'jobs = 0'", "from 1 to"},
      {"'seed = [1]'", "not a list"},
      {"'ignore = [\"ambiguty\"]'", "did you mean `ambiguity`?"},
      {"'valid = \"nowhere\"'", "there is no file `nowhere`"},
      {"'start = \"f\"'", "there is no rule `f`"},
      {"'in-place = true'", "only on the command line"},
      {"'generate.out = \"x\"'", "only on the command line"},
      {"'fuz.count = 1'", "did you mean `fuzz`?"},
      {"'sets.count = 1'", "no key `count` for `sets`"},
      {"'command = []'", "takes a program"},
      {"'[[grammar]]'", "needs a `path`"},
      {"'[[grammars]]'", "starts with `[[grammar]]`"},
      {"'[[ ='", "error[syntax]"},
      {"'count = 0\"é\"'", "error[syntax]"},
      {R"('start = """\é"""')", "error[syntax]"},
      {"'start = “S”'", "only inside quotes"},
      {"\"$(printf 'a.%.0s' {1..2000})a = 1\"", "limit"}};
  for (const auto& [line, message] : mistakes) {
    const Outcome outcome = in_project("add " + line + "; gramprobe check");
    EXPECT_EQ(outcome.exit_code, 2) << line;
    EXPECT_THAT(outcome.err, AllOf(HasSubstr("gramprobe.toml:6:"), HasSubstr(message))) << line;
  }
}

TEST(Init, FindsGrammarsAndTheirScannersAndNothingElse) {
  const Outcome outcome = in_project(R"sh(rm gramprobe.toml
mkdir -p made 'a "b'; cp src/sums.y made; echo made >.gitignore
printf 'all: one two\none: x\n' >Makefile
printf '%%token WORD COMMA\n%%%%\nlist : WORD | list COMMA WORD ;\n' >src/by-hand.y
echo "parser grammar P; options { tokenVocab = L; } s : A ;" >'a "b/P.g4'
echo "lexer grammar L; A : 'a' ;" >'a "b/L.g4'
echo 'e : ( ;' >broken.y
commit
gramprobe init --effort 0.02 >&2
gramprobe check >&2
grep -E '^(path|lexer|require)' gramprobe.toml)sh");
  EXPECT_EQ(outcome.exit_code, 0) << outcome.err;
  EXPECT_THAT(outcome.err, AllOf(HasSubstr("broken.y was left out"), Not(HasSubstr("L.g4 was left out"))));
  EXPECT_EQ(outcome.out, R"(path = "a \"b/P.g4"
require = ["parser"]
path = "list.bnf"
path = "src/by-hand.y"
require = ["parser"]
path = "src/sums.y"
lexer = ["src/sums.l"]
require = ["parser"]
)");
}

TEST(Init, AcceptsTodaysFindingsAndNoLaterOnes) {
  expect_script(R"sh(rm gramprobe.toml; sed -i /expect/d src/sums.y; commit
gramprobe init src/sums.y --effort 0.02
gramprobe check; gramprobe check --against HEAD; gramprobe diff HEAD
sed -i "s/| NUM/| NUM | e '-' e/" src/sums.y
fails 1 gramprobe check
gramprobe check --write-baseline gramprobe-baseline.json
gramprobe check)sh");
}

TEST(Init, OverwritesNothing) {
  expect_script(R"sh(cp gramprobe.toml before
fails 2 gramprobe init
cmp gramprobe.toml before; [[ ! -e gramprobe-baseline.json ]]
mv gramprobe.toml gramprobe-baseline.json
fails 2 gramprobe init
cmp gramprobe-baseline.json before; [[ ! -e gramprobe.toml ]]
cd src/deep
fails 2 gramprobe init
[[ -z $(ls) ]])sh");
}

}  // namespace
}  // namespace gramprobe::testing
