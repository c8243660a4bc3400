"""These are the sources of the built-in methods. A title or a DOI is given only where it has been checked."""


def _paper(authors: str, title: str, place: str, doi: str = "") -> str:
    parts = [authors, title and f'"{title}"', place, doi and f"doi:{doi}"]
    return ", ".join(filter(None, parts))


ADC = _paper(
    "Sergeyev and Kvasov",
    "Global search based on efficient diagonal partitions and a set of Lipschitz constants",
    "SIAM Journal on Optimization 16 (2006)",
    "10.1137/040621132",
)
AGS = _paper(
    "Strongin and Sergeyev",
    "Global Optimization with Non-Convex Constraints: Sequential and Parallel Algorithms",
    "2000",
    "10.1007/978-1-4615-4677-1",
)
BASIN_HOPPING = _paper(
    "Wales and Doye",
    "Global optimization by basin-hopping and the lowest energy structures of Lennard-Jones clusters containing up to "
    "110 atoms",
    "Journal of Physical Chemistry A 101 (1997)",
    "10.1021/jp970984n",
)
BFGS = _paper(
    "Broyden, Goldfarb, Shanno and Fletcher, independently; see Fletcher",
    "A new approach to variable metric algorithms",
    "Computer Journal 13 (1970)",
    "10.1093/comjnl/13.3.317",
)
BIRECT = _paper(
    "Paulavičius, Chiter and Žilinskas",
    "Global optimization based on bisection of rectangles, function values at diagonals, and a set of Lipschitz "
    "constants",
    "Journal of Global Optimization 71 (2018)",
    "10.1007/s10898-016-0485-6",
)
DFP = _paper(
    "Fletcher and Powell",
    "A rapidly convergent descent method for minimization",
    "Computer Journal 6 (1963)",
    "10.1093/comjnl/6.2.163",
)
DIFFERENTIAL_EVOLUTION = _paper(
    "Storn and Price",
    "Differential evolution: a simple and efficient heuristic for global optimization over continuous spaces",
    "Journal of Global Optimization 11 (1997)",
    "10.1023/A:1008202821328",
)
DIRECT = _paper(
    "Jones, Perttunen and Stuckman",
    "Lipschitzian optimization without the Lipschitz constant",
    "Journal of Optimization Theory and Applications 79 (1993)",
    "10.1007/BF00941892",
)
DIRECT_L = _paper(
    "Gablonsky and Kelley",
    "A locally-biased form of the DIRECT algorithm",
    "Journal of Global Optimization 21 (2001)",
    "10.1023/A:1017930332101",
)
DOGLEG = _paper(
    "Powell", "A hybrid method for nonlinear equations", "in Numerical Methods for Nonlinear Algebraic Equations (1970)"
)
DUAL_ANNEALING = _paper(
    "Xiang, Sun, Fan and Gong",
    "Generalized simulated annealing algorithm and its application to the Thomson model",
    "Physics Letters A 233 (1997)",
    "10.1016/S0375-9601(97)00474-X",
)
FLETCHER_REEVES = _paper(
    "Fletcher and Reeves",
    "Function minimization by conjugate gradients",
    "Computer Journal 7 (1964)",
    "10.1093/comjnl/7.2.149",
)
GKLSGUI = "GklsGUI, the workbench of the 2006 thesis that brought GKLS to MATLAB"
HOOKE_JEEVES = _paper(
    "Hooke and Jeeves",
    "'Direct search' solution of numerical and statistical problems",
    "Journal of the ACM 8 (1961)",
    "10.1145/321062.321069",
)
MARQUARDT = _paper(
    "Marquardt",
    "An algorithm for least-squares estimation of nonlinear parameters",
    "Journal of the Society for Industrial and Applied Mathematics 11 (1963)",
    "10.1137/0111030",
)
MULTK = _paper(
    "Kvasov and Sergeyev", "", "Journal of Computational and Applied Mathematics 236 (2012), pages 4042-4054"
)
NELDER_MEAD = _paper(
    "Nelder and Mead",
    "A simplex method for function minimization",
    "Computer Journal 7 (1965)",
    "10.1093/comjnl/7.4.308",
)
NOCEDAL_WRIGHT = _paper(
    "Nocedal and Wright", "Numerical Optimization", "2nd edition (2006)", "10.1007/978-0-387-40065-5"
)
OPTIM = 'optim, a teaching program by Cezar Catrinescu of the Technical University "Gh. Asachi" in Iași'
POLAK_RIBIERE = _paper(
    "Polak and Ribière",
    "Note sur la convergence de méthodes de directions conjuguées",
    "Revue française d'informatique et de recherche opérationnelle 3 (1969)",
    "10.1051/m2an/196903R100351",
)
RPROP = _paper(
    "Riedmiller and Braun",
    "A direct adaptive method for faster backpropagation learning: the RPROP algorithm",
    "IEEE International Conference on Neural Networks (1993)",
    "10.1109/ICNN.1993.298623",
)
RPROP_COMPARISON = "The RPROP comparison, a diploma thesis of the Technical University of Crete"
SCIPY = _paper(
    "Virtanen and others",
    "SciPy 1.0: fundamental algorithms for scientific computing in Python",
    "Nature Methods 17 (2020)",
    "10.1038/s41592-019-0686-2",
)
SELF_SCALING = _paper(
    "Oren and Luenberger",
    "Self-scaling variable metric (SSVM) algorithms",
    "Management Science 20 (1974)",
    "10.1287/mnsc.20.5.845",
)
SHGO = _paper(
    "Endres, Sandrock and Focke",
    "A simplicial homology algorithm for Lipschitz optimisation",
    "Journal of Global Optimization 72 (2018)",
    "10.1007/s10898-018-0645-y",
)
STEEPEST_DESCENT = _paper(
    "Cauchy",
    "Méthode générale pour la résolution des systèmes d'équations simultanées",
    "Comptes Rendus de l'Académie des Sciences 25 (1847)",
)
