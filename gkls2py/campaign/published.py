"""Mean trials to the first hit on the eight standard classes, as papers give them."""

from dataclasses import dataclass

from gkls2py.campaign.groups import standard_number
from gkls2py.campaign.plan import Plan

REPRINTED = "as reprinted in github.com/matheuspf/C-ITGO-TEX"
DIAGONAL = f"Sergeyev and Kvasov, SIAM J. Optim. 16 (2006) 910-937, {REPRINTED}"
GRADIENTS = f"Kvasov and Sergeyev, J. Comput. Appl. Math. 236 (2012) 4042-4054, {REPRINTED}"
METAHEURISTICS = f"Sergeyev, Kvasov and Mukhametzhanov, Sci. Rep. 8 (2018) 453, {REPRINTED}"
DIRECTGO = "Stripinis and Paulavičius, arXiv:2109.14912, from the results in github.com/blockchain-group/DIRECTGO"
BUDGET = 1_000_000


@dataclass(frozen=True)
class Quoted:
    """One method, with an entry for each class. An unsolved run counts as the budget.

    Attributes:
        runs: on each class.
        uses_gradient: whether a trial is a value and the gradient at one point.
    """

    method: str
    source: str
    means: tuple[float, ...]
    unsolved: tuple[int, ...] = (0,) * 8
    runs: int = 100
    uses_gradient: bool = False

    def text(self, class_number: int) -> str:
        """With the digits that its source prints."""
        mean = f"{self.means[class_number - 1]:.{2 if self.runs == 100 else 1}f}"
        unsolved = self.unsolved[class_number - 1]
        return f">{mean} ({unsolved})" if unsolved else mean


QUOTED = (
    Quoted(
        "DIRECT",
        DIAGONAL,
        (198.89, 1063.78, 1117.70, 42322.65, 47282.89, 95708.25, 16057.46, 217215.58),
        unsolved=(0, 0, 0, 4, 4, 7, 1, 16),
    ),
    Quoted(
        "DIRECT-l",
        DIAGONAL,
        (292.79, 1267.07, 1785.73, 4858.93, 18983.55, 68754.02, 16758.44, 269064.35),
        unsolved=(0, 0, 0, 0, 0, 0, 0, 4),
    ),
    Quoted("ADC", DIAGONAL, (176.25, 675.74, 735.76, 2006.82, 5014.13, 16473.02, 5129.85, 30471.83)),
    Quoted(
        "MultK", GRADIENTS, (97.22, 192.00, 491.28, 618.32, 3675.84, 5524.77, 3759.05, 22189.47), uses_gradient=True
    ),
    Quoted(
        "genetic algorithm",
        METAHEURISTICS,
        (327452.5, 370907.3, 242231.7, 412037.8, 150597.5, 247860.8, 237392.9, 249965.6),
        unsolved=(2735, 3149, 1599, 2874, 1290, 1900, 2208, 2311),
        runs=10_000,
    ),
    Quoted(
        "artificial bee colony",
        METAHEURISTICS,
        (2120.8, 10366.2, 10245.0, 26254.2, 57669.5, 150706.5, 38068.0, 230192.9),
        unsolved=(0, 0, 0, 0, 19, 255, 14, 879),
        runs=10_000,
    ),
    Quoted(
        "firefly",
        METAHEURISTICS,
        (1190.3, 4299.6, 15269.2, 21986.3, 23166.7, 40380.7, 47203.1, 79555.2),
        unsolved=(0, 3, 0, 1, 0, 0, 16, 38),
        runs=10_000,
    ),
    Quoted("DIRECT (DIRECTGO)", DIRECTGO, (198.32, 1067.72, 1018.76, 2477.28, 7843.36, 26969.74, 6216.04, 67635.86)),
    Quoted("BIRECT (DIRECTGO)", DIRECTGO, (156.44, 863.02, 868.64, 1832.04, 8206.58, 23904.66, 3974.18, 36767.94)),
)


def comparable_classes(plan: Plan) -> dict[str, int]:
    """The groups on which a campaign did just what the papers did, with the number of each one's class."""
    options = plan.options
    if (options.kind, options.functions, options.rule, options.budget) != ("D", tuple(range(1, 101)), "box", BUDGET):
        return {}
    return {label: number for label, group in plan.groups.items() if (number := standard_number(group))}
