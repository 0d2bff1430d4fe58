"""Holds counts to their targets, with room for sampling error. README.md explains the tests."""

import math
import sys

# A count misses its target if chance would make it so bad less often than this.
SIGNIFICANCE = 0.01


def _log_choose(n, k):
    return math.lgamma(n + 1) - math.lgamma(k + 1) - math.lgamma(n - k + 1)


def binomial_tail(failures, trials, rate):
    """The chance of so many failures or more, if each trial fails at this rate."""
    return sum(
        math.exp(_log_choose(trials, k) + k * math.log(rate) + (trials - k) * math.log1p(-rate))
        for k in range(failures, trials + 1)
    )


def fisher_tail(failures, trials, other_failures, other_trials):
    """The same, if the trials fail at the unknown rate of some others: Fisher's exact test."""
    total = failures + other_failures
    splits = sum(
        math.comb(trials, k) * math.comb(other_trials, total - k)
        for k in range(failures, min(trials, total) + 1)
    )
    return splits / math.comb(trials + other_trials, total)


class Targets:
    """Collects the misses of one script, so that its whole table is printed before it fails."""

    def __init__(self):
        self.misses = []

    def never(self, fault, seeds):
        if seeds:
            self.misses.append(f"{fault}, at seed {', '.join(map(str, seeds))}")

    def at_least(self, what, successes, trials, share):
        """The target is a floor for these very trials."""
        if successes < share * trials:
            self.misses.append(f"{what}: {successes:,} of {trials:,}, under {share:.1%}")

    def at_rate(self, what, successes, trials, rate):
        """The target is a stated rate of success."""
        chance = binomial_tail(trials - successes, trials, 1 - rate)
        self._judge(f"{what}: {successes:,} of {trials:,}, against {rate:.1%}", chance)

    def between(self, what, successes, trials, low, high):
        """The target is a range of rates: too many successes mean that reads were wasted."""
        self.at_rate(what, successes, trials, low)
        chance = binomial_tail(successes, trials, high)
        self._judge(f"{what}: {successes:,} of {trials:,}, against at most {high:.1%}", chance)

    def as_often_as(self, what, successes, trials, reference):
        """The target is an earlier count of successes and trials, which has its own error."""
        known, of = reference
        chance = fisher_tail(trials - successes, trials, of - known, of)
        self._judge(f"{what}: {successes:,} of {trials:,}, against {known:,} of {of:,}", chance)

    def _judge(self, comparison, chance):
        if chance < SIGNIFICANCE:
            self.misses.append(f"{comparison} (p = {chance:.1g})")

    def exit_status(self):
        for miss in self.misses:
            print(f"Missed: {miss}", file=sys.stderr)
        if not self.misses:
            print("Every target is met.")
        return int(bool(self.misses))
