#import "../numbers.typ": *
#import "../style.typ": *
#import "../tables.typ": *

= Method

*Exact values.* We solve the same equations as the paper, without its transition matrices. Since a
failed slot only lowers the state by one, the cost $W(k)$ of sending in state $k$ obeys
$ W(k) &= p thin [c(k) + alpha V(k - 1 + T)] \ &quad + thin q thin W(k - 1), $ <recursion>
where $c(k)$ is 1 if $|k - 1| > delta$ and 0 otherwise. A delay costs $W(i - n_"d")$, and the repeats
have a recursion of the same kind. One pass over the states therefore evaluates @bellman for every
action. Policy iteration @puterman takes the place of the paper's value iteration, with an
elimination that never subtracts @gth, so that small probabilities keep their digits. The project's
tests compare both algorithms with a literal version of the printed ones.

*Simulation.* The simulator draws the outcome of each slot and lets the sender act on it. It shares
no formula with the exact values. The packets of one run depend on each other, so the 95% interval of
a rate is Student's, over independent runs (#grouped(settings("fig07").replications) for each point of
@fig07). In every figure the lines are exact and the markers are simulated.

#let agreements = statements.filter(check => check.claim.starts-with("Simulation"))
#let probes = rows("claims", kind: "probe")
*Verdicts.* We turned the paper into #statements.len() statements that can be measured, and check each
at the paper's own settings (@verdicts). A printed number has half a unit of its last digit as
tolerance. A trend must hold at every step of our grid. "Exactly" means within
#rounded(failures.remark.tolerance). For words such as "near" we chose a threshold, with the results
in view. The paper says that its simulations match its theory, and
#agreements.len() of the statements ask that of ours, one for each figure. They hold if no point
differs from the exact value of what was simulated, at the
#percent(agreements.first().paper, digits: 1) level after Bonferroni's correction. Another
#probes.len() checks are _probes_ of our own, at settings or readings for which the paper promises
nothing. They are counted apart.

#let groups = (
  ([Single packets (Figures 3, 4 and 6)], ("Fig. 3", "Fig. 4", "Fig. 6")),
  ([On-time rates (Figures 7 to 10)], ("Fig. 7", "Fig. 8", "Fig. 9", "Fig. 10")),
  ([Shares of the actions (Figure 11)], ("Fig. 11",)),
  ([Theorems 1 and 2], ("Theorem 1", "Theorem 2")),
  ([Exact equalities (Remark 1, Section V)], ("Remark 1", "Section V")),
)
#let tally(name, checks) = (name, str(holding(checks).len()), str(checks.len()))
#ruled(
  [The paper's statements, by where they stand. The project's file `results/claims.md` lists each one with its measured value.],
  ([Subject], [Hold], [Checked]),
  (
    ..groups.map(((name, places)) => tally(name, statements.filter(check => check.place in places))),
    table.hline(stroke: 0.4pt),
    tally([All], statements),
  ),
) <verdicts>
