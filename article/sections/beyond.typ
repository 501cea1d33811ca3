#import "../numbers.typ": *
#import "../style.typ": *
#import "../tables.typ": *

= Beyond the paper

Nothing in this section is in the paper. It asks what the paper's assumptions cost: that a started
packet is never given up, that feedback is instant, and that the fading is new in every slot.

#let on-link(link, scheduler, delta) = row("ext10", link: link, scheduler: scheduler, delta: delta)
#let (mdp, edf, blind) = ("mdp", "edf", "blind").map(name => on-link("independent", name, 2))
#needs(
  (mdp.p, mdp.target) == (settings("fig07").p, settings("fig07").target),
  "it says that ext10's independent link is the paper's",
)
#needs(blind.rate > mdp.rate, "it says that a sender with no feedback beats the paper's optimum")

== Giving up

The rule _earliest deadline first_ (`edf`) @edf sends the earliest undelivered packet whose window is
open, and abandons a packet when its window closes. It needs no knowledge of $p$, and no sender puts
more packets on time, on any channel. To see this, fix the outcome of every slot. The packets on time
are then matched to distinct good slots inside their windows, and an exchange argument turns any
largest matching into that of `edf`. When $T > 2 delta$ the windows don't overlap, and its rate is the
bound @ceiling.

At a setting of Figure 7, $p = #mdp.p$, $T = #mdp.target$ and $delta = #mdp.delta$, that gives
#rounded(edf.rate) in the long run, where the paper's optimum has #rounded(mdp.rate). The paper's sender
goes on with a packet that is already late, and so takes slots from the next one.

#extension("ext10_miss_vs_delta")[
  Exact long-run misses and their cost, on the paper's link (left) and on one whose losses come in
  bursts (right). On both, the paper's policy plans for independent losses. The two senders with no
  feedback make the same transmissions, and on the left they also miss equally often.
] <feedback>

== No feedback

A broadcast, or a LoRaWAN uplink, gets no acknowledgements. The sender `blind` spreads
$min(T, 2 delta + 1)$ copies of each packet over its window, so that no two packets share a slot, and
never listens. When $T > 2 delta$ it fills the window, and is on time exactly as often as `edf`. At that
setting its rate is therefore #rounded(blind.rate), and feedback only saves transmissions:
`edf` makes #fixed(edf.transmissions, 2) for each packet, and `blind` makes
#fixed(blind.transmissions, 0). A sender whose feedback is late or unreliable can ignore it, so its best
rate lies between these two senders'.

#let widest = most(rows("ext10"), "delta").delta
#let missed(link, scheduler) = percent(on-link(link, scheduler, widest).miss)
#let ahead = (
  rows("ext10", link: "independent", scheduler: "mdp")
    .filter(it => it.rate > on-link("independent", "blind", it.delta).rate)
    .sorted(key: it => it.delta)
)
#needs(ahead != (), "it compares the senders at a wide window, which ext10's grid lacks")
// Only a grid that has the point before can tell where the lead changes.
#let _ = on-link("independent", "mdp", ahead.first().delta - 1)
With wider windows, feedback passes a slot that one packet no longer needs to the next, and
then it does matter (@feedback). The paper's policy overtakes `blind` at $delta = #ahead.first().delta$. At
$delta = #widest$, `blind` misses #missed("independent", "blind") of the packets on the paper's link, and
`edf` #missed("independent", "edf"). On the bursty link they miss #missed("bursty", "blind") and
#missed("bursty", "edf").

#let bursty(scheduler, delta) = on-link("bursty", scheduler, delta).miss
#let placed = rows("ext10", link: "bursty", scheduler: "blind_best")
#let telling = placed.sorted(key: it => it.miss / bursty("blind", it.delta)).first().delta
#let times-edf(scheduler, delta) = fixed(bursty(scheduler, delta) / bursty("edf", delta), 2)
#needs(
  2 * on-link("bursty", "edf", widest).transmissions < on-link("bursty", "blind_best", widest).transmissions,
  "it says that feedback saves most of the transmissions on the bursty link",
)
#needs(
  bursty("blind_best", telling) < bursty("mdp", telling),
  "it says that well-placed copies beat the paper's policy on the bursty link",
)
Part of that gap is not owed to feedback. `blind` spaces its copies at one stride, which often leaves
much of the window unused. The same copies can instead take the best slots of the window, no two alike
modulo $T$. On the bursty link this helps most at $delta = #telling$, where the misses fall from
#times-edf("blind", telling) to #times-edf("blind_best", telling) times those of `edf`, and below those of the
paper's policy. At $delta = #widest$ they are #times-edf("blind_best", widest) times those of `edf`. Feedback
still saves most of the transmissions.

== Radios that move

#let moving = settings("ext11")
#let car = row("ext11", scheduler: "edf", doppler: 0.05)
#needs(car.miss_low > 2 * car.independent, "it says that slow fading causes many more misses")
A real fade lasts until the radio has moved by a part of a wavelength. In Clarke's model @clarke the
gain's correlation over $k$ slots is $J_0(2 pi F k)$, where $F$ is the largest Doppler shift times the
length of a slot. One fade can then cover a whole window, and independent slots are far too hopeful
(@doppler). With $p = #moving.p$, $T = #moving.target$ and $delta = #moving.delta$, they predict that
`edf` misses #percent(car.independent) of the packets. At $F = #car.doppler$ it misses #percent(car.miss).
That $F$ is a speed of #rounded(car.speed_kmh, digits: 2)~#box[km/h] at #(moving.carrier / 1e9) GHz, with slots of
#(moving.slot * 1e3) ms. As the radio slows down, the miss approaches $q$, as if each packet had only
one try.

#extension("ext11_miss_vs_doppler")[
  Misses under Doppler fading. The horizontal lines are for the paper's independent slots.
] <doppler>

== Power

#let power = settings("ext07")
#let five-nines = rows("ext07").filter(it => calc.abs(it.miss_limit / 1e-5 - 1) < 1e-9)
#needs(five-nines != (), "it quotes ext07 at five nines, which that grid lacks")
#let (cost, fixed_cost, ..) = five-nines.first()
#needs(
  fixed_cost != none and cost < fixed_cost,
  "it says that at five nines, adapting the power costs less than one fixed level",
)
The paper closes by naming power allocation as a way forward. By @success, a power of $P$ times the
paper's raises the chance of a slot to $p^(1 slash P)$. We let a sender that follows `edf` choose its
power in each slot, and find the least energy that keeps the misses under a limit. With
$p = #power.p$, $T = #power.target$ and $delta = #power.delta$, a limit of $10^(-5)$ costs #rounded(cost)
times the energy of one of the paper's slots for each packet. The best fixed level costs
#rounded(fixed_cost), which is #fixed(10 * calc.log(fixed_cost / cost), 1) dB more. The saving comes from
keeping the strong levels for the last slots of a window, which few packets reach.
