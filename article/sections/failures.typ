#import "../numbers.typ": *
#import "../style.typ": *
#import "../tables.typ": *

= What does not hold

== The pie of Figure 11 <pie>

#let pie = settings("fig11")
#let p = pie.p
#let (delayed, dropped, longest-delay, ..) = failures

The paper reports that its optimal policy delays #percent(delayed.paper, digits: 3) of the packets
and drops #percent(dropped.paper, digits: 1). We get #percent(delayed.ours) and
#percent(dropped.ours), both exactly and by simulation (@fig11, left). The difference can be checked by
hand.

#reproduced(
  "fig11_action_shares",
  [What the optimal policy does, under the stated model (left) and if all repeats are made (right).],
  wide: true,
  says: [
    over #percent(claim("Fig. 11", "Over").paper) of the packets are repeated, mostly 5 to 10 times;
    #percent(delayed.paper, digits: 3) are delayed, mostly by 20 slots; and
    #percent(dropped.paper, digits: 1) are dropped.
  ],
  find: [
    in the stated model #percent(claim("Fig. 11", "Over").ours) are repeated, mostly 5 to 10 times, and delays and drops are
    far rarer than printed. The other reading comes near all the printed shares. In both, 20 slots is the
    commonest delay, but not that of most. For the stated model,
  ],
) <fig11>

#let states(action) = rows("policy", action: action).map(row => row.state)
#let last-drop = calc.max(..states("drop"))
#let (first-delay, last-delay) = (calc.min(..states("delay")), calc.max(..states("delay")))
#let by-hand = (
  calc.pow(1 - p, last-delay - last-drop) / (1 - calc.pow(1 - p, last-delay - first-delay + 1))
)
#needs(
  calc.abs(by-hand / (dropped.ours / delayed.ours) - 1) < 1e-3,
  "its argument on the pie doesn't give the computed ratio of drops to delays",
)

With $p = #p$, $T = #pie.target$ and $delta = #pie.delta$, the policy drops a packet in the states
$i <= #last-drop$, where it cannot be on time. It delays one in the states
$#first-delay <= i <= #last-delay$, where a wait reaches the window. By @step, a packet is in one of
these states only if the packet before it ran late. A late packet is sent in every slot, so each
further slot of lateness is less likely by the factor $q$. The chances of the states therefore
form a geometric series, and
$ "dropped" / "delayed" = #(1 - p)^#(last-delay - last-drop) / (1 - #(1 - p)^#(last-delay - first-delay + 1)) = #percent(by-hand). $ <ratio>
The paper's shares make this ratio #percent(dropped.paper / delayed.paper).

We tried other rules for ties, other ways of counting, and changes of one setting in case of a misprint.
None gives the printed shares (@readings). Our rule for ties already delays wherever a delay is optimal, so no other rule
delays more. The pie therefore doesn't follow from the stated model.

== A reading that nearly gives the pie <reading>

#let readings = rows("readings")
#let if-all(action, amount: none) = row("all_repeats", action: action, amount: amount)
#let probe(start) = claim("Fig. 11", "If all repeats are made: " + start)
#let one-run = if-all("delay").std_error * calc.sqrt(if-all("delay").replications)
The paper stops repeating a packet once it arrives in its window. Suppose instead that an early first
reception is followed by _all_ $n_"r"$ repeats, each sent until it is received, and that only the last
reception counts. Repeats then often overshoot the window, so the policy delays wherever it can
(@fig11, right). It delays #percent(if-all("delay").theory, digits: 4) of the packets and drops
#percent(if-all("drop").theory, digits: 3). Of the repeated packets,
#percent(probe("most repeated").ours) have 5 to 10 repeats.

The fit is near, but not exact. The delayed share is
#rounded(100 * (delayed.paper - if-all("delay").theory), digits: 1) percentage points below the printed one, and
one run of #grouped(pie.packets) packets has a standard deviation of about #rounded(100 * one-run, digits: 1) points.
Only #percent(if-all("repeat").theory, digits: 3) are repeated, so "over 60%" needs the plain sends, as
$n_"r" = 0$, which make it #percent(probe("over 60% are").ours, digits: 3). A delay of 20 slots is the
commonest, but with #percent(probe("most delayed").ours) of the delays it is not that of most.

