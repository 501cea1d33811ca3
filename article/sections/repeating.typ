#import "../numbers.typ": *
#import "../style.typ": *
#import "../tables.typ": *

= Repeating this work

The project `ontime` is a Snakemake workflow @snakemake, under the MIT licence. In a checkout, with
Python 3.11 to 3.14 on Linux, these two commands compute every table, draw every figure and typeset
this article:

```
make figures
make article
```

The libraries' versions are locked, and each simulated point has a random stream of its own, derived
from the seed #settings("fig07").seed. Every result and verdict here is read from the tables as the
article is typeset. If other settings make one of its findings untrue, the build refuses, and says
which.

*Limits.* We had the paper's text but no images of its figures. So we compared our results with the
numbers and trends that the text states, and could not compare any curve point by point. The paper's
authors were not consulted, so our reading of Figure 11 is unconfirmed. We checked the
theorems numerically at chosen settings, and did not review their proofs. This article has not been
peer reviewed.
