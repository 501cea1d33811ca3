#import "../numbers.typ": *
#import "../style.typ": *
#import "../tables.typ": *

= Where the paper is silent

#for edges in ("leak", "renormalise") {
  let dropped = row("readings", reading: "edge rule: " + edges).drop
  needs(dropped > 0.999, "it says that with other edges, Algorithm 1 drops every packet")
}
*The edges.* The paper doesn't say what becomes of probability that leaves its range of states. It
matters: if the edges leak, or the rows are renormalised, Algorithm 1 learns to drop every packet
(@readings). We lose no probability, and widen the range until it no longer changes the answer.

#let rate(reading) = row("readings", reading: reading).rate
#needs(
  calc.abs(rate("the stated model") - rate("ties go to repeating")) < 1e-9,
  "it says that the rule for ties leaves the rate as it is",
)
*Ties.* Waiting for the window and repeating until it opens are worth exactly the same. We take the
action with the fewest transmissions. That leaves the rate as it is, and affects only the
transmissions and the shares of @fig11.

*Grids and samples.* The text gives no axis ranges, no list of the curves in Figures 3 and 4,
and no numbers of runs. Those are ours.

*Slips.* The formula for $p$ in Section VI leaves out $P_"t"$, which is 1 there. By (25), a packet
that is dropped in a state with $|i| <= delta$ would earn a reward. We follow (30), where it earns
none.