This reading contradicts the paper's text and its Propositions 2 and 3. We found it by trying about
30 readings against the printed shares, so it is likely and not proved, and we have not seen the
authors' code. If it is right, the paper's method is better than its pie suggests. The stated rule has
#rounded(row("readings", reading: "the stated model").rate) of the packets on time here, twice as many as this one's
#rounded(if-all("on time").theory). The reading changes no rate on our grids of Figures 7 to 10,
to within #rounded(claim("Figs. 7–10", "").tolerance), since delays alone can reach every window there.
#needs(
  ("fig07", "fig08", "fig09", "fig10").all(name => most(rows(name), "target").target <= pie.solver.max_delay + 1),
  "it says that delays reach every window in figures 7 to 10",
)

#let symbols = (p: $p$, target: $T$, delta: $delta$, max_delay: $n_"d"^max$, max_repeats: $n_"r"^max$)
#let named(reading) = {
  let (key, ..value) = reading.split(" = ")
  if value == () { upper(reading.first()) + reading.slice(1) } else [#symbols.at(key) $= #value.first()$]
}
#let stated = row("readings", reading: "the stated model")
#for counting in ("plain sending counts as a delay of 0", "only repeats that were made count") {
  let other = row("readings", reading: counting)
  needs(calc.abs(other.delay - stated.delay) < 0.01, "it says that counting differently does not give the pie")
}
#ruled(
  [The long-run shares of Figure 11 under other readings, in percent. Each of the lower rows changes one setting of the stated model.],
  ([Reading], [Delayed], [Dropped]),
  (
    ([*As printed*], strong(fixed(100 * delayed.paper, 1)), strong(fixed(100 * dropped.paper, 0))),
    ..readings.map(it => (named(it.reading), fixed(100 * it.delay, 1), fixed(100 * it.drop, 3))),
  ),
) <readings>

== Remark 1 on the paper's states

#let theorems = settings("theorems")
#let remark(edges) = row("theorems", statement: "remark 1", variant: edges)
#let shift(edges) = percent(calc.abs(remark(edges).left / remark(edges).right - 1))
#let spread = calc.sqrt(theorems.packets * (1 - theorems.p)) / theorems.p
#needs(theorems.p * theorems.target == 1, "it explains Remark 1 for p·T = 1, in audit.theorems")
#needs(spread > theorems.solver.span / 2, "it says that Remark 1's packets reach the edge of the states")

Remark 1 says that Algorithm 2, applied to random transmission, gives exactly the $kappa_M$ of
Theorem 1. On unbounded states it does. But the paper keeps only the states within
$plus.minus #theorems.solver.span$. With $p = #theorems.p$ and $T = #theorems.target$, the state of
packet #grouped(theorems.packets) has a standard deviation of #rounded(spread), so the edges matter. At
$delta = #theorems.delta$ the true rate is #rounded(remark("clamp").right, digits: 4). Edges that keep
their probability give #rounded(remark("clamp").left, digits: 4), which is off by #shift("clamp"). Edges
that lose it are off by #shift("leak"), and renormalised rows by #shift("renormalise").

== The stationary policy <stationary>

#let gaps = rows("fig10", scheduler: "mdp").map(it => it + (gap: it.theory - it.policy_value))
#let (worst, long) = (most(gaps, "gap"), most(gaps, "packets"))
#needs(long.gap < long.std_error / 10, "it says that figure 10's simulation cannot show the gap")
#needs(worst.packets < long.packets, "it shows a gap that shrinks, and figure 10's grid is too short")
The paper's Section V says that in its simulations, Algorithm 1’s policy earns exactly the optimal
reward, which Algorithm 2 computes. But Algorithm 2 knows
when the sequence ends, and near the end it can afford a risky packet that would delay later ones. A
stationary policy cannot know that. In @fig10 it falls short by #rounded(worst.gap, digits: 2) at
$M = #worst.packets$. The gap shrinks as $1 slash M$, to #rounded(long.gap, digits: 2) at
$M = #grouped(long.packets)$, far below the error of our simulation.
So the statement fails only in the strict sense.

== Two limits that the paper doesn't reach

#let wide = row("theorems", statement: "same policy")
#let slow = row("theorems", statement: "longer interval")
These are probes, and not errors of the paper. Theorem 2 is about the limit $alpha -> 1$. The paper's
$alpha$ gives the best long-run rate at every point of Figures 7 to 10, but with
$delta = #theorems.wide_delta$ it loses #rounded(wide.right - wide.left, digits: 2). And a longer
interval helps only while the capped delays and repeats can fill it. With $p = #theorems.p$ and
$delta = #theorems.delta$, going from $T = #theorems.target$ to $T = #theorems.long_target$ lowers the long-run rate from #rounded(slow.right) to
#rounded(slow.left).
