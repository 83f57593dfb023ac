"""What the two methods of sampled schemes share: an interval for beta."""

from typing import ClassVar

from ..display.numerals import finite, power_of_two
from ..methods import Judged, Sampled


class SampledPairs(Sampled):
    """A rule that was designed from pairs of words, and not from a code's errors alone."""

    drawn_under: ClassVar[str]

    def sample_shown(self, result: Judged, of_alpha: str, confidence: str) -> str:
        least, most = (power_of_two(end, digits=3) for end in result.log2_beta_interval or ())
        return (
            f"{result.samples:,} pairs under {self.drawn_under} {of_alpha}, and beta between "
            f"{least} and {most}, each {confidence}"
        )

    def saved(self, result: Judged) -> dict[str, object]:
        """The format has both methods' keys, and each method fills in its own."""
        interval = [finite(end) for end in result.log2_beta_interval or ()]
        return {"log2_beta_interval": interval, "log2_cutoff": None, "distance_counts": None}
