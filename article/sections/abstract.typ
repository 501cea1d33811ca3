#import "../numbers.typ": *
#import "../style.typ": *
#import "../tables.typ": *

#let (delayed, dropped, remark, ..) = failures
#let rate(scheduler) = rounded(row("ext10", link: "independent", scheduler: scheduler, delta: 2).rate)
*Abstract.* The paper asks how many packets can arrive within $delta$ slots of their target over a lossy link, and
schedules them with a Markov decision process. We rebuilt its eleven figures from its text, both
exactly and by simulation. The paper mostly holds: #holding(statements).len() of its #statements.len()
checkable statements do, among them every trend and its main finding, that scheduling is far better
than random transmission. Its pie chart does not. The paper has #percent(delayed.paper, digits: 3) of
the packets delayed and #percent(dropped.paper, digits: 1) dropped, where its model gives
#percent(delayed.ours) and #percent(dropped.ours). Two equalities that it calls exact are only
approximate. Its optimum is also the best only among senders that never give up a packet once it is
started. At the paper's own setting, a sender with no feedback at all has #rate("blind") of its
packets on time, against #rate("mdp").
