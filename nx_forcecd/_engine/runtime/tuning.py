"""The constants of detection, each with its reason.

The range after a value is one over which it makes no difference: at either end, the mean AMI moves
by under 0.01 and the tests of what it governs pass: ``python -m benchmarks.sensitivity``.
"""

# Hidden edges

# A fold hides one edge in this many: enough to test cuts on, too few to spoil the layout.
FOLDS = 10  # 6 to 20
# A small graph needs several folds to hide enough edges, and can afford them.
MOST_FOLDS = 8  # 6 to 16
# The nodes and edges of all folds together, which keeps a large graph at one fold.
FOLD_BUDGET = 400_000  # 200_000 to 1_000_000

# Groups

# The nodes and edges from which a graph is laid out in groups. Below, all its folds are cheap.
LEAST_TO_GROUP = 20_000  # 12_000 to 40_000
# Sweeps that bring neighbours close enough to be merged.
ROUGH_SWEEPS = 4  # 4 to 8
# Nodes in a group, on average.
GROUP_SIZE = 8  # 5 to 16
# Fewer groups would be nearly as coarse as the communities.
FEWEST_GROUPS = 100  # 30 to 300
# Groups are formed only if edges are by then under this share of the layout's radius.
SHORT_EDGES = 0.8  # 0.7 to 0.9
# The share of its offset from its group that a node keeps. In a long thin graph, whose settled
# layout is nearly a line, nothing else tells small communities apart.
KEPT_OFFSET = 0.25  # 0.1 to 1.0
# FOLD_BUDGET for a graph that may be grouped, if hidden edges bear its first fold out at once.
# The next folds would differ little.
BRIEF_FOLD_BUDGET = 80_000  # 40_000 to 200_000

# The length of the layout

# A layout goes on while hidden edges bear out less than this share of its modularity,
FAINT = 0.6  # 0.5 to 0.8
# up to this many sweeps, since that of a random graph would never end.
LONGEST_LAYOUT = 96  # 80 to 200
# The most sweeps on all edges, from the mean of the folds' layouts.
LAST_ROUND = 64  # 32 to 128

# The vote

# Standard errors that come off each cut's evidence, so that luck has no vote.
DOUBT = 2.0  # 1.0 to 3.0
# How fast the head start fades as a cut falls short of the highest modularity.
HEAD_START_POWER = 8  # 4 to 16
# Keeps persistence finite where no modularity is left.
MODULARITY_FLOOR = 0.01  # 0.005 to 0.02
# At 0 the consensus is a plain median, which is too fine. At infinity it jumps between seeds.
AGREEMENT_POWER = 4  # 2 to 8
# Folds in groups put the largest divisions very clearly, which would draw the consensus to them.
GROUPED_AGREEMENT_POWER = 1.75  # 1.5 to 2.5
# Few nodes are in doubt where hidden edges bear out this share of the modularity.
BORNE_OUT = 0.8  # 0.75 to 0.9
# One such fold is the answer if the votes' mean Jaccard index with its consensus is above this.
UNANIMITY = 0.65  # 0.6 to 0.9

# Node moves

# Sweeps go with the share of misplaced nodes, so that a clear cut costs one pass.
SWEEPS_IF_ALL_MISPLACED = 3000  # 2000 to 8000
# Fewer would give no usable frequencies.
FEWEST_SWEEPS = 8  # 6 to 24
# The most edges times sweeps, which bounds the time on a large graph without structure.
SAMPLING_BUDGET = 40_000_000  # 20_000_000 to 100_000_000
# Sweeps between two fits of the model to its samples.
REFIT_SWEEPS = 15  # 10 to 40
# Moves are undone if they keep less of the likelihood, as bad luck does in a tiny graph.
KEPT_FIT = 0.8  # 0.7 to 0.85
# A community with fewer edges than this keeps near the common rate.
PRIOR_EDGES = 10  # 5 to 30
# Sweeps of each run behind the confidence.
CONFIDENCE_SWEEPS = 24  # 12 to 48

# Significance

# Standard errors by which hidden edges must beat chance: about one false alarm in a thousand.
SIGNIFICANT_ERRORS = 3.0  # 2.7 to 3.3
# The same risk, for the test by compression.
FALSE_ALARMS = 0.001  # 0.0001 to 0.01

# Natural borders

# Borders are tested with the edges across them this many times as heavy.
BORDER_STRAIN = 1.4  # 1.35 to 1.5
# They hold if Cohen's kappa between them and those of new layouts is above this.
RIVAL_KINSHIP = 0.3  # 0.27 to 0.35
# They also hold if this share of the nodes stays on its side.
STAYING_SHARE = 0.92  # 0.9 to 0.94
# The new ones are nearly as good if they keep this share of the modularity.
RIVAL_MODULARITY = 0.87  # 0.85 to 0.92
# How far luck can move one layout's kappa or staying share. Modularity moves a third as far.
LUCK_OF_A_RIVAL = 0.15  # 0.1 to 0.3

# Components

# A component stands for the whole graph if the next has under this share of its edges.
MINOR_SHARE = 0.1  # 0.05 to 0.3
# A smaller one cannot hold a significant division, and is not worth a search of its own.
FEWEST_EDGES = 20  # 10 to 40
# The most that get a search of their own. One more search serves all the others.
MOST_SEARCHED = 20  # 12 to 40

# Weights

# Weights are squared while their effective number is above this share of all pairs,
DENSE_SHARE = 0.5  # 0.4 to 0.6
# this many times at most, since equal weights would never part.
MOST_SQUARINGS = 8  # 6 to 10
# Among so few edges, neither a heavy one nor a missing one is out of the ordinary.
FEW_EDGES = 10  # 6 to 20

# Updates

# A full search runs once this share of the edge weight has changed since the last one.
MOST_DRIFT = 0.15  # 0.12 to 0.3
# A community is laid out again if this share of its edge weight has changed.
UPSET = 0.2  # 0.1 to 0.3

# Levels

# A level's typical community is at least this many times as large as that of the one below.
LEVEL_STEP = 1.5  # 1.3 to 2.0

# Overlap

# Rounds in which nodes choose further communities. Each sees those of the round before.
OVERLAP_ROUNDS = 6  # 4 to 12

# Negative edges

# However many there are, this much general repulsion stays, to part groups that are not foes.
LEAST_REPULSION = 0.15  # 0.1 to 0.3

# Bounds on size

# Rounds in which communities trade nodes, before the rest is settled along the tree.
TRADING_ROUNDS = 4  # 3 to 8
# The log-odds that a node's whole weight is worth in a trade.
ATTACHMENT = 20.0  # 12.0 to 30.0
# Steps towards the prices of one round.
PRICE_STEPS = 50  # 30 to 100
