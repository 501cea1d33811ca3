#import "../numbers.typ": *
#import "../style.typ": *
#import "../tables.typ": *

#let (delayed, dropped, ..) = failures
#needs(
  calc.abs(row("readings", reading: "the stated model").rate / row("all_repeats", action: "on time").theory - 2) < 0.1,
  "it says that making all repeats halves the rate",
)
#let setting(scheduler) = row("ext10", link: "independent", scheduler: scheduler, delta: 2)
#let (mdp, blind) = ("mdp", "blind").map(setting)
*Abstract.* The paper asks how many packets can arrive within $delta$ slots of their target over a lossy link, and
schedules them with a Markov decision process. We rebuilt its eleven figures from its text, both
exactly and by simulation. The paper mostly holds: #holding(statements).len() of its #statements.len()
checkable statements do, among them every trend and its main finding, that scheduling is far better
than random transmission. Its pie chart does not. The paper has #percent(delayed.paper, digits: 3) of
the packets delayed and #percent(dropped.paper, digits: 1) dropped, where its model gives
#percent(delayed.ours) and #percent(dropped.ours). Another reading of its repeats, which
contradicts its text, comes near the printed shares and halves the on-time rate there. Two equalities that the paper calls exact are
close approximations. Its optimum is also the best only among senders that never give up a packet once it is
started. At one of its own settings ($p = #mdp.p$, $T = #mdp.target$, $delta = #mdp.delta$), a sender with no
feedback at all has #rounded(blind.rate) of its packets on time, against #rounded(mdp.rate). With wide
windows the paper's policy is ahead.
