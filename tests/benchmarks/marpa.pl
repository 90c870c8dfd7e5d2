#!/usr/bin/env perl
# usage: marpa.pl json|sums < token names, one a line
# Prints the CPU seconds that Marpa::R2's recogniser takes, through its thin interface, which is its fastest.
use strict;
use warnings;
use Marpa::R2;
use Time::HiRes qw(clock_gettime CLOCK_PROCESS_CPUTIME_ID);

my %rules = (
    sums => [ 'start E', 'E E + E', 'E id' ],
    json => [
        'start value', ( map {"value $_"} qw(object array STRING NUMBER true false null) ),
        'object { }', 'object { members }', 'members member', 'members members , member', 'member STRING : value',
        'array [ ]', 'array [ values ]', 'values value', 'values values , value',
    ],
);

my $grammar = Marpa::R2::Thin::G->new( { if => 1 } );
my %symbols;
for my $rule ( @{ $rules{ $ARGV[0] } } ) {
    my ( $lhs, @rhs ) = map { $symbols{$_} //= $grammar->symbol_new() } split ' ', $rule;
    $grammar->rule_new( $lhs, \@rhs );
}
$grammar->start_symbol_set( $symbols{start} );
$grammar->precompute();
my @tokens = map { chomp; $symbols{$_} } <STDIN>;

my $began      = clock_gettime(CLOCK_PROCESS_CPUTIME_ID);
my $recogniser = Marpa::R2::Thin::R->new($grammar);
$recogniser->earley_item_warning_threshold_set(0);
$recogniser->start_input();
for my $token (@tokens) {
    $recogniser->alternative( $token, 1, 1 );    # Dies on a token that it does not expect.
    $recogniser->earleme_complete();
}
print clock_gettime(CLOCK_PROCESS_CPUTIME_ID) - $began, "\n";
