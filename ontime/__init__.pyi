# The public interface. `__init__.py` reads this file, and loads each name on its first use.

from .errors import CapsWarning as CapsWarning
from .errors import ConvergenceError as ConvergenceError
from .errors import InputError as InputError
from .errors import OntimeError as OntimeError
from .errors import OntimeWarning as OntimeWarning
from .errors import SamplingWarning as SamplingWarning
from .measured.links.confidence import confidence as confidence
from .measured.links.gilbert_fit import fit_bursts as fit_bursts
from .measured.links.markov_fit import fit_channel as fit_channel
from .measured.links.replay import replay as replay
from .measured.links.trace import Trace as Trace
from .measured.links.uncertainty import Confidence as Confidence
from .measured.logs.problems import LogWarning as LogWarning
from .measured.logs.reader import read_trace as read_trace
from .model.action import Action as Action
from .model.channels import GilbertElliott as GilbertElliott
from .model.channels import MarkovChannel as MarkovChannel
from .model.doppler import DopplerChannel as DopplerChannel
from .model.fading import success_probability as success_probability
from .model.link_budget import LinkBudget as LinkBudget
from .model.performance import Performance as Performance
from .model.policy import Policy as Policy
from .model.scenario import Scenario as Scenario
from .planning.adaptation.sender import Adaptation as Adaptation
from .planning.adaptation.sender import adapt as adapt
from .planning.sizing.design import design as design
from .planning.sizing.smallest import Design as Design
from .simulation.monte_carlo import Estimate as Estimate
from .simulation.simulate import simulate as simulate
from .storage.channels import load_channel as load_channel
from .storage.channels import save_channel as save_channel
from .storage.results import read_table as read_table
from .storage.saved_policies import load_policy as load_policy
from .storage.saved_policies import save_policy as save_policy
from .theory.chains.evaluation import action_shares as action_shares
from .theory.chains.evaluation import evaluate as evaluate
from .theory.paper.algorithm_1 import solve as solve
from .theory.paper.proposition_1 import packet_probability as packet_probability
from .theory.paper.propositions_2_3 import repeat_ccdf as repeat_ccdf
from .theory.rates import rate as rate

__version__: str
